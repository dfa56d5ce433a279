/** The limits that depend on the size of the heap. */
@NullMarked
package io.github.camelrfid.internal.heap;

import org.jspecify.annotations.NullMarked;
