package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.internal.BlockMemory;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.TagChip;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The state, memory and locks of an ISO 15693 tag. */
public final class Iso15693Chip implements TagChip {

    public enum Model {
        PLAIN,
        ICODE,
        TAG_IT
    }

    public enum State {
        READY,
        SELECTED,
        QUIET
    }

    /** Indicates that the system information contains the DSFID, AFI, memory size and IC reference. */
    private static final int INFO_FLAGS = 0x0F;

    private final Model model;
    private final byte[] uid;
    private final BlockMemory memory;
    private final BitSet locked = new BitSet();
    private final LockableByte afi = new LockableByte();
    private final LockableByte dsfid = new LockableByte();

    /**
     * The state of the NXP ICODE features, such as passwords and privacy mode. It is unused in tags of other models,
     * which reject the ICODE commands.
     */
    private final IcodeFeatures icode = new IcodeFeatures();

    private volatile State state = State.READY;

    public Iso15693Chip(Model model, byte[] uid, int blocks, int blockBytes) {
        this.model = model;
        this.uid = uid;
        this.memory = new BlockMemory(blocks, blockBytes);
    }

    @Override
    public byte[] id() {
        return uid.clone();
    }

    @Override
    public void losePower() {
        state = State.READY;
        icode.forgetPresentedPasswords();
    }

    /**
     * Returns whether the tag responds to an inventory for the given AFI. A zero nibble in that AFI matches any value.
     */
    public boolean answersInventory(int requestedAfi) {
        int mask = ((requestedAfi & 0xF0) == 0 ? 0 : 0xF0) | ((requestedAfi & 0x0F) == 0 ? 0 : 0x0F);
        return state != State.QUIET && !icode.isDestroyed() && !icode.isPrivate() && (afi.get() & mask) == requestedAfi;
    }

    public byte[] read(int block, int count) {
        checkFits(block, count);
        IntStream.range(block, block + count).forEach(icode::checkRead);
        return memory.peek(block, count);
    }

    /** Writes one block at a time, as the reader does. If a block fails, the earlier blocks stay written. */
    public synchronized void write(RequestContext request, int block, byte[] data) {
        int size = memory.blockBytes();
        int count = request.isTagLeaving() ? data.length / size / 2 : data.length / size;
        for (int i = 0; i < count; i++) {
            int target = block + i;
            byte[] content = Bytes.slice(data, i * size, size);
            checkChangeable(target);
            request.commit(() -> memory.poke(target, content));
        }
    }

    public synchronized void lock(RequestContext request, int block, int count) {
        IntStream.range(block, block + count).forEach(this::checkChangeable);
        request.commit(() -> locked.set(block, block + count));
    }

    public synchronized void lock(int block) {
        locked.set(block);
    }

    public synchronized boolean isLocked(int block) {
        return locked.get(block);
    }

    public byte[] securityStatus(int block, int count) {
        checkFits(block, count);
        return Bytes.of(IntStream.range(block, block + count)
                .map(each -> isLocked(each) ? 1 : 0)
                .toArray());
    }

    public byte[] systemInformation(byte[] uidOnWire) {
        int icReference = model == Model.TAG_IT ? 0x8B : 0x01;
        return Bytes.join(
                Bytes.of(INFO_FLAGS),
                uidOnWire,
                Bytes.of(dsfid.get(), afi.get(), memory.blockCount() - 1, memory.blockBytes() - 1, icReference));
    }

    private void checkChangeable(int block) {
        checkFits(block, 1);
        CommandFailedException.throwUnless(!isLocked(block));
        icode.checkWrite(block);
    }

    private void checkFits(int block, int count) {
        CommandFailedException.throwUnless(count > 0 && block + count <= memory.blockCount());
    }

    public Model model() {
        return model;
    }

    public State state() {
        return state;
    }

    public void state(State next) {
        state = next;
    }

    public BlockMemory memory() {
        return memory;
    }

    public LockableByte afi() {
        return afi;
    }

    public LockableByte dsfid() {
        return dsfid;
    }

    public IcodeFeatures icode() {
        return icode;
    }
}
