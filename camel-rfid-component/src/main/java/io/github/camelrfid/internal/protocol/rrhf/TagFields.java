package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Type;
import io.github.camelrfid.internal.reader.field.Values;
import java.nio.ByteBuffer;

/** The arguments that operations on labels and on cards share. */
final class TagFields {
    static final int MAX_BLOCKS = 256;
    static final int MAX_BLOCK_BYTES = 32;
    static final Amount BLOCK_NUMBER = Amount.of(0, MAX_BLOCKS - 1);

    static final Field<TagId> LABEL_ID = Field.of("tagId", Uid.LABEL, "The label's UID, E0 first.");
    static final Field<TagId> CARD_ID = Field.of("tagId", Uid.CARD, "The card's UID.");
    static final Field<TagId> TAG_ID = Field.of("tagId", Uid.ANY, "The UID of a label, E0 first, or of a card.");

    static final Field<Number> BLOCK = Field.of("block", BLOCK_NUMBER, "The block.");
    static final Field<Number> OFFSET =
            Field.of("offset", BLOCK_NUMBER, "The first block.").orElse(0);
    static final Field<Number> COUNT = Field.of("count", Amount.of(2, 1, MAX_BLOCKS), "How many blocks.");
    static final Field<byte[]> DATA =
            Field.of("data", Octets.between(1, MAX_BLOCKS * MAX_BLOCK_BYTES), "Whole blocks.");
    static final Field<Boolean> REVERSE = Field.of(
                    "reverseBlockBytes",
                    Flag.PLAIN,
                    "Whether each block's bytes go in reverse, as some programs have them.")
            .orElse(false);
    static final Field<Boolean> VERIFY = Field.of("verify", Flag.PLAIN, "Whether to read the change back.")
            .orElse(true)
            .auxiliary();

    private TagFields() {}

    /** Between the tag's order and the user's, either way. */
    static byte[] oriented(byte[] blocks, int blockBytes, Values arguments) {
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
    enum Uid implements Type<TagId> {
        LABEL("hex, the 16 digits of an ISO 15693 UID"),
        CARD("hex, the 8, 14 or 20 digits of an ISO 14443A UID"),
        ANY("hex, the 16 digits of an ISO 15693 UID, or the 8, 14 or 20 of an ISO 14443A UID");

        private final String allowed;

        Uid(String allowed) {
            this.allowed = allowed;
        }

        boolean has(int bytes) {
            return bytes == UidOrder.UID_BYTES
                    ? this != CARD
                    : this != LABEL && (bytes == 4 || bytes == 7 || bytes == 10);
        }

        @Override
        public String allowed() {
            return allowed;
        }

        @Override
        public TagId parse(Object given) {
            byte[] bytes = Octets.between(1, TagId.MAX_BYTES).parse(given);
            if (!has(bytes.length)) {
                throw new IllegalArgumentException("it has " + 2 * bytes.length + " digits");
            }
            return TagId.of(bytes);
        }

        /** As 2F02 takes it, and 2F01 gives it. */
        @Override
        public byte[] encode(TagId id) {
            return Octets.between(1, TagId.MAX_BYTES).counted().encode(id.bytes());
        }

        @Override
        public TagId decode(ByteBuffer bytes) {
            throw new UnsupportedOperationException("The driver sizes a reply's UIDs by the frame");
        }

        @Override
        public Object show(TagId id) {
            return id.toString();
        }
    }
}
