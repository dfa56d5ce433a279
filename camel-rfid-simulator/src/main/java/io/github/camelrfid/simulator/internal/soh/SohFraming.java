package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * The two frame formats of the {@code soh} protocol. Both carry a packet that consists of a two-byte length (low byte
 * first), the command and its parameters.
 */
public enum SohFraming implements RequestFraming {

    /**
     * The packet is wrapped in control characters. A frame consists of SOH, address, STX, packet, ETX, checksum and CR.
     * The address and the packet are written as hex digits.
     */
    WRAPPED {
        @Override
        public int frameLength(byte[] bytes, int from) {
            if (bytes[from] != SOH) {
                return NO_FRAME;
            }
            for (int at = from + 1; at < bytes.length; at++) {
                if (bytes[at] == SOH || at - from > 2 * MAX_REQUEST + 16) {
                    return NO_FRAME;
                }
                if (bytes[at] == CR) {
                    return isValid(Arrays.copyOfRange(bytes, from, at + 1)) ? at + 1 - from : NO_FRAME;
                }
            }
            return INCOMPLETE;
        }

        private boolean isValid(byte[] frame) {
            try {
                return frame.length >= SHORTEST_WRAPPED && Arrays.equals(frame, frame(address(frame), body(frame)));
            } catch (IllegalArgumentException notHex) {
                return false;
            }
        }

        private int address(byte[] frame) {
            return HexFormat.fromHexDigits(new String(frame, 1, 2, StandardCharsets.ISO_8859_1));
        }

        private byte[] body(byte[] frame) {
            return Bytes.of(new String(frame, 8, frame.length - 11, StandardCharsets.ISO_8859_1));
        }

        @Override
        public RequestContext parse(byte[] frame) {
            return toRequest(address(frame), body(frame));
        }

        @Override
        byte[] frame(int address, byte[] body) {
            return appendChecksumAndCr(Bytes.ascii("\u0001" + Bytes.hex(Bytes.of(address)) + "\u0002"
                    + Bytes.hex(BARE.frame(address, body)) + "\u0003"));
        }
    },

    /** The binary packet without an address or a checksum. */
    BARE {
        @Override
        public int frameLength(byte[] bytes, int from) {
            if (bytes.length - from < 2) {
                return INCOMPLETE;
            }
            int length = Bytes.u8(bytes, from) | (Bytes.u8(bytes, from + 1) << 8);
            if (length == 0 || length > MAX_REQUEST) {
                return NO_FRAME;
            }
            return bytes.length - from < 2 + length ? INCOMPLETE : 2 + length;
        }

        @Override
        public RequestContext parse(byte[] frame) {
            return toRequest(BROADCAST_ADDRESS, Bytes.slice(frame, 2, frame.length - 2));
        }

        @Override
        byte[] frame(int address, byte[] body) {
            return Bytes.join(Bytes.of(body.length, body.length >> 8), body);
        }
    };

    static final int BROADCAST_ADDRESS = 0xFF;

    /** The length in bytes of the longest request, which is a full firmware chunk with its command and index. */
    private static final int MAX_REQUEST = 2503;

    private static final int SHORTEST_WRAPPED = 13;
    private static final int SOH = 0x01;
    private static final int EOT = 0x04;
    private static final int CR = 0x0D;

    abstract byte[] frame(int address, byte[] body);

    /**
     * Returns the length of the {@link #WRAPPED} frame (from its SOH byte to its CR byte) that starts at {@code from}.
     * Returns 0 if no complete frame starts there.
     */
    public static int replyLength(byte[] bytes, int from) {
        for (int at = from + 1; bytes[from] == SOH && at < bytes.length && bytes[at] != SOH; at++) {
            if (bytes[at] == CR) {
                return at + 1 - from < SHORTEST_WRAPPED ? 0 : at + 1 - from;
            }
        }
        return 0;
    }

    /**
     * Repairs a {@link #WRAPPED} frame from a traffic recording, and returns it as a copy. Such a frame carries its data
     * as ASCII hex digits, but the recording has zero bytes in place of any secret. This method replaces each zero byte
     * with the digit '0', and recomputes the checksum.
     */
    public static byte[] withChecksum(byte[] frame) {
        byte[] text = Arrays.copyOf(frame, frame.length - 2);
        for (int at = 0; at < text.length; at++) {
            text[at] = text[at] == 0 ? (byte) '0' : text[at];
        }
        return appendChecksumAndCr(text);
    }

    private static byte[] appendChecksumAndCr(byte[] text) {
        int checksum = 0;
        for (byte each : text) {
            checksum ^= each;
        }
        return Bytes.join(
                text, Bytes.of(checksum == SOH || checksum == EOT || checksum == CR ? checksum + 1 : checksum, CR));
    }

    private static RequestContext toRequest(int address, byte[] body) {
        return new RequestContext(address, Bytes.u8(body, 0), 0, Bytes.slice(body, 1, body.length - 1));
    }
}
