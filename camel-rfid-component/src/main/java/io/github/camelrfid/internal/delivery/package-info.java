/**
 * The way of a read from the driver to the route: filters, rounds, the bounded queue, and the database's drain.
 * Uses the reader floor and below, and knows nothing of Camel.
 */
@NullMarked
package io.github.camelrfid.internal.delivery;

import org.jspecify.annotations.NullMarked;
