/**
 * Turns tag reads into arrivals, moves and departures. The tracker has no clock, thread or I/O of its own, and depends
 * only on the event types and Jackson.
 */
@NullMarked
package io.github.camelrfid.presence;

import org.jspecify.annotations.NullMarked;
