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

    /** Each tag's entry in a reply ends with one byte for the antenna and one byte for the RSSI. */
    private static final int RECORD_TRAILER_BYTES = 2;

    private static final int TAG_CRC_BYTES = 2;

    /**
     * Whether this reader has ever reported a tag with a correct CRC. The vendor does not document where the CRC is in
     * a tag's entry, so the decoder assumes a position. Wrong CRCs are ignored until a correct CRC has confirmed that
     * position. After that, a wrong CRC indicates a truncated frame.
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
            // A message of length 1 has no status byte, so it is not a reply. It is the host's own request, echoed by
            // an RS-485 adapter. Pass on the echo of a version or product code request, because the host sends those to
            // detect such an adapter. Discard other echoes.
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
        // If this frame was cut short, its last two bytes may really be the length prefix of the next frame. However,
        // any two bytes can look like a length. So suspect a cut only if a tag in this frame also has a wrong CRC.
        boolean failsCrc = inTagList && isImplausible(bytes, candidate, candidate + measure(bytes, candidate, to));
        return failsCrc ? Math.max(from, to - RECORD_TRAILER_BYTES) : to;
    }

    /**
     * Returns whether a new frame seems to start at {@code at}, which would mean that the current frame was cut short.
     * If the current frame is a list of tags, any plausible frame start counts. Other replies can hold arbitrary bytes,
     * such as tag memory, that look like a frame start by chance. Inside those replies, only the start of a valid tag
     * list counts.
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
     * Returns the index up to which the frame is known to be undamaged, because its tags have correct CRCs. The last
     * byte of the last correct CRC does not count as undamaged. The frame may have been cut off just before that byte,
     * and the next frame's first byte may have the same value by chance.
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
