package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import java.util.Arrays;

/**
 * Parses and builds {@code mm} frames. A frame consists of a start byte, the address (low byte first), the command, an
 * action or status byte, the length of the INFO field, the INFO field (the payload), and a checksum that makes the sum
 * of all bytes zero.
 */
public final class MmFraming implements RequestFraming {

    static final int MAX_INFO = 0xFF;

    private static final int FROM_HOST = 0x7C;
    private static final int FROM_READER = 0xCC;
    private static final int HEADER = 6;

    @Override
    public int frameLength(byte[] bytes, int from) {
        if (bytes[from] != FROM_HOST) {
            return NO_FRAME;
        }
        if (bytes.length - from < HEADER) {
            return INCOMPLETE;
        }
        int length = HEADER + Bytes.u8(bytes, from + HEADER - 1) + 1;
        if (bytes.length - from < length) {
            return INCOMPLETE;
        }
        return sum(bytes, from, length) == 0 ? length : NO_FRAME;
    }

    @Override
    public RequestContext parse(byte[] frame) {
        int address = Bytes.u8(frame, 1) | (Bytes.u8(frame, 2) << 8);
        return new RequestContext(
                address, Bytes.u8(frame, 3), Bytes.u8(frame, 4), Bytes.slice(frame, HEADER, frame.length - HEADER - 1));
    }

    static byte[] frame(int address, int code, int status, byte[] info) {
        byte[] frame = Arrays.copyOf(
                Bytes.of(FROM_READER, address, address >> 8, code, status, info.length), HEADER + info.length + 1);
        Bytes.put(frame, HEADER, info);
        return withChecksum(frame);
    }

    /** Returns the declared length of the reply frame that starts at {@code at}, or 0 if no reply starts there. */
    public static int replyLength(byte[] bytes, int at) {
        return Bytes.u8(bytes, at) == FROM_READER && at + HEADER <= bytes.length
                ? HEADER + Bytes.u8(bytes, at + HEADER - 1) + 1
                : 0;
    }

    /** Returns a copy of the frame with a recalculated checksum. */
    public static byte[] withChecksum(byte[] frame) {
        byte[] copy = frame.clone();
        copy[copy.length - 1] = (byte) -sum(copy, 0, copy.length - 1);
        return copy;
    }

    private static int sum(byte[] bytes, int from, int length) {
        int sum = 0;
        for (int at = from; at < from + length; at++) {
            sum += bytes[at];
        }
        return sum & 0xFF;
    }
}
