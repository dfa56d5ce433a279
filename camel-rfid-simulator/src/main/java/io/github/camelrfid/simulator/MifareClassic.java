package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso14443.MifareClassicChip;

/** A Mifare Classic card: blocks of 16 bytes in sectors, each with two keys and access bits. Key A starts as all FF. */
public final class MifareClassic extends SimulatedTag {

    private final MifareClassicChip chip;

    MifareClassic(MifareClassicChip chip) {
        this.chip = chip;
    }

    /** Makes a card of 64 blocks. The UID is 4, 7 or 10 bytes in hex. */
    public static MifareClassic of1k(String uid) {
        return new MifareClassic(new MifareClassicChip(Iso14443Chip.parseUid(uid), 64));
    }

    /** Makes a card of 256 blocks, whose sectors have 16 blocks from block 128 on. */
    public static MifareClassic of4k(String uid) {
        return new MifareClassic(new MifareClassicChip(Iso14443Chip.parseUid(uid), 256));
    }

    /** Sets a sector's keys, with the access bits 7F0788: either key reads and writes data, and key B changes keys. */
    public MifareClassic keys(int sector, String keyA, String keyB) {
        return keys(sector, keyA, "7F0788", keyB);
    }

    /** Sets a sector's keys, 6 bytes each, and its 3 bytes of access bits. Bits that contradict themselves shut it. */
    public MifareClassic keys(int sector, String keyA, String accessBits, String keyB) {
        chip.setKeys(
                sector,
                Bytes.parse("keyA", keyA, 6),
                Bytes.parse("accessBits", accessBits, 3),
                Bytes.parse("keyB", keyB, 6));
        return this;
    }

    /** Writes whole blocks in hex from this one on, whatever the access bits say. */
    public MifareClassic memory(int block, String hex) {
        chip.memory().poke(block, Bytes.parse("data", hex));
        return this;
    }

    /** Returns blocks in hex, the keys of a trailer too. */
    public String memory(int block, int blocks) {
        return Bytes.hex(chip.memory().peek(block, blocks));
    }

    @Override
    MifareClassicChip chip() {
        return chip;
    }
}
