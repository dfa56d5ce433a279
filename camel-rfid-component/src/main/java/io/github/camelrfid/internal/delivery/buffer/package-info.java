/**
 * The buffer between the readers and the route: its interface, the in-memory implementation, its limits, and the
 * reporting of dropped events and failures.
 */
@NullMarked
package io.github.camelrfid.internal.delivery.buffer;

import org.jspecify.annotations.NullMarked;
