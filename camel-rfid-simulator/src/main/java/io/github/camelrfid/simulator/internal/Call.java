package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request on its way through a reader: its parameters, read in order, and what comes of it. */
public final class Call {

    private final int address;
    private final int code;
    private final int action;
    private final byte[] data;
    private final List<byte[]> replies = new ArrayList<>();
    private int position;
    private FaultRule.@Nullable Kind fault;
    private boolean overUsb;
    private Duration duration = Duration.ZERO;
    private boolean restarts;

    public Call(int address, int code, int action, byte[] data) {
        this.address = address;
        this.code = code;
        this.action = action;
        this.data = data;
    }

    public int address() {
        return address;
    }

    public int code() {
        return code;
    }

    public int action() {
        return action;
    }

    public int remaining() {
        return data.length - position;
    }

    /** Takes the next bytes, and refuses a request that is too short. */
    public byte[] take(int length) {
        Refusal.unless(length <= remaining());
        position += length;
        return Bytes.slice(data, position - length, length);
    }

    public int u8() {
        return Bytes.u8(take(1), 0);
    }

    /** Takes the next byte, and refuses one out of range. */
    public int u8(int min, int max) {
        int value = u8();
        Refusal.unless(value >= min && value <= max);
        return value;
    }

    public boolean flag() {
        return u8(0, 1) == 1;
    }

    public byte[] rest() {
        return take(remaining());
    }

    /** Takes the last bytes, and refuses a request that is too short or too long. */
    public byte[] last(int length) {
        Refusal.unless(length == remaining());
        return rest();
    }

    public int lastU8(int min, int max) {
        Refusal.unless(remaining() == 1);
        return u8(min, max);
    }

    /** Refuses a request that goes on. */
    public void end() {
        Refusal.unless(remaining() == 0);
    }

    /** Returns a call with the parameters not yet taken, so that each of several tags can take them. */
    public Call remainder() {
        Call copy = new Call(address, code, action, Bytes.slice(data, position, remaining()));
        copy.circumstances(fault, overUsb);
        return copy;
    }

    public boolean overUsb() {
        return overUsb;
    }

    /** Tells whether the change asked for is to take effect, and not only to be acknowledged. */
    public boolean takesEffect() {
        return fault != FaultRule.Kind.FORGET_WRITE;
    }

    /** Makes a change, unless the reader is only pretending. */
    public void commit(Runnable change) {
        if (takesEffect()) {
            change.run();
        }
    }

    public boolean tagLeaves() {
        return fault == FaultRule.Kind.TAG_LEAVES;
    }

    public void reply(byte[] frame) {
        replies.add(frame);
    }

    /** Says how long a real reader works on this before it replies. */
    public void lasts(Duration time) {
        duration = time;
    }

    public void restartAfterReply() {
        restarts = true;
    }

    void circumstances(FaultRule.@Nullable Kind struckBy, boolean usb) {
        fault = struckBy;
        overUsb = usb;
    }

    String dataHex() {
        return Bytes.hex(data);
    }

    List<byte[]> replies() {
        return replies;
    }

    Duration duration() {
        return duration;
    }

    boolean restarts() {
        return restarts;
    }
}
