package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso14443.MifareClassicChip;

/**
 * A simulated Mifare Classic card. Its 16-byte blocks are grouped into sectors, and each sector has two keys and access
 * bits. Key A is initially FFFFFFFFFFFF.
 */
public final class MifareClassic extends SimulatedTag {

    private final MifareClassicChip chip;

    MifareClassic(MifareClassicChip chip) {
        this.chip = chip;
    }

    /** Creates a 1K card, which has 64 blocks. The UID is 4, 7 or 10 bytes in hex. */
    public static MifareClassic of1k(String uid) {
        return new MifareClassic(new MifareClassicChip(Iso14443Chip.parseUid(uid), 64));
    }

    /** Creates a 4K card, which has 256 blocks. From block 128, a sector has 16 blocks instead of 4. */
    public static MifareClassic of4k(String uid) {
        return new MifareClassic(new MifareClassicChip(Iso14443Chip.parseUid(uid), 256));
    }

    /**
     * Sets a sector's keys and the access bits 7F0788. With these bits, either key can read and write data, and only
     * key B can change the keys.
     */
    public MifareClassic keys(int sector, String keyA, String keyB) {
        return keys(sector, keyA, "7F0788", keyB);
    }

    /**
     * Sets a sector's keys (6 bytes each) and access bits (3 bytes), all in hex. Inconsistent access bits make the
     * sector inaccessible.
     */
    public MifareClassic keys(int sector, String keyA, String accessBits, String keyB) {
        chip.setKeys(
                sector,
                Bytes.parse("keyA", keyA, 6),
                Bytes.parse("accessBits", accessBits, 3),
                Bytes.parse("keyB", keyB, 6));
        return this;
    }

    /** Writes whole blocks, given in hex, starting at the given block and ignoring the access bits. */
    public MifareClassic memory(int block, String hex) {
        chip.memory().poke(block, Bytes.parse("data", hex));
        return this;
    }

    /** Returns blocks in hex, including the keys in sector trailers. */
    public String memory(int block, int blocks) {
        return Bytes.hex(chip.memory().peek(block, blocks));
    }

    @Override
    MifareClassicChip chip() {
        return chip;
    }
}
