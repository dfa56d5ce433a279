package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One tag in an inventory reply or a database reply. A record consists of the id's length in words, the id, the antenna
 * and the RSSI. The id consists of the PC, any XPC words, the EPC and the CRC.
 *
 * @param bytes the whole record
 */
record SohTagRecord(ByteBuffer bytes, TagRead read, boolean crcMatches) {
    private static final int MIN_WORDS = 2;
    private static final int MAX_WORDS = MIN_WORDS + TagId.MAX_BYTES / 2;
    private static final byte ABSENT = (byte) 0xFF;

    /**
     * Returns the bytes by which a command addresses this tag: the id's length, the PC, any XPC words, the EPC and the
     * CRC.
     */
    byte[] idBytes() {
        byte[] address = new byte[bytes.remaining() - 2];
        bytes.get(bytes.position(), address);
        return address;
    }

    /** Returns whether the bytes from {@code from} to {@code to} consist of complete tag records and nothing else. */
    static boolean isWholeRecords(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && bytes[at] >= MIN_WORDS && bytes[at] <= MAX_WORDS) {
            at += size(bytes[at]);
        }
        return at == to;
    }

    /** Decodes the records of a reply. The caller must have checked the data with {@link #isWholeRecords}. */
    static List<SohTagRecord> decodeAll(Frame reply) {
        byte[] data = reply.data();
        boolean stored = reply.code() == SohCodec.READ_DATABASE;
        List<SohTagRecord> records = new ArrayList<>();
        for (int at = 0; at < data.length; at += size(data[at])) {
            int end = at + size(data[at]);
            int crcAt = end - 4;
            byte antenna = data[end - 2];
            byte rssi = data[end - 1];
            int pc = BigEndian.word(data, at + 1);
            int xpcAt = at + 3;
            int epcAt = xpcAt + Gen2Encoding.xpcBytes(pc, data, xpcAt, crcAt);
            TagRead read = new TagRead(
                    TagType.GEN2,
                    TagId.of(data, epcAt, crcAt),
                    pc,
                    stored && antenna == ABSENT ? null : Integer.valueOf(antenna & 0xFF),
                    stored && rssi == ABSENT ? null : Integer.valueOf(rssi),
                    null,
                    epcAt == xpcAt ? null : new TagRead.Details(Hex.format(data, xpcAt, epcAt), null));
            boolean crcMatches = BigEndian.word(data, crcAt) == Gen2Encoding.crc(data, at + 1, crcAt);
            records.add(new SohTagRecord(ByteBuffer.wrap(data, at, end - at), read, crcMatches));
        }
        return records;
    }

    private static int size(int words) {
        return 1 + 2 * words + 2;
    }
}
