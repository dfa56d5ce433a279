package io.github.camelrfid.simulator.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Helpers for byte arrays, hex text and big-endian numbers, and for validating the arguments of public methods. */
public final class Bytes {

    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final Pattern SEPARATORS = Pattern.compile("^\\s*0[xX]|[\\s:-]");

    private Bytes() {}

    public static String hex(byte[] bytes) {
        return HEX.formatHex(bytes);
    }

    public static byte[] of(String hex) {
        return HEX.parseHex(hex);
    }

    /** Returns the low byte of each value. */
    public static byte[] of(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return bytes;
    }

    /**
     * Parses hex that may have a 0x prefix, spaces, colons or hyphens. The error message omits the text, which may be a
     * password.
     */
    public static byte[] parse(String name, String hex) {
        String digits = SEPARATORS.matcher(hex).replaceAll("");
        if (digits.length() % 2 != 0 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException(name + " must be hex, two digits for each byte");
        }
        return of(digits);
    }

    public static byte[] parse(String name, String hex, int length) {
        byte[] bytes = parse(name, hex);
        if (bytes.length != length) {
            throw new IllegalArgumentException(name + " must be " + length + " bytes, not " + bytes.length);
        }
        return bytes;
    }

    public static int inRange(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " must be " + min + " to " + max + ", not " + value);
        }
        return value;
    }

    public static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    public static byte[] u16(int value) {
        return of(value >> 8, value);
    }

    public static int u16(byte[] bytes, int at) {
        return (u8(bytes, at) << 8) | u8(bytes, at + 1);
    }

    public static int u8(byte[] bytes, int at) {
        return Byte.toUnsignedInt(bytes[at]);
    }

    public static byte[] slice(byte[] bytes, int from, int length) {
        return Arrays.copyOfRange(bytes, from, from + length);
    }

    public static void put(byte[] target, int at, byte[] bytes) {
        System.arraycopy(bytes, 0, target, at, bytes.length);
    }

    public static byte[] join(byte[]... parts) {
        return join(Arrays.asList(parts));
    }

    public static byte[] join(List<byte[]> parts) {
        ByteBuffer joined =
                ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
        parts.forEach(joined::put);
        return joined.array();
    }

    public static boolean isZero(byte[] bytes) {
        return Arrays.equals(bytes, new byte[bytes.length]);
    }

    public static boolean startsWith(byte[] bytes, byte[] prefix) {
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }

    public static byte[] reversed(byte[] bytes) {
        byte[] reversed = new byte[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            reversed[i] = bytes[bytes.length - 1 - i];
        }
        return reversed;
    }

    /**
     * Computes a CRC-16 with polynomial 0x1021, initial value 0xFFFF and an inverted result.
     *
     * @param shift how far each input byte is shifted left before it is XORed into the register: 8 for the standard
     *     CRC, 0 for the variant in {@code rrhf} frames
     */
    public static byte[] crc16(byte[] bytes, int shift) {
        int register = 0xFFFF;
        for (byte value : bytes) {
            register ^= Byte.toUnsignedInt(value) << shift;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                register = (register & 0x8000) == 0 ? register << 1 : (register << 1) ^ 0x1021;
            }
        }
        return u16(~register);
    }
}
