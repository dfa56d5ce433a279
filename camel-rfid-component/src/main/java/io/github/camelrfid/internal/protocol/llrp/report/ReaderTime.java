package io.github.camelrfid.internal.protocol.llrp.report;

/**
 * A time on a reader's clock.
 *
 * @param utc true if the time counts from 1970, and false if it counts from the reader's start
 */
public record ReaderTime(long micros, boolean utc) {}
