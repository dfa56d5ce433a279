package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;

/** A simulated EPC Gen2 UHF tag, with four banks of 16-bit words, two passwords, locks and the kill function. */
public final class Gen2Tag extends SimulatedTag {

    /** A memory bank. */
    public enum Bank {
        /** Holds the kill password in words 0 and 1, and the access password in words 2 and 3. */
        RESERVED,
        /** Holds the CRC in word 0, the PC in word 1, and the EPC from word 2. */
        EPC,
        /** Holds the chip's identifier, which is permanently locked in the factory. */
        TID,
        /** Holds application data. The default size is 256 words. */
        USER
    }

    /** A lockable area. A lock protects a bank against writing, and a password against both reading and writing. */
    public enum Area {
        KILL_PASSWORD,
        ACCESS_PASSWORD,
        EPC,
        TID,
        USER
    }

    /** The lock state of an {@link Area}. */
    public enum Lock {
        OPEN,
        OPEN_FOR_EVER,
        /** The area is accessible only with the access password. */
        LOCKED,
        LOCKED_FOR_EVER
    }

    private final Gen2Chip chip;

    Gen2Tag(Gen2Chip chip) {
        this.chip = chip;
    }

    /**
     * Creates an unlocked tag without passwords. Readers report the tag on antenna 1 at -55 dBm.
     *
     * @param epc the EPC in hex, 0 to 31 whole words
     */
    public static Gen2Tag of(String epc) {
        return new Gen2Tag(new Gen2Chip(words("epc", epc)));
    }

    /** Sets the number of the antenna that reads the tag, 0 to 255. */
    public Gen2Tag antenna(int antenna) {
        chip.antenna(Bytes.inRange("antenna", antenna, 0, 0xFF));
        return this;
    }

    /** Sets the signal strength that readers report for the tag. */
    public Gen2Tag rssiDbm(int rssiDbm) {
        chip.rssiDbm(Bytes.inRange("rssiDbm", rssiDbm, Byte.MIN_VALUE, Byte.MAX_VALUE));
        return this;
    }

    /** Sets the low 11 bits of the PC word. For example, 0x400 changes the PC 3000 to 3400. */
    public Gen2Tag pcFlags(int flags) {
        chip.setPcFlags(Bytes.inRange("flags", flags, 0, 0x7FF));
        return this;
    }

    /**
     * Sets the XPC words that the tag sends between its PC and its EPC. The PC that the tag sends then has its XPC
     * indicator (XI) bit set, and its length field counts the XPC words too. The PC in the tag's memory does not
     * change.
     *
     * @param hex no words, one word, or two words of which the first has its top bit (XEB) set
     */
    public Gen2Tag xpc(String hex) {
        chip.xpc(words("xpc", hex));
        return this;
    }

    /** Returns the stored PC word in hex. */
    public String pc() {
        return memory(Bank.EPC, 1, 1);
    }

    /** Makes the tag report a wrong CRC. */
    public Gen2Tag wrongCrc() {
        chip.reportWrongCrc();
        return this;
    }

    /** Sets the access password, 8 hex digits. */
    public Gen2Tag accessPassword(String hex) {
        chip.poke(Gen2Chip.Bank.RESERVED, 2, Bytes.parse("accessPassword", hex, 4));
        return this;
    }

    /** Sets the kill password, 8 hex digits. */
    public Gen2Tag killPassword(String hex) {
        chip.poke(Gen2Chip.Bank.RESERVED, 0, Bytes.parse("killPassword", hex, 4));
        return this;
    }

    /**
     * Sets the size of a bank in words. The size of the EPC bank includes the CRC and PC words. The reserved bank
     * cannot be resized.
     */
    public Gen2Tag size(Bank bank, int words) {
        chip.resize(toChipBank(bank), words);
        return this;
    }

    /** Writes hex data to a bank, starting at the given word and ignoring locks. */
    public Gen2Tag memory(Bank bank, int word, String hex) {
        chip.poke(toChipBank(bank), word, words("data", hex));
        return this;
    }

    /** Returns words of a bank in hex, ignoring locks. */
    public String memory(Bank bank, int word, int words) {
        return Bytes.hex(chip.peek(toChipBank(bank), word, words));
    }

    /** Returns a whole bank in hex. */
    public String memory(Bank bank) {
        return memory(bank, 0, chip.wordCount(toChipBank(bank)));
    }

    /** Sets the lock state of an area, even if its current state is permanent. */
    public Gen2Tag lock(Area area, Lock lock) {
        chip.lockState(Gen2Chip.Area.valueOf(area.name()), Gen2Chip.Lock.valueOf(lock.name()));
        return this;
    }

    /** Returns the lock state of an area. */
    public Lock lock(Area area) {
        return Lock.valueOf(chip.lockState(Gen2Chip.Area.valueOf(area.name())).name());
    }

    /** Returns whether the tag was killed. A killed tag no longer responds. */
    public boolean isKilled() {
        return chip.isKilled();
    }

    /**
     * Returns whether an {@code mm} reader has run the operation {@code markTag} (command 2A, which the vendor calls
     * encrypting) on this tag.
     */
    public boolean isMarked() {
        return chip.isMarked();
    }

    @Override
    Gen2Chip chip() {
        return chip;
    }

    private static Gen2Chip.Bank toChipBank(Bank bank) {
        return Gen2Chip.Bank.valueOf(bank.name());
    }

    private static byte[] words(String name, String hex) {
        byte[] bytes = Bytes.parse(name, hex);
        if (bytes.length % 2 != 0) {
            throw new IllegalArgumentException(name + " must be whole words, of 4 hex digits each");
        }
        return bytes;
    }
}
