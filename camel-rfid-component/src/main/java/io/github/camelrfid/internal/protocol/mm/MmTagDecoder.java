package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.text.Hex;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the data of an mm tag frame: antenna, PC, any XPC words, EPC, and then optional bank data or CRC and an
 * optional RSSI. The PC gives the length of XPC and EPC together.
 */
final class MmTagDecoder {
    /** The index of the first byte after the antenna and the PC. */
    static final int EPC_START = 3;

    private static final int ANTENNA_BITS = 0x1F;

    private MmTagDecoder() {}

    /** Returns the read, or null if the data is shorter than the length in its PC requires. */
    static @Nullable TagRead decode(byte[] data) {
        if (data.length < EPC_START) {
            return null;
        }
        int pc = BigEndian.word(data, 1);
        int epcEnd = EPC_START + Gen2Encoding.epcBytes(pc);
        int tail = data.length - epcEnd;
        if (tail < 0) {
            return null;
        }
        // The EPC can be followed by memory data, which has an even length, and by one RSSI byte. So if an odd number
        // of bytes follows the EPC, the last byte is the RSSI. If three bytes follow, the first two may be the tag's
        // CRC instead of memory data.
        Integer rssiDbm = tail % 2 == 1 ? Integer.valueOf(data[data.length - 1]) : null;
        boolean noBankData =
                tail < 2 || (tail == 3 && BigEndian.word(data, epcEnd) == Gen2Encoding.crc(data, 1, epcEnd));
        String bankData = noBankData ? null : Hex.format(data, epcEnd, data.length - tail % 2);
        int idStart = EPC_START + Gen2Encoding.xpcBytes(pc, data, EPC_START, epcEnd);
        TagRead.Details details =
                idStart == EPC_START ? null : new TagRead.Details(Hex.format(data, EPC_START, idStart), null);
        return new TagRead(
                TagType.GEN2, TagId.of(data, idStart, epcEnd), pc, data[0] & ANTENNA_BITS, rssiDbm, bankData, details);
    }
}
