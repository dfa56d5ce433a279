package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The identifier of a tag: the EPC of a Gen2 tag, without the PC word and CRC, or the UID of an HF tag. An ISO 15693
 * UID begins with E0. {@link #toString()} returns upper-case hex.
 */
public final class TagId {
    /** The maximum length in bytes, which is that of the longest EPC (496 bits). */
    public static final int MAX_BYTES = 62;

    private final byte[] bytes;

    private TagId(byte[] bytes) {
        requireWithinLimit(bytes.length);
        this.bytes = bytes;
    }

    private static void requireWithinLimit(int length) {
        if (length > MAX_BYTES) {
            throw new IllegalArgumentException("it is longer than " + MAX_BYTES + " bytes");
        }
    }

    /** Parses hex in either case. Spaces, dashes, colons and {@code 0x} prefixes are allowed. */
    @JsonCreator
    public static TagId of(String hex) {
        requireWithinLimit(Hex.countBytes(hex));
        return new TagId(Hex.parse(hex));
    }

    /** Creates an id from a copy of the given bytes. */
    public static TagId of(byte[] bytes) {
        requireWithinLimit(bytes.length);
        return new TagId(bytes.clone());
    }

    /**
     * Creates an id from the bytes between {@code from} (inclusive) and {@code to} (exclusive).
     *
     * @throws IndexOutOfBoundsException if the range is not within the array
     */
    public static TagId of(byte[] bytes, int from, int to) {
        // Arrays.copyOfRange pads a range past the end with zeros, which would produce the id of another tag.
        Objects.checkFromToIndex(from, to, bytes.length);
        return new TagId(Arrays.copyOfRange(bytes, from, to));
    }

    /** Returns a copy of the id's bytes. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** Returns the length in bytes. The length is 0 for a Gen2 tag with an empty EPC. */
    public int length() {
        return bytes.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TagId id && Arrays.equals(bytes, id.bytes);
    }

    /**
     * Returns an FNV-1a hash. {@link Arrays#hashCode} would map a million consecutive serial numbers to only about
     * 20,000 distinct values.
     */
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
