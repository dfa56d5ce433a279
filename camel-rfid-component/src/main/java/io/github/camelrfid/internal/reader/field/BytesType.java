package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;

/** Bytes, given and shown in hex. Where their number is not fixed, they fill the rest of a frame or follow a count. */
public final class BytesType implements FieldType<byte[]> {
    private final int minBytes;
    private final int maxBytes;
    private final int unitBytes;
    private final boolean countPrefixed;

    private BytesType(int least, int most, int unitBytes, boolean counted) {
        this.minBytes = least;
        this.maxBytes = most;
        this.unitBytes = unitBytes;
        this.countPrefixed = counted;
    }

    public static BytesType of(int bytes) {
        return between(bytes, bytes);
    }

    public static BytesType between(int least, int most) {
        return new BytesType(least, most, 1, false);
    }

    /** From one word of two bytes to so many. */
    public static BytesType words(int most) {
        return new BytesType(2, 2 * most, 2, false);
    }

    /** After one byte that holds their number. */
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
        byte[] bytes = bytesOf(given);
        if (bytes.length < minBytes || bytes.length > maxBytes || bytes.length % unitBytes != 0) {
            throw new IllegalArgumentException(
                    bytes.length == 0
                            ? "it is empty"
                            : "it has " + 2L * bytes.length + " digits (" + bytes.length + " bytes)");
        }
        return bytes;
    }

    private static byte[] bytesOf(Object given) {
        if (given instanceof byte[] bytes) {
            return bytes.clone();
        }
        if (given instanceof CharSequence || given instanceof TagId) {
            return Hex.parse(given.toString());
        }
        if (given instanceof Number) {
            // It has lost its leading zeros, and nobody can tell whether its digits or its value are meant.
            throw new IllegalArgumentException("it is a number; put it in quotes");
        }
        throw InputValues.invalidType(given);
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
