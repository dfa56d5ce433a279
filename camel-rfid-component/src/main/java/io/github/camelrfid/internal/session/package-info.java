/** Keeps each link connected, sends one request at a time over it, and hands each received frame to its request or reader. */
@NullMarked
package io.github.camelrfid.internal.session;

import org.jspecify.annotations.NullMarked;
