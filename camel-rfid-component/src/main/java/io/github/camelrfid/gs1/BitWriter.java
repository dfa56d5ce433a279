package io.github.camelrfid.gs1;

import java.math.BigInteger;

/** Writes bit fields into a byte array, most significant bit first. */
final class BitWriter {
    private BigInteger value = BigInteger.ZERO;
    private int length;

    void write(int bits, long number) {
        write(bits, BigInteger.valueOf(number));
    }

    void write(int bits, BigInteger number) {
        value = value.shiftLeft(bits).or(number);
        length += bits;
    }

    /** Returns the bits written so far, padded with zeros to whole 16-bit words. */
    byte[] toWords() {
        byte[] bytes = new byte[(length + 15) / 16 * 2];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = value.shiftRight(length - 8 * (i + 1)).byteValue();
        }
        return bytes;
    }
}
