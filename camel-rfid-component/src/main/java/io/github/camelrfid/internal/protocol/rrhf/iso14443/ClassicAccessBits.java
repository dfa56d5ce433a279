package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import io.github.camelrfid.internal.reader.field.BigEndian;
import java.nio.ByteBuffer;
import java.util.Set;

/**
 * The access bits in bytes 6 to 8 of a Mifare Classic sector trailer. They hold the bits C1, C2 and C3 for each of four
 * groups of blocks, and an inverted copy of each bit.
 *
 * @param bits the three bytes, most significant first
 */
record ClassicAccessBits(int bits) {
    static final int TRAILER_OFFSET = 6;
    static final int BYTES = 3;

    static ClassicAccessBits parse(byte[] bytes, int from) {
        return new ClassicAccessBits((int) BigEndian.read(ByteBuffer.wrap(bytes, from, BYTES), BYTES));
    }

    /**
     * Returns whether each bit matches its inverted copy. A card permanently blocks a sector whose access bits are
     * inconsistent.
     */
    boolean isConsistent() {
        return nibble(3) + nibble(4) == 0xF && nibble(0) + nibble(5) == 0xF && nibble(1) + nibble(2) == 0xF;
    }

    boolean isKeyBReadable() {
        return trailerCondition() <= 0b010;
    }

    boolean allowsKeyWrite(boolean byKeyB) {
        return (byKeyB ? Set.of(0b011, 0b100) : Set.of(0b000, 0b001)).contains(trailerCondition());
    }

    boolean allowsAccessBitsWrite(boolean byKeyB) {
        return (byKeyB ? Set.of(0b011, 0b101) : Set.of(0b001)).contains(trailerCondition());
    }

    /**
     * Returns the three access bits (C1, C2 and C3) that apply to the sector trailer itself, as a number from 0 to 7.
     * Each is the top bit of one of the three non-inverted nibbles.
     */
    private int trailerCondition() {
        return (nibble(3) >> 3) << 2 | (nibble(0) >> 3) << 1 | nibble(1) >> 3;
    }

    /**
     * Returns the four bits at the given index, where 0 is the least significant nibble. The indexes 0 to 5 hold C2,
     * C3, inverted C3, C1, inverted C1 and inverted C2.
     */
    private int nibble(int index) {
        return bits >> (4 * index) & 0xF;
    }
}
