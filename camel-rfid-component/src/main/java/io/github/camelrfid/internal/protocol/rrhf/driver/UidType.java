package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldType;
import java.nio.ByteBuffer;

/** The field type of an HF tag's UID. An ISO 15693 UID has 8 bytes, and an ISO 14443A UID has 4, 7 or 10. */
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

    /** Encodes the UID with a length prefix, as 2F02 (select by UID) requires. */
    @Override
    public byte[] encode(TagId id) {
        return BytesType.between(1, TagId.MAX_BYTES).withCountPrefix().encode(id.bytes());
    }

    @Override
    public TagId decode(ByteBuffer bytes) {
        throw new UnsupportedOperationException("UIDs in replies are decoded by RrhfTagDecoder");
    }

    @Override
    public Object toJsonValue(TagId id) {
        return id.toString();
    }
}
