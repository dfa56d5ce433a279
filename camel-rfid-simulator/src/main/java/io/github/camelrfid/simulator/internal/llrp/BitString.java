package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A sequence of bits, starting at the top bit of the first byte. */
@SuppressWarnings("ArrayRecordComponent") // The array is never changed, and equals compares its content.
record BitString(int length, byte[] bytes) {

    static BitString ones(int length) {
        byte[] bytes = new byte[(length + 7) / 8];
        Arrays.fill(bytes, (byte) 0xFF);
        return new BitString(length, bytes);
    }

    /**
     * Returns whether a tag's memory bank contains this bit string at the given bit address. Only the positions at
     * which the mask has a 1 are compared.
     */
    boolean isIn(Gen2Chip chip, Gen2Chip.Bank bank, int address, BitString mask) {
        byte[] memory = chip.peek(bank, 0, chip.wordCount(bank));
        return mask.length == 0
                || (address + mask.length <= memory.length * Byte.SIZE
                        && IntStream.range(0, mask.length)
                                .allMatch(at -> !bit(mask.bytes, at) || bit(bytes, at) == bit(memory, address + at)));
    }

    private static boolean bit(byte[] bytes, int at) {
        return (bytes[at / 8] & (0x80 >> (at % 8))) != 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BitString bits && length == bits.length && Arrays.equals(bytes, bits.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
