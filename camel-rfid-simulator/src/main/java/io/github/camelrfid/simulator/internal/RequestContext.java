package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that is being executed. The firmware reads the parameters from it in order, and adds the replies to it.
 * Every read method throws {@link CommandFailedException} if the parameters are invalid.
 */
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

    /** Reads the next bytes. The command fails if fewer bytes remain. */
    public byte[] readBytes(int length) {
        CommandFailedException.throwUnless(length <= remaining());
        position += length;
        return Bytes.slice(data, position - length, length);
    }

    public int readU8() {
        return Bytes.u8(readBytes(1), 0);
    }

    /** Reads the next byte. The command fails if the value is out of range. */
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

    /** Reads the last parameter. The command fails unless exactly {@code length} bytes remain. */
    public byte[] readLastBytes(int length) {
        CommandFailedException.throwUnless(length == remaining());
        return readRemaining();
    }

    public int readLastU8(int min, int max) {
        CommandFailedException.throwUnless(remaining() == 1);
        return readU8(min, max);
    }

    /** Fails the command if unread parameters remain. */
    public void requireEnd() {
        CommandFailedException.throwUnless(remaining() == 0);
    }

    /** Returns a new context with the unread parameters, so that several tags can each read them. */
    public RequestContext copyRemaining() {
        RequestContext copy = new RequestContext(address, code, action, Bytes.slice(data, position, remaining()));
        copy.setFaultAndTransport(fault, overUsb);
        return copy;
    }

    public boolean isOverUsb() {
        return overUsb;
    }

    /**
     * Returns whether the requested change is applied. It is not if a test has injected the fault that makes the reader
     * acknowledge a change and ignore it.
     */
    public boolean takesEffect() {
        return fault != FaultRule.Kind.FORGET_WRITE;
    }

    /** Applies a change, unless {@link #takesEffect} is false. */
    public void commit(Runnable change) {
        if (takesEffect()) {
            change.run();
        }
    }

    /** Returns whether a test has injected the fault that makes the tag leave the field during this command. */
    public boolean isTagLeaving() {
        return fault == FaultRule.Kind.TAG_LEAVES;
    }

    public void addReply(byte[] frame) {
        replies.add(frame);
    }

    /**
     * Sets how long a real reader would take to reply. The simulator delays the reply by this time only if it runs in
     * real-time mode.
     */
    public void setDuration(Duration time) {
        duration = time;
    }

    public void restartAfterReply() {
        restartRequested = true;
    }

    void setFaultAndTransport(FaultRule.@Nullable Kind triggeredFault, boolean usb) {
        fault = triggeredFault;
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
