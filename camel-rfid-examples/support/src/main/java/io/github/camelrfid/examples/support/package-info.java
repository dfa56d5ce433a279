/** Helpers shared by the examples' demos and tests. A production gateway does not need them. */
@NullMarked
package io.github.camelrfid.examples.support;

import org.jspecify.annotations.NullMarked;
