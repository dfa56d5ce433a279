package io.github.camelrfid.internal.protocol.rrhf.driver;

import static io.github.camelrfid.internal.reader.field.BigEndian.word;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ScanningFrameDecoder;
import java.util.Arrays;

/**
 * Splits the byte stream into {@code rrhf} replies. Frames have no start marker, so a frame is recognized by its
 * length, command group (the high byte of the code), status and CRC.
 */
final class RrhfFrameDecoder extends ScanningFrameDecoder {
    private static final int HEADER_BYTES = 5;
    private static final int CRC_BYTES = 2;

    private static final int MIFARE_READ_LENGTH = 0x15;

    /** The highest low byte of any command code. */
    private static final int LAST_COMMAND_IN_GROUP = 0x2F;

    private final boolean checkCrc;

    RrhfFrameDecoder(boolean checkCrc) {
        super(HEADER_BYTES, CRC_BYTES);
        this.checkCrc = checkCrc;
    }

    @Override
    protected int measure(byte[] bytes, int from, int to) {
        int length = bytes[from] & 0xFF;
        if (length < HEADER_BYTES || (to - from > 1 && !isCommandGroup(bytes[from + 1] & 0xFF))) {
            return NO_FRAME;
        }
        if (to - from < HEADER_BYTES) {
            return TOO_SHORT_TO_TELL;
        }
        int status = word(bytes, from + 3);
        if (status != RrhfCodec.OK && status != RrhfCodec.ERROR) {
            return NO_FRAME;
        }
        return frameBytes(bytes, from);
    }

    /** Returns the size, including the CRC, that the frame at {@code from} declares. */
    static int frameBytes(byte[] bytes, int from) {
        int length = bytes[from] & 0xFF;
        // The vendor's manual shows the reply to a Mifare read with a length byte that is too small by one. Some
        // firmware may really send that length, so accept it too.
        boolean oneShort = length == MIFARE_READ_LENGTH - 1
                && bytes.length - from >= HEADER_BYTES
                && word(bytes, from + 1) == RrhfCodec.CLASSIC_READ
                && word(bytes, from + 3) == RrhfCodec.OK;
        return (oneShort ? MIFARE_READ_LENGTH : length) + CRC_BYTES;
    }

    private static boolean isCommandGroup(int high) {
        return switch (high) {
            case 0x00, 0x10, 0x11, 0x12, 0x1F, 0x20, 0x21, 0x22, 0x2F, 0xF0, 0xFF -> true;
            default -> false;
        };
    }

    /**
     * Searches a possible frame (the candidate) for the header of another frame. Such a header suggests that the
     * candidate was truncated, and that its last bytes really belong to the next frame.
     *
     * <p>Headers whose command code starts with 00 or FF are ignored, because blank tag memory looks like them.
     *
     * <p>Near the candidate's end there is room for only the first bytes of a header, and a CRC often looks like such
     * bytes by chance. An incomplete header therefore counts only if it has the candidate's own command code, or the
     * code of an inventory command.
     *
     * <p>If the candidate is an inventory reply and {@code checkCrc} is false, an incomplete header counts with any
     * command code. Without the CRC, only this search keeps a truncated reply from being reported as a tag.
     */
    @Override
    protected int findInnerStart(byte[] bytes, int candidate, int from, int to) {
        for (int at = from; at + 2 < to; at++) {
            int group = bytes[at + 1] & 0xFF;
            if (group == 0x00 || group == 0xFF || !isCommandGroup(group) || measure(bytes, at, to) == NO_FRAME) {
                continue;
            }
            int code = word(bytes, at + 1);
            int candidateCode = word(bytes, candidate + 1);
            boolean anyCommand = to - at >= HEADER_BYTES || (!checkCrc && isInventoryCode(candidateCode));
            boolean knownStatus = to - at == 3 || bytes[at + 3] == 0 || bytes[at + 3] == (byte) RrhfCodec.ERROR;
            if (knownStatus
                    && (code == candidateCode
                            || isInventoryCode(code)
                            || (anyCommand && (code & 0xFF) <= LAST_COMMAND_IN_GROUP))) {
                return at;
            }
        }
        return to;
    }

    static boolean isInventoryCode(int code) {
        return switch (code) {
            case RrhfCodec.ONE_SLOT_INVENTORY,
                    RrhfCodec.SIXTEEN_SLOT_INVENTORY,
                    RrhfCodec.FULL_INVENTORY,
                    RrhfCodec.CARD_INVENTORY,
                    RrhfCodec.MORE_UIDS,
                    RrhfCodec.AUTO_INVENTORY_ISO15693,
                    RrhfCodec.AUTO_INVENTORY_ISO14443 -> true;
            default -> false;
        };
    }

    @Override
    protected boolean isIntact(byte[] bytes, int from, int to) {
        return !checkCrc || word(bytes, to - CRC_BYTES) == RrhfCodec.crc(bytes, from, to - CRC_BYTES);
    }

    @Override
    protected Frame parse(byte[] raw) {
        byte[] data = Arrays.copyOfRange(raw, HEADER_BYTES, raw.length - CRC_BYTES);
        return new Frame(RrhfCodec.NO_ADDRESS, word(raw, 1), word(raw, 3), data, raw);
    }
}
