package io.github.camelrfid.internal.protocol.rrhf.tag;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.protocol.rrhf.driver.UidType;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;

/** The arguments that operations on ISO 15693 tags and ISO 14443A cards share. */
public final class HfTagFields {
    public static final int MAX_BLOCKS = 256;
    public static final int MAX_BLOCK_BYTES = 32;
    public static final NumberType BLOCK_NUMBER = NumberType.of(0, MAX_BLOCKS - 1);

    public static final FieldSpec<TagId> ISO15693_ID =
            FieldSpec.of("tagId", UidType.ISO15693, "The UID of the ISO 15693 tag, beginning with E0.");
    public static final FieldSpec<TagId> CARD_ID =
            FieldSpec.of("tagId", UidType.ISO14443A, "The UID of the ISO 14443A card.");
    public static final FieldSpec<TagId> TAG_ID =
            FieldSpec.of("tagId", UidType.ANY, "The UID of the tag. An ISO 15693 UID begins with E0.");

    public static final FieldSpec<Number> BLOCK = FieldSpec.of("block", BLOCK_NUMBER, "The block number.");
    public static final FieldSpec<Number> OFFSET = FieldSpec.of(
                    "offset", BLOCK_NUMBER, "The number of the first block.")
            .withDefault(0);
    public static final FieldSpec<Number> COUNT =
            FieldSpec.of("count", NumberType.of(2, 1, MAX_BLOCKS), "The number of blocks.");
    public static final FieldSpec<byte[]> DATA = FieldSpec.of(
            "data",
            BytesType.between(1, MAX_BLOCKS * MAX_BLOCK_BYTES),
            "The data to write, as a whole number of blocks.");
    public static final FieldSpec<Boolean> REVERSE = FieldSpec.of(
                    "reverseBlockBytes",
                    BooleanType.PLAIN,
                    "Whether to reverse the bytes within each block, for"
                            + " compatibility with software that uses that order.")
            .withDefault(false);
    public static final FieldSpec<Boolean> VERIFY = FieldSpec.of(
                    "verify", BooleanType.PLAIN, "Whether to verify the change by reading it back.")
            .withDefault(true)
            .auxiliary();

    private HfTagFields() {}

    /**
     * Reverses the bytes within each block if {@code reverseBlockBytes} is set. The conversion is the same for reads
     * and writes.
     */
    public static byte[] applyByteOrder(byte[] blocks, int blockBytes, FieldValues arguments) {
        if (!arguments.get(REVERSE)) {
            return blocks;
        }
        byte[] reversed = new byte[blocks.length];
        for (int at = 0; at < blocks.length; at++) {
            reversed[at] = blocks[at - at % blockBytes + blockBytes - 1 - at % blockBytes];
        }
        return reversed;
    }

    /** Throws if {@code offset} and {@code count} extend past the highest block number that fits into a request. */
    public static void requireAddressable(FieldValues arguments) {
        int last = arguments.getInt(OFFSET) + arguments.find(COUNT).orElse(1).intValue() - 1;
        if (last >= MAX_BLOCKS) {
            throw new IllegalArgumentException("'offset' and 'count' reach block " + last
                    + ", but this reader can address only blocks 0 to " + (MAX_BLOCKS - 1));
        }
    }
}
