package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;

/** An HF label of ISO 15693. A UID is 8 bytes in hex, with E0 first. */
public final class Iso15693Tag extends SimulatedTag {

    /** A password of an ICODE label. From the factory, privacy and destroy have 0F0F0F0F, and the others zeros. */
    public enum Password {
        READ,
        WRITE,
        PRIVACY,
        DESTROY,
        EAS_AFI
    }

    private final Iso15693Chip chip;

    Iso15693Tag(Iso15693Chip chip) {
        this.chip = chip;
    }

    /** Makes an NXP ICODE SLIX2: 80 blocks of 4 bytes, with EAS, passwords, page protection and privacy. */
    public static Iso15693Tag icode(String uid) {
        return new Iso15693Tag(new Iso15693Chip(Iso15693Chip.Model.ICODE, uid(uid), 80, 4));
    }

    /** Makes a TI Tag-it HF-I Plus: 64 blocks of 4 bytes. As a real one, it writes and locks only with the option flag. */
    public static Iso15693Tag tagIt(String uid) {
        return new Iso15693Tag(new Iso15693Chip(Iso15693Chip.Model.TAG_IT, uid(uid), 64, 4));
    }

    /** Makes a label that knows the standard commands alone, with 1 to 256 blocks of 1 to 32 bytes. */
    public static Iso15693Tag of(String uid, int blocks, int blockBytes) {
        return new Iso15693Tag(new Iso15693Chip(
                Iso15693Chip.Model.PLAIN,
                uid(uid),
                Bytes.inRange("blocks", blocks, 1, 256),
                Bytes.inRange("blockBytes", blockBytes, 1, 32)));
    }

    /** Writes whole blocks in hex from this one on, whatever the locks say. */
    public Iso15693Tag memory(int block, String hex) {
        chip.memory().poke(block, Bytes.parse("data", hex));
        return this;
    }

    /** Returns blocks in hex, whatever their protection. */
    public String memory(int block, int blocks) {
        return Bytes.hex(chip.memory().peek(block, blocks));
    }

    /** Locks a block for ever. */
    public Iso15693Tag lock(int block) {
        chip.lock(Bytes.inRange("block", block, 0, chip.memory().blockCount() - 1));
        return this;
    }

    /** Returns whether a block is locked. */
    public boolean isLocked(int block) {
        return chip.isLocked(block);
    }

    /** Sets the application family identifier, 0 to 255. */
    public Iso15693Tag afi(int afi) {
        chip.afi().set(Bytes.inRange("afi", afi, 0, 0xFF));
        return this;
    }

    /** Returns the application family identifier. */
    public int afi() {
        return chip.afi().get();
    }

    /** Returns the data storage format identifier. */
    public int dsfid() {
        return chip.dsfid().get();
    }

    /** Returns whether an ICODE label would raise the alarm at a gate. */
    public boolean isEasOn() {
        return chip.icode().isEasOn();
    }

    /** Sets a password of an ICODE label, 8 hex digits. */
    public Iso15693Tag password(Password which, String hex) {
        chip.icode().password(which, Bytes.parse("password", hex, 4));
        return this;
    }

    /** Returns a password of an ICODE label in hex. */
    public String password(Password which) {
        return Bytes.hex(chip.icode().password(which));
    }

    /** Returns whether an ICODE label is in privacy mode, and so is not found. */
    public boolean isPrivate() {
        return chip.icode().isPrivate();
    }

    /** Returns whether an ICODE label was destroyed, and so answers no more. */
    public boolean isDestroyed() {
        return chip.icode().isDestroyed();
    }

    @Override
    Iso15693Chip chip() {
        return chip;
    }

    private static byte[] uid(String hex) {
        byte[] uid = Bytes.parse("uid", hex, 8);
        if (uid[0] != (byte) 0xE0) {
            throw new IllegalArgumentException("uid must begin with E0, but is " + Bytes.hex(uid));
        }
        return uid;
    }
}
