package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;

/** Bytes, given and shown in hex. Where their number is not fixed, they fill the rest of a frame or follow a count. */
public final class Octets implements Type<byte[]> {
    private final int least;
    private final int most;
    private final int unitBytes;
    private final boolean counted;

    private Octets(int least, int most, int unitBytes, boolean counted) {
        this.least = least;
        this.most = most;
        this.unitBytes = unitBytes;
        this.counted = counted;
    }

    public static Octets of(int bytes) {
        return between(bytes, bytes);
    }

    public static Octets between(int least, int most) {
        return new Octets(least, most, 1, false);
    }

    /** From one word of two bytes to so many. */
    public static Octets words(int most) {
        return new Octets(2, 2 * most, 2, false);
    }

    /** After one byte that holds their number. */
    public Octets counted() {
        return new Octets(least, most, unitBytes, true);
    }

    @Override
    public String allowed() {
        if (unitBytes == 2) {
            return "hex, 1 to " + most / 2 + " words of 4 digits";
        }
        return least == most ? "hex, " + 2 * most + " digits" : "hex, " + least + " to " + most + " bytes";
    }

    @Override
    public byte[] parse(Object given) {
        byte[] bytes = bytesOf(given);
        if (bytes.length < least || bytes.length > most || bytes.length % unitBytes != 0) {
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
        throw Given.ofWrongKind(given);
    }

    @Override
    public byte[] encode(byte[] value) {
        return counted
                ? ByteBuffer.allocate(1 + value.length)
                        .put((byte) value.length)
                        .put(value)
                        .array()
                : value;
    }

    @Override
    public byte[] decode(ByteBuffer bytes) {
        int rest = least == most ? most : Math.max(least, bytes.remaining());
        byte[] value = new byte[counted ? bytes.get() & 0xFF : rest];
        bytes.get(value);
        return value;
    }

    @Override
    public Object show(byte[] value) {
        return Hex.format(value);
    }
}
