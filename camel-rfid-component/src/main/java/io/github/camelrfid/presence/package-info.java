/**
 * Turns reads into arrivals, moves and departures, with no clock, thread or I/O of its own.
 * Uses the events and Jackson.
 */
@NullMarked
package io.github.camelrfid.presence;

import org.jspecify.annotations.NullMarked;
