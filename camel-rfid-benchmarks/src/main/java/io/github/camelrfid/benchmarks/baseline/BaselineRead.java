package io.github.camelrfid.benchmarks.baseline;

/** A read as a hand-written decoder gives it. */
@SuppressWarnings("ArrayRecordComponent")
public record BaselineRead(byte[] epc, int pc, int antenna, int rssiDbm) {}
