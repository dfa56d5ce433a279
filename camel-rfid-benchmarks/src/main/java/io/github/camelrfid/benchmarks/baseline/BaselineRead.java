package io.github.camelrfid.benchmarks.baseline;

/** A tag read as the hand-written baseline decoders produce it. */
@SuppressWarnings("ArrayRecordComponent")
public record BaselineRead(byte[] epc, int pc, int antenna, int rssiDbm) {}
