package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.iso15693.IcodeFeatures;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;

/** A simulated ISO 15693 HF tag. Its UID is given as 8 bytes in hex, starting with E0. */
public final class Iso15693Tag extends SimulatedTag {

    /**
     * A password of an ICODE tag. The factory value is 0F0F0F0F for the privacy and destroy passwords, and zero for the
     * others.
     */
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

    /** Creates an NXP ICODE SLIX2 with 80 blocks of 4 bytes, EAS, passwords, page protection and privacy mode. */
    public static Iso15693Tag icode(String uid) {
        return new Iso15693Tag(new Iso15693Chip(Iso15693Chip.Model.ICODE, uid(uid), 80, 4));
    }

    /**
     * Creates a TI Tag-it HF-I Plus with 64 blocks of 4 bytes. Like the real tag, it accepts write and lock commands
     * only if they have the option flag.
     */
    public static Iso15693Tag tagIt(String uid) {
        return new Iso15693Tag(new Iso15693Chip(Iso15693Chip.Model.TAG_IT, uid(uid), 64, 4));
    }

    /** Creates a tag that supports only the standard commands, with 1 to 256 blocks of 1 to 32 bytes. */
    public static Iso15693Tag of(String uid, int blocks, int blockBytes) {
        return new Iso15693Tag(new Iso15693Chip(
                Iso15693Chip.Model.PLAIN,
                uid(uid),
                Bytes.inRange("blocks", blocks, 1, 256),
                Bytes.inRange("blockBytes", blockBytes, 1, 32)));
    }

    /** Writes whole blocks, given in hex, starting at the given block and ignoring locks. */
    public Iso15693Tag memory(int block, String hex) {
        chip.memory().poke(block, Bytes.parse("data", hex));
        return this;
    }

    /** Returns blocks in hex, ignoring read protection. */
    public String memory(int block, int blocks) {
        return Bytes.hex(chip.memory().peek(block, blocks));
    }

    /** Locks a block permanently. */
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

    /** Returns whether the EAS (electronic article surveillance) bit of an ICODE tag is set. */
    public boolean isEasOn() {
        return chip.icode().isEasOn();
    }

    /** Sets a password of an ICODE tag, given as 8 hex digits. */
    public Iso15693Tag password(Password which, String hex) {
        chip.icode().password(IcodeFeatures.Password.valueOf(which.name()), Bytes.parse("password", hex, 4));
        return this;
    }

    /** Returns a password of an ICODE tag in hex. */
    public String password(Password which) {
        return Bytes.hex(chip.icode().password(IcodeFeatures.Password.valueOf(which.name())));
    }

    /** Returns whether an ICODE tag is in privacy mode, in which inventories do not find it. */
    public boolean isPrivate() {
        return chip.icode().isPrivate();
    }

    /** Returns whether an ICODE tag was destroyed. A destroyed tag no longer responds. */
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
