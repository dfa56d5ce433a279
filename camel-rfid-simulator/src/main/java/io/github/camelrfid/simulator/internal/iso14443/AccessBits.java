package io.github.camelrfid.simulator.internal.iso14443;

import io.github.camelrfid.simulator.internal.Bytes;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * The access bits C1, C2 and C3 of a Mifare Classic sector. Each component has four bits: one for each of the three
 * groups of data blocks, and one for the sector trailer.
 */
public record AccessBits(int c1, int c2, int c3) {

    static final int TRAILER = 3;

    /**
     * A right to access a Mifare Classic sector. Each constant has a string of eight characters, one for each value of
     * the access bits C1 C2 C3, from 000 to 111. The character says which key grants the right: A, B, either key (*) or
     * neither key (-).
     */
    enum Right {
        READ_DATA("***B*B*-"),
        WRITE_DATA("*--BB-B-"),
        READ_KEY_B("AAA-----"),
        WRITE_KEYS("AA-BB---"),
        WRITE_ACCESS_BITS("-A-B-B--");

        private final String keysByCondition;

        Right(String holders) {
            this.keysByCondition = holders;
        }
    }

    /** Creates access bits with one access condition for all data blocks and another for the trailer. */
    public static AccessBits of(int dataCondition, int trailerCondition) {
        IntUnaryOperator nibble =
                bit -> (((dataCondition >> bit) & 1) * 0b0111) | (((trailerCondition >> bit) & 1) << TRAILER);
        return new AccessBits(nibble.applyAsInt(2), nibble.applyAsInt(1), nibble.applyAsInt(0));
    }

    /** Parses the three access bytes of a trailer. Returns empty if the bits and their inverted copies disagree. */
    static Optional<AccessBits> parse(byte[] bytes) {
        AccessBits bits = new AccessBits(Bytes.u8(bytes, 1) >> 4, bytes[2] & 0x0F, Bytes.u8(bytes, 2) >> 4);
        return Arrays.equals(bits.bytes(), bytes) ? Optional.of(bits) : Optional.empty();
    }

    public byte[] bytes() {
        return Bytes.of(~((c2 << 4) | c1), (c1 << 4) | (~c3 & 0x0F), (c3 << 4) | c2);
    }

    boolean grants(Right right, int group, boolean keyB) {
        int condition = (((c1 >> group) & 1) << 2) | (((c2 >> group) & 1) << 1) | ((c3 >> group) & 1);
        char holder = right.keysByCondition.charAt(condition);
        return holder == '*' || holder == (keyB ? 'B' : 'A');
    }
}
