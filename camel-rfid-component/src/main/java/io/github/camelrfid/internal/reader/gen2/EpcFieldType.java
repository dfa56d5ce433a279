package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldType;
import java.nio.ByteBuffer;

/** The type of an EPC argument, which is given in hex (whole 16-bit words) or as a GS1 tag URI. */
public enum EpcFieldType implements FieldType<TagId> {
    /** Rejects an empty EPC, because an empty filter matches every tag. */
    NON_EMPTY,
    /** Also accepts the empty EPC of a blank tag. */
    OR_EMPTY;

    private static final BytesType WORDS = BytesType.words(TagId.MAX_BYTES / 2);

    @Override
    public String allowed() {
        return WORDS.allowed() + ", or a GS1 tag URI" + (this == OR_EMPTY ? ", or empty" : "");
    }

    @Override
    public TagId parse(Object given) {
        if (this == OR_EMPTY
                && (given instanceof CharSequence || given instanceof TagId)
                && given.toString().isEmpty()) {
            return TagId.of(new byte[0]);
        }
        if (given instanceof Epc epc) {
            return TagId.of(WORDS.parse(epc.bytes()));
        }
        if (!isUri(given)) {
            return TagId.of(WORDS.parse(given));
        }
        try {
            return parse(Epc.fromTagUri(given.toString().strip()));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("this URI is not valid. " + e.getMessage(), e);
        }
    }

    static boolean isUri(Object given) {
        return given instanceof CharSequence && given.toString().strip().regionMatches(true, 0, "urn:", 0, 4);
    }

    @Override
    public byte[] encode(TagId value) {
        return value.bytes();
    }

    @Override
    public TagId decode(ByteBuffer bytes) {
        return TagId.of(BytesType.between(0, TagId.MAX_BYTES).decode(bytes));
    }

    @Override
    public Object toJsonValue(TagId value) {
        return value.toString();
    }
}
