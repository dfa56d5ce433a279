package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.reader.field.Unsigned.word;

import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.ScanningFramer;
import java.util.Arrays;

/** Finds replies by length, group of commands, status and CRC: there is no start marker. */
final class RrhfFramer extends ScanningFramer {
    private static final int HEADER_BYTES = 5;
    private static final int CRC_BYTES = 2;

    private static final int MIFARE_READ_LENGTH = 0x15;

    private final boolean checkCrc;

    RrhfFramer(boolean checkCrc) {
        this.checkCrc = checkCrc;
    }

    @Override
    protected int measure(byte[] bytes, int from, int to) {
        int length = bytes[from] & 0xFF;
        if (length < HEADER_BYTES || (to - from > 1 && !isGroup(bytes[from + 1] & 0xFF))) {
            return NO_FRAME;
        }
        if (to - from < HEADER_BYTES) {
            return TOO_SHORT_TO_TELL;
        }
        int status = word(bytes, from + 3);
        if (status != RrhfWire.OK && status != RrhfWire.ERROR) {
            return NO_FRAME;
        }
        return frameBytes(bytes, from);
    }

    /** What the frame that starts here claims, with its CRC. */
    static int frameBytes(byte[] bytes, int from) {
        int length = bytes[from] & 0xFF;
        // The manual prints this reply's length one short, and a firmware may send it so.
        boolean oneShort = length == MIFARE_READ_LENGTH - 1
                && bytes.length - from >= HEADER_BYTES
                && word(bytes, from + 1) == RrhfWire.CLASSIC_READ
                && word(bytes, from + 3) == RrhfWire.OK;
        return (oneShort ? MIFARE_READ_LENGTH : length) + CRC_BYTES;
    }

    private static boolean isGroup(int high) {
        return switch (high) {
            case 0x00, 0x10, 0x11, 0x12, 0x1F, 0x20, 0x21, 0x22, 0x2F, 0xF0, 0xFF -> true;
            default -> false;
        };
    }

    @Override
    protected boolean intact(byte[] bytes, int from, int to) {
        return !checkCrc || word(bytes, to - CRC_BYTES) == RrhfWire.crc(bytes, from, to - CRC_BYTES);
    }

    @Override
    protected Frame parse(byte[] raw) {
        byte[] data = Arrays.copyOfRange(raw, HEADER_BYTES, raw.length - CRC_BYTES);
        return new Frame(RrhfWire.NO_ADDRESS, word(raw, 1), word(raw, 3), data, raw);
    }
}
