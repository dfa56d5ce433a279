package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What names a tag: its EPC without PC, XPC and CRC, or its UID (ISO 15693: E0 first). Its text is upper-case hex. */
public final class TagId {
    /** The longest EPC, 496 bits. */
    public static final int MAX_BYTES = 62;

    private final byte[] bytes;

    private TagId(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException("it is longer than " + MAX_BYTES + " bytes");
        }
        this.bytes = bytes;
    }

    /** Takes hex in either case, with spaces, dashes, colons or {@code 0x}. */
    @JsonCreator
    public static TagId of(String hex) {
        return new TagId(Hex.parse(hex));
    }

    /** The id that these bytes spell. */
    public static TagId of(byte[] bytes) {
        return new TagId(bytes.clone());
    }

    /** The id that stands in these bytes from one index up to another, which must lie within them. */
    public static TagId of(byte[] bytes, int from, int to) {
        // A copy would fill up with zeros, and so name another tag.
        Objects.checkFromToIndex(from, to, bytes.length);
        return new TagId(Arrays.copyOfRange(bytes, from, to));
    }

    /** A copy of the id's bytes. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** The length in bytes. A Gen2 tag may have an EPC of none. */
    public int length() {
        return bytes.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TagId id && Arrays.equals(bytes, id.bytes);
    }

    /** FNV-1a: {@link Arrays#hashCode} gives a million serial numbers in a row only some 20,000 values. */
    @Override
    public int hashCode() {
        int hash = 0x811C9DC5;
        for (byte b : bytes) {
            hash = (hash ^ (b & 0xFF)) * 0x01000193;
        }
        return hash;
    }

    @JsonValue
    @Override
    public String toString() {
        return Hex.format(bytes);
    }
}
