package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.text.Hex;
import org.jspecify.annotations.Nullable;

/** Decodes a tag frame: antenna, PC, any XPC words, the EPC, and a tail. The PC gives the length of XPC and EPC together. */
final class MmTagDecoder {
    /** After the antenna and the PC. */
    static final int EPC_START = 3;

    private static final int ANTENNA_BITS = 0x1F;

    private MmTagDecoder() {}

    /** Null if the frame is shorter than its PC says. */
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
        // Bank data comes in words, so an odd tail ends with the RSSI. One word before it may be the tag's CRC.
        Integer rssiDbm = tail % 2 == 1 ? Integer.valueOf(data[data.length - 1]) : null;
        boolean plain = tail < 2 || (tail == 3 && BigEndian.word(data, epcEnd) == Gen2Encoding.crc(data, 1, epcEnd));
        String bankData = plain ? null : Hex.format(data, epcEnd, data.length - tail % 2);
        int idStart = EPC_START + Gen2Encoding.xpcBytes(pc, data, EPC_START, epcEnd);
        String xpc = idStart == EPC_START ? null : Hex.format(data, EPC_START, idStart);
        return new TagRead(
                TagType.GEN2, TagId.of(data, idStart, epcEnd), pc, data[0] & ANTENNA_BITS, rssiDbm, bankData, xpc);
    }
}
