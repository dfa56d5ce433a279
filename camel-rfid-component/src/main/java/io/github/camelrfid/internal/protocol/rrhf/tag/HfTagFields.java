package io.github.camelrfid.internal.protocol.rrhf.tag;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.protocol.rrhf.driver.UidByteOrder;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.nio.ByteBuffer;

/** The arguments that operations on labels and on cards share. */
public final class HfTagFields {
    public static final int MAX_BLOCKS = 256;
    public static final int MAX_BLOCK_BYTES = 32;
    public static final NumberType BLOCK_NUMBER = NumberType.of(0, MAX_BLOCKS - 1);

    public static final FieldSpec<TagId> ISO15693_ID =
            FieldSpec.of("tagId", UidType.ISO15693, "The label's UID, E0 first.");
    public static final FieldSpec<TagId> CARD_ID = FieldSpec.of("tagId", UidType.ISO14443A, "The card's UID.");
    public static final FieldSpec<TagId> TAG_ID =
            FieldSpec.of("tagId", UidType.ANY, "The UID of a label, E0 first, or of a card.");

    public static final FieldSpec<Number> BLOCK = FieldSpec.of("block", BLOCK_NUMBER, "The block.");
    public static final FieldSpec<Number> OFFSET =
            FieldSpec.of("offset", BLOCK_NUMBER, "The first block.").withDefault(0);
    public static final FieldSpec<Number> COUNT =
            FieldSpec.of("count", NumberType.of(2, 1, MAX_BLOCKS), "How many blocks.");
    public static final FieldSpec<byte[]> DATA =
            FieldSpec.of("data", BytesType.between(1, MAX_BLOCKS * MAX_BLOCK_BYTES), "Whole blocks.");
    public static final FieldSpec<Boolean> REVERSE = FieldSpec.of(
                    "reverseBlockBytes",
                    BooleanType.PLAIN,
                    "Whether each block's bytes go in reverse, as some programs have them.")
            .withDefault(false);
    public static final FieldSpec<Boolean> VERIFY = FieldSpec.of(
                    "verify", BooleanType.PLAIN, "Whether to read the change back.")
            .withDefault(true)
            .auxiliary();

    private HfTagFields() {}

    /** Between the tag's order and the user's, either way. */
    public static byte[] applyByteOrder(byte[] blocks, int blockBytes, FieldValues arguments) {
        if (!arguments.get(REVERSE)) {
            return blocks;
        }
        byte[] turned = new byte[blocks.length];
        for (int at = 0; at < blocks.length; at++) {
            turned[at] = blocks[at - at % blockBytes + blockBytes - 1 - at % blockBytes];
        }
        return turned;
    }

    /** The length of a UID tells a label from a card. */
    public enum UidType implements FieldType<TagId> {
        ISO15693("hex, the 16 digits of an ISO 15693 UID"),
        ISO14443A("hex, the 8, 14 or 20 digits of an ISO 14443A UID"),
        ANY("hex, the 16 digits of an ISO 15693 UID, or the 8, 14 or 20 of an ISO 14443A UID");

        private final String allowed;

        UidType(String allowed) {
            this.allowed = allowed;
        }

        public boolean allowsLength(int bytes) {
            return bytes == UidByteOrder.UID_BYTES
                    ? this != ISO14443A
                    : this != ISO15693 && (bytes == 4 || bytes == 7 || bytes == 10);
        }

        @Override
        public String allowed() {
            return allowed;
        }

        @Override
        public TagId parse(Object given) {
            byte[] bytes = BytesType.between(1, TagId.MAX_BYTES).parse(given);
            if (!allowsLength(bytes.length)) {
                throw new IllegalArgumentException("it has " + 2 * bytes.length + " digits");
            }
            return TagId.of(bytes);
        }

        /** As 2F02 takes it, and 2F01 gives it. */
        @Override
        public byte[] encode(TagId id) {
            return BytesType.between(1, TagId.MAX_BYTES).withCountPrefix().encode(id.bytes());
        }

        @Override
        public TagId decode(ByteBuffer bytes) {
            throw new UnsupportedOperationException("The driver sizes a reply's UIDs by the frame");
        }

        @Override
        public Object toJsonValue(TagId id) {
            return id.toString();
        }
    }
}
