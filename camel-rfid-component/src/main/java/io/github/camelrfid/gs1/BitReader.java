package io.github.camelrfid.gs1;

import java.math.BigInteger;

/** Reads bit fields from a byte array, most significant bit first. */
final class BitReader {
    private final byte[] bytes;
    private int position;

    BitReader(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns the number of bits that have been read. */
    int position() {
        return position;
    }

    /** Reads an unsigned number of up to 63 bits. */
    long read(int bits) {
        if (position + bits > bytes.length * 8) {
            throw new InvalidEpcException("too short: the scheme needs more than " + bytes.length * 8 + " bits");
        }
        long value = 0;
        for (int end = position + bits; position < end; ) {
            int leftInByte = 8 - position % 8;
            int taken = Math.min(leftInByte, end - position);
            value = (value << taken) | ((bytes[position / 8] >> (leftInByte - taken)) & ((1 << taken) - 1));
            position += taken;
        }
        return value;
    }

    /** Reads an unsigned number of up to 31 bits. */
    int readInt(int bits) {
        return (int) read(bits);
    }

    /** Reads an unsigned number of up to 126 bits, and returns its decimal digits. */
    String readDecimal(int bits) {
        if (bits < Long.SIZE) {
            return Long.toString(read(bits));
        }
        return BigInteger.valueOf(read(bits - 63))
                .shiftLeft(63)
                .or(BigInteger.valueOf(read(63)))
                .toString();
    }
}
