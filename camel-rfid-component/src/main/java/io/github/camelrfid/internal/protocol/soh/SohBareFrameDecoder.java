package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ScanningFrameDecoder;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;

/**
 * Splits the byte stream into replies for {@code framing=bare}. These replies have a length prefix but no checksum, so
 * they are validated against the length and layout that each command's reply must have.
 */
final class SohBareFrameDecoder extends ScanningFrameDecoder {
    private static final int DATA_START = 4;

    /** A record ends with the antenna and the RSSI. */
    private static final int RECORD_TRAILER_BYTES = 2;

    private static final int TAG_CRC_BYTES = 2;

    /**
     * Whether this reader has sent a record with a correct tag CRC. The CRC's position in a record is not documented,
     * so until then a wrong CRC is not treated as a sign of a truncated frame.
     */
    private boolean sendsTagCrc;

    SohBareFrameDecoder() {
        super(DATA_START, RECORD_TRAILER_BYTES);
    }

    @Override
    protected int measure(byte[] bytes, int from, int to) {
        if (to - from < 3) {
            return TOO_SHORT_TO_TELL;
        }
        int length = (bytes[from] & 0xFF) | (bytes[from + 1] & 0xFF) << 8;
        int code = bytes[from + 2] & 0xFF;
        if (length == 1) {
            // An RS-485 adapter may return each request to the host. The echo of a probe request is accepted as a
            // frame, because that is how the host learns that this line echoes.
            return code == SohCodec.READ_VERSION || code == SohCodec.READ_PRODUCT_CODE ? 3 : NO_FRAME;
        }
        if (length == 0 || length - 2 > Math.max(1, maxDataBytes(code))) {
            return NO_FRAME;
        }
        if (to - from < DATA_START) {
            return TOO_SHORT_TO_TELL;
        }
        int status = bytes[from + 3] & 0xFF;
        boolean plausible = status == SohCodec.OK
                ? length - 2 <= maxDataBytes(code)
                : length <= 3 && (status == SohCodec.NAK || (status <= 3 && maxDataBytes(code) >= 0));
        return plausible ? 2 + length : NO_FRAME;
    }

    /** Returns the largest number of data bytes in the reply to this command, or -1 for an unknown command. */
    private static int maxDataBytes(int code) {
        return switch (code) {
            case SohCodec.INVENTORY, SohCodec.READ_DATABASE -> 0xFFFF;
            case SohCodec.READ_TAG, SohCodec.READ_SECTION, SohCodec.REFLECTED_POWER -> 512;
            case SohCodec.READ_VERSION, SohCodec.READ_PRODUCT_CODE -> 64;
            case SohCodec.COUNT_DATABASE -> 4;
            case SohCodec.CLEAR_DATABASE,
                    SohCodec.WRITE_TAG,
                    SohCodec.KILL_TAG,
                    SohCodec.WRITE_EPC,
                    SohCodec.RESTART,
                    SohCodec.RESET_SECTION,
                    SohCodec.UPDATE_FIRMWARE,
                    SohCodec.SET_RADIO,
                    SohCodec.WRITE_SECTION -> 0;
            default -> -1;
        };
    }

    @Override
    protected boolean isIntact(byte[] bytes, int from, int to) {
        return !hasRecords(bytes, from, to) || SohTagRecord.isWholeRecords(bytes, from + DATA_START, to);
    }

    private static boolean isTagListCommand(byte code) {
        return code == SohCodec.INVENTORY || code == SohCodec.READ_DATABASE;
    }

    private static boolean hasRecords(byte[] bytes, int from, int to) {
        return to - from > DATA_START && isTagListCommand(bytes[from + 2]) && bytes[from + 3] == SohCodec.OK;
    }

    @Override
    protected int findInnerStart(byte[] bytes, int candidate, int from, int to) {
        boolean inTagList = hasRecords(bytes, candidate, to);
        for (int at = from; at + 2 < to; at++) {
            if (maxDataBytes(bytes[at + 2] & 0xFF) >= 0 && startsFrame(bytes, at, to, inTagList)) {
                return at;
            }
        }
        // The last two bytes could be the length prefix of another frame, but any two bytes look like a length prefix.
        // So they count as a frame start only if a tag CRC in the enclosing frame is wrong.
        boolean failsCrc = inTagList && isImplausible(bytes, candidate, candidate + measure(bytes, candidate, to));
        return failsCrc ? Math.max(from, to - RECORD_TRAILER_BYTES) : to;
    }

    /**
     * Returns whether another frame seems to start at {@code at}. Inside a tag list, any valid header counts. Other
     * replies can hold arbitrary bytes, such as tag memory, so inside them only the header of a tag list with a valid
     * first record counts.
     */
    private boolean startsFrame(byte[] bytes, int at, int to, boolean inTagList) {
        int length = measure(bytes, at, to);
        if (length == TOO_SHORT_TO_TELL) {
            return inTagList && (isTagListCommand(bytes[at + 2]) || (bytes[at] == 2 && bytes[at + 1] == 0));
        }
        int end = at + Math.min(length, to - at);
        return length != NO_FRAME
                && (inTagList || (end - at > DATA_START + 1 && hasRecords(bytes, at, end)))
                && firstRecordFits(bytes, at, end);
    }

    /**
     * Returns whether the length byte of the first tag record agrees with the EPC length in that record's PC. Only the
     * bytes before {@code to} are checked.
     */
    private static boolean firstRecordFits(byte[] bytes, int from, int to) {
        if (!hasRecords(bytes, from, to)) {
            return true;
        }
        int epcBytes = 2 * (bytes[from + DATA_START] - 2);
        return to - from == DATA_START + 1
                ? epcBytes >= 0
                : epcBytes == Gen2Encoding.epcBytes((bytes[from + DATA_START + 1] & 0xFF) << Byte.SIZE);
    }

    @Override
    protected boolean isImplausible(byte[] bytes, int from, int to) {
        return sendsTagCrc
                && hasRecords(bytes, from, to)
                && verifiedUntil(bytes, from, to) < to - RECORD_TRAILER_BYTES - 1;
    }

    /**
     * Returns the index up to which the frame consists of tag records with a correct tag CRC. The last byte of the last
     * correct CRC is excluded, because the frame may have been truncated there, and the first byte of the next frame
     * may equal the missing byte by chance.
     */
    @Override
    protected int verifiedUntil(byte[] bytes, int from, int to) {
        int verified = from;
        int at = hasRecords(bytes, from, to) ? from + DATA_START : to;
        while (at < to) {
            int crcAt = at + 1 + 2 * bytes[at] - TAG_CRC_BYTES;
            if (BigEndian.word(bytes, crcAt) != Gen2Encoding.crc(bytes, at + 1, crcAt)) {
                break;
            }
            verified = crcAt + 1;
            at = crcAt + TAG_CRC_BYTES + RECORD_TRAILER_BYTES;
        }
        return verified;
    }

    @Override
    protected Frame parse(byte[] raw) {
        if (!sendsTagCrc) {
            sendsTagCrc = verifiedUntil(raw, 0, raw.length) > 0;
        }
        return SohCodec.frameOf(SohCodec.BROADCAST, raw, raw);
    }
}
