package io.github.camelrfid.simulator.internal.replay;

import java.time.Duration;
import java.util.BitSet;

/**
 * One line of traffic in a recording. Secret bytes that the recording shows as {@code **} are stored as zero and match
 * any value.
 */
@SuppressWarnings("ArrayRecordComponent") // Two lines with the same bytes are still different lines.
record RecordedLine(int number, Duration time, boolean fromHost, byte[] bytes, BitSet masked) {

    /**
     * The line number of a line that is not in the recording's file, but was added for the replay. Lines are added to
     * recordings from version 0.1.0, because those lack some commands that the driver sends.
     */
    static final int ADDED = 0;

    /**
     * Returns whether the bytes from offset {@code from} match this line. If the lengths differ, only the bytes up to
     * the shorter length are compared.
     */
    boolean matches(byte[] sent, int from) {
        for (int at = 0; at < Math.min(bytes.length, sent.length - from); at++) {
            if (bytes[at] != sent[from + at] && !masked.get(at)) {
                return false;
            }
        }
        return true;
    }
}
