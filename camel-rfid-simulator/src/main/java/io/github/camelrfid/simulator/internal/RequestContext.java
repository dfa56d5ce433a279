package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request on its way through a reader: its parameters, read in order, and what comes of it. */
public final class RequestContext {

    private final int address;
    private final int code;
    private final int action;
    private final byte[] data;
    private final List<byte[]> replies = new ArrayList<>();
    private int position;
    private FaultRule.@Nullable Kind fault;
    private boolean overUsb;
    private Duration duration = Duration.ZERO;
    private boolean restartRequested;

    public RequestContext(int address, int code, int action, byte[] data) {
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
    public byte[] readBytes(int length) {
        CommandFailedException.throwUnless(length <= remaining());
        position += length;
        return Bytes.slice(data, position - length, length);
    }

    public int readU8() {
        return Bytes.u8(readBytes(1), 0);
    }

    /** Takes the next byte, and refuses one out of range. */
    public int readU8(int min, int max) {
        int value = readU8();
        CommandFailedException.throwUnless(value >= min && value <= max);
        return value;
    }

    public boolean readFlag() {
        return readU8(0, 1) == 1;
    }

    public byte[] readRemaining() {
        return readBytes(remaining());
    }

    /** Takes the last bytes, and refuses a request that is too short or too long. */
    public byte[] readLastBytes(int length) {
        CommandFailedException.throwUnless(length == remaining());
        return readRemaining();
    }

    public int readLastU8(int min, int max) {
        CommandFailedException.throwUnless(remaining() == 1);
        return readU8(min, max);
    }

    /** Refuses a request that goes on. */
    public void requireEnd() {
        CommandFailedException.throwUnless(remaining() == 0);
    }

    /** Returns a call with the parameters not yet taken, so that each of several tags can take them. */
    public RequestContext copyRemaining() {
        RequestContext copy = new RequestContext(address, code, action, Bytes.slice(data, position, remaining()));
        copy.setFaultAndTransport(fault, overUsb);
        return copy;
    }

    public boolean isOverUsb() {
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

    public boolean isTagLeaving() {
        return fault == FaultRule.Kind.TAG_LEAVES;
    }

    public void addReply(byte[] frame) {
        replies.add(frame);
    }

    /** Says how long a real reader works on this before it replies. */
    public void setDuration(Duration time) {
        duration = time;
    }

    public void restartAfterReply() {
        restartRequested = true;
    }

    void setFaultAndTransport(FaultRule.@Nullable Kind struckBy, boolean usb) {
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

    boolean isRestartRequested() {
        return restartRequested;
    }
}
