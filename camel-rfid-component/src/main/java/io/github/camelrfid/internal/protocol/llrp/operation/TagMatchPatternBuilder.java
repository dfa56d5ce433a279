package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.reader.gen2.TagTarget;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Builds the LLRP parameter C1G2TagSpec, which tells the reader on which tag to run an AccessSpec (a list of tag
 * operations). The parameter holds one or two bit patterns, and a tag must satisfy all of them.
 */
final class TagMatchPatternBuilder {
    private static final int MATCH = 0x20;
    private static final int PC_BIT_ADDRESS = 16;

    private TagMatchPatternBuilder() {}

    /**
     * Returns a tag spec that matches a tag with the target's EPC and TID. A value that the target lacks is not
     * compared.
     */
    static LlrpWriter matching(TagTarget target) {
        LlrpWriter spec = LlrpWriter.parameter(ParameterType.C1G2_TAG_SPEC);
        Optional.ofNullable(target.epc()).ifPresent(epc -> spec.add(epc(epc, true)));
        Optional.ofNullable(target.tid()).ifPresent(tid -> spec.add(tid(tid, true)));
        return spec;
    }

    static LlrpWriter sameEpcOtherTid(TagId epc, String tid) {
        return LlrpWriter.parameter(ParameterType.C1G2_TAG_SPEC)
                .add(epc(epc, true))
                .add(tid(tid, false));
    }

    static LlrpWriter sameTidOtherEpc(TagId epc, String tid) {
        return LlrpWriter.parameter(ParameterType.C1G2_TAG_SPEC)
                .add(tid(tid, true))
                .add(epc(epc, false));
    }

    /**
     * Builds the pattern that compares a tag's EPC with {@code epc}. The pattern includes the length bits of the PC
     * word, so a longer EPC with the same start does not match.
     */
    private static LlrpWriter epc(TagId epc, boolean match) {
        byte[] data = Gen2Encoding.pcAndEpc(Gen2Encoding.pcWithLength(0, epc.length()), epc);
        byte[] mask = allOnes(data.length);
        ByteBuffer.wrap(mask).putShort((short) Gen2Encoding.pcWithLength(0, TagId.MAX_BYTES));
        return pattern(MemoryBank.EPC, PC_BIT_ADDRESS, mask, data, match);
    }

    private static LlrpWriter tid(String tid, boolean match) {
        byte[] data = Hex.parse(tid);
        return pattern(MemoryBank.TID, 0, allOnes(data.length), data, match);
    }

    private static byte[] allOnes(int bytes) {
        byte[] mask = new byte[bytes];
        Arrays.fill(mask, (byte) 0xFF);
        return mask;
    }

    private static LlrpWriter pattern(MemoryBank bank, int bitAddress, byte[] mask, byte[] data, boolean match) {
        if (mask.length == 0) {
            throw new IllegalStateException("An empty mask would match every tag");
        }
        return LlrpWriter.parameter(ParameterType.C1G2_TARGET_TAG)
                .u8(bankBits(bank) | (match ? MATCH : 0))
                .u16(bitAddress)
                .bits(Byte.SIZE * mask.length, mask)
                .bits(Byte.SIZE * data.length, data);
    }

    /** Returns the byte that has the bank's number in its top two bits. */
    static int bankBits(MemoryBank bank) {
        return switch (bank) {
            case RESERVED -> 0x00;
            case EPC -> 0x40;
            case TID -> 0x80;
            case USER -> 0xC0;
        };
    }
}
