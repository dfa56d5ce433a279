package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.internal.Blocks;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Chip;
import io.github.camelrfid.simulator.internal.Refusal;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The states, blocks and locks of an ISO 15693 label. */
public final class LabelChip implements Chip {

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

    /** DSFID, AFI, memory size and IC reference all follow. */
    private static final int INFO_FLAGS = 0x0F;

    private final Model model;
    private final byte[] uid;
    private final Blocks memory;
    private final BitSet locked = new BitSet();
    private final Register afi = new Register();
    private final Register dsfid = new Register();

    /** Guards nothing until an ICODE command has reached it, which happens on that model alone. */
    private final Icode icode = new Icode();

    private volatile State state = State.READY;

    public LabelChip(Model model, byte[] uid, int blocks, int blockBytes) {
        this.model = model;
        this.uid = uid;
        this.memory = new Blocks(blocks, blockBytes);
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

    /** Tells whether the label answers an inventory for this AFI, in which a half of zero fits any. */
    public boolean answersInventory(int wanted) {
        int mask = ((wanted & 0xF0) == 0 ? 0 : 0xF0) | ((wanted & 0x0F) == 0 ? 0 : 0x0F);
        return state != State.QUIET && !icode.destroyed() && !icode.isPrivate() && (afi.get() & mask) == wanted;
    }

    public byte[] read(int block, int count) {
        checkFits(block, count);
        IntStream.range(block, block + count).forEach(icode::checkRead);
        return memory.peek(block, count);
    }

    /** Writes block by block, as the reader does: a failure leaves those before it written. */
    public synchronized void write(Call call, int block, byte[] data) {
        int size = memory.blockBytes();
        int count = call.tagLeaves() ? data.length / size / 2 : data.length / size;
        for (int i = 0; i < count; i++) {
            int target = block + i;
            byte[] content = Bytes.slice(data, i * size, size);
            checkChangeable(target);
            call.commit(() -> memory.poke(target, content));
        }
    }

    public synchronized void lock(Call call, int block, int count) {
        IntStream.range(block, block + count).forEach(this::checkChangeable);
        call.commit(() -> locked.set(block, block + count));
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
                Bytes.of(dsfid.get(), afi.get(), memory.blocks() - 1, memory.blockBytes() - 1, icReference));
    }

    private void checkChangeable(int block) {
        checkFits(block, 1);
        Refusal.unless(!isLocked(block));
        icode.checkWrite(block);
    }

    private void checkFits(int block, int count) {
        Refusal.unless(count > 0 && block + count <= memory.blocks());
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

    public Blocks memory() {
        return memory;
    }

    public Register afi() {
        return afi;
    }

    public Register dsfid() {
        return dsfid;
    }

    public Icode icode() {
        return icode;
    }
}
