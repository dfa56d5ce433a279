package io.github.camelrfid.simulator.internal.iso14443;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.TagChip;
import java.util.Optional;

/**
 * The ISO 14443A behaviour that all cards share: wake-up, the UID cascade, selection and halt. Memory commands fail
 * unless a subclass implements them.
 */
public class Iso14443Chip implements TagChip {

    private enum State {
        IDLE,
        READY,
        SELECTED,
        HALTED
    }

    private static final int CASCADE_TAG = 0x88;
    private static final int SAK_UID_INCOMPLETE = 0x04;
    private static final int SAK_CLASSIC_4K = 0x18;

    private final byte[] uid;
    private final int sak;
    private State state = State.IDLE;
    private int level;

    public Iso14443Chip(byte[] uid, int sak) {
        this.uid = uid;
        this.sak = sak;
    }

    public static byte[] parseUid(String hex) {
        byte[] uid = Bytes.parse("uid", hex);
        if (uid.length != 4 && uid.length != 7 && uid.length != 10) {
            throw new IllegalArgumentException("uid must be 4, 7 or 10 bytes, not " + uid.length);
        }
        return uid;
    }

    @Override
    public final byte[] id() {
        return uid.clone();
    }

    @Override
    public final void losePower() {
        enter(State.IDLE);
    }

    /** Returns the ATQA (answer to request), low byte first as on the air interface. */
    public final byte[] atqa() {
        return Bytes.of((lastLevel() << 6) | (sak == SAK_CLASSIC_4K ? 0x02 : 0x04), 0);
    }

    public final synchronized boolean isHalted() {
        return state == State.HALTED;
    }

    public final synchronized boolean isSelected() {
        return state == State.SELECTED;
    }

    public final void wake() {
        enter(State.READY);
    }

    public final void select() {
        enter(State.SELECTED);
    }

    public final void halt() {
        enter(State.HALTED);
    }

    /** Returns the card to idle, as when another card is selected or a command fails. A halted card stays halted. */
    public final synchronized void deselect() {
        enter(isHalted() ? State.HALTED : State.IDLE);
    }

    /**
     * Returns the four UID bytes that the card sends in one step of its selection. ISO 14443A calls these steps cascade
     * levels, and this method counts them from 0. Returns empty if the card is not at the given level.
     */
    public final synchronized Optional<byte[]> uidPart(int cascadeLevel) {
        if (state != State.READY || level != cascadeLevel) {
            return Optional.empty();
        }
        return Optional.of(
                level == lastLevel()
                        ? Bytes.slice(uid, 3 * level, 4)
                        : Bytes.join(Bytes.of(CASCADE_TAG), Bytes.slice(uid, 3 * level, 3)));
    }

    /** Completes the current cascade level and returns the SAK. The last level selects the card. */
    public final synchronized int completeCascadeLevel() {
        if (level < lastLevel()) {
            level++;
            return SAK_UID_INCOMPLETE;
        }
        select();
        return sak;
    }

    private int lastLevel() {
        return (uid.length - 4) / 3;
    }

    private synchronized void enter(State next) {
        state = next;
        level = 0;
        forgetAuthentication();
    }

    public void authenticate(int block, boolean keyB, byte[] key) {
        throw CommandFailedException.generalFailure();
    }

    public void forgetAuthentication() {}

    /** Reads 16 bytes, starting at the given block or page. */
    public byte[] read(int block) {
        throw CommandFailedException.generalFailure();
    }

    /** Writes to the given block or page. The data always has 16 bytes. */
    public void write(RequestContext request, int block, byte[] data) {
        throw CommandFailedException.generalFailure();
    }
}
