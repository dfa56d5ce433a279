package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;

/**
 * A byte array that users give and see in hex. On the wire, an array of variable length either follows a count byte or
 * fills the rest of the frame.
 *
 * @param unitBytes the length must be a multiple of this number
 */
public record BytesType(int minBytes, int maxBytes, int unitBytes, boolean countPrefixed) implements FieldType<byte[]> {

    public static BytesType of(int bytes) {
        return between(bytes, bytes);
    }

    public static BytesType between(int minBytes, int maxBytes) {
        return new BytesType(minBytes, maxBytes, 1, false);
    }

    /** Creates a type for 1 to {@code maxWords} words of 16 bits. */
    public static BytesType words(int maxWords) {
        return new BytesType(2, 2 * maxWords, 2, false);
    }

    /** Returns a copy whose bytes follow a count byte on the wire. */
    public BytesType withCountPrefix() {
        return new BytesType(minBytes, maxBytes, unitBytes, true);
    }

    @Override
    public String allowed() {
        if (unitBytes == 2) {
            return "hex, 1 to " + maxBytes / 2 + " words of 4 digits";
        }
        return minBytes == maxBytes
                ? "hex, " + 2 * maxBytes + " digits"
                : "hex, " + minBytes + " to " + maxBytes + " bytes";
    }

    @Override
    public byte[] parse(Object given) {
        if (given instanceof byte[] bytes) {
            requireLength(bytes.length);
            return bytes.clone();
        }
        if (given instanceof CharSequence || given instanceof TagId) {
            String hex = given.toString();
            requireLength(Hex.countBytes(hex));
            return Hex.parse(hex);
        }
        if (given instanceof Number) {
            // Reject a JSON number: it has lost any leading zeros, and its digits may be meant as decimal or as hex.
            throw new IllegalArgumentException("it is a number; put it in quotes");
        }
        throw UntypedValueConverter.invalidType(given);
    }

    private void requireLength(int length) {
        if (length < minBytes || length > maxBytes || length % unitBytes != 0) {
            throw new IllegalArgumentException(
                    length == 0 ? "it is empty" : "it has " + 2L * length + " digits (" + length + " bytes)");
        }
    }

    @Override
    public byte[] encode(byte[] value) {
        return countPrefixed
                ? ByteBuffer.allocate(1 + value.length)
                        .put((byte) value.length)
                        .put(value)
                        .array()
                : value;
    }

    @Override
    public byte[] decode(ByteBuffer bytes) {
        int rest = minBytes == maxBytes ? maxBytes : Math.max(minBytes, bytes.remaining());
        byte[] value = new byte[countPrefixed ? bytes.get() & 0xFF : rest];
        bytes.get(value);
        return value;
    }

    @Override
    public Object toJsonValue(byte[] value) {
        return Hex.format(value);
    }
}
