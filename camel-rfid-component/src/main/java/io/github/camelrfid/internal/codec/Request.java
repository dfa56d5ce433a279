package io.github.camelrfid.internal.codec;

import io.github.camelrfid.internal.text.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A command for a reader, together with the properties that are needed to send it safely. A request is immutable: the
 * methods that configure it return a copy.
 */
public final class Request {
    /** A property of a request that decides how it is sent and how its reply is handled. */
    public enum Trait {
        /** The request changes a tag, a setting or an output. If it gets no reply, its outcome is unknown. */
        CHANGING,
        /** The request or its reply holds a password or key, which must not be logged. */
        SECRET,
        /**
         * The request runs an inventory. While another thread waits for the link because of this request, that thread's
         * {@code linkTimeout} does not run.
         */
        INVENTORY,
        /** The reply holds reads that cannot be requested again, so even a late reply is delivered to the consumers. */
        READS_IN_REPLY,
        /**
         * The reply to this request may be queued behind many tag reads that the reader is pushing. Each frame of
         * pushed reads therefore restarts the reply timeout.
         */
        BEHIND_READS,
        /** The request only checks that the reader answers. */
        PROBE
    }

    private final int code;
    private int action;
    private byte[] data;
    private Set<Trait> traits = Set.of();
    private Duration extraWait = Duration.ZERO;
    private int otherReplyAddress = Frame.NONE;
    private int messageId;

    private Request(int code, byte[] data) {
        this.code = code;
        this.data = data;
    }

    /** Creates a request that changes nothing. */
    public static Request of(int code, byte... data) {
        return new Request(code, data);
    }

    private Request copy(Consumer<Request> change) {
        Request copy = new Request(code, data);
        copy.action = action;
        copy.traits = traits;
        copy.extraWait = extraWait;
        copy.otherReplyAddress = otherReplyAddress;
        copy.messageId = messageId;
        change.accept(copy);
        return copy;
    }

    public Request with(Trait trait) {
        Set<Trait> more = EnumSet.of(trait);
        more.addAll(traits);
        return copy(request -> request.traits = more);
    }

    /** Adds {@link Trait#CHANGING}. */
    public Request changing() {
        return with(Trait.CHANGING);
    }

    /** Adds {@link Trait#SECRET}. */
    public Request secret() {
        return with(Trait.SECRET);
    }

    /** Marks the request as an inventory that runs for the given time. The reply timeout is extended by that time. */
    public Request inventory(Duration duration) {
        return with(Trait.INVENTORY).withReadsInReply().withExtraWait(duration);
    }

    /** Adds {@link Trait#READS_IN_REPLY}. */
    public Request withReadsInReply() {
        return with(Trait.READS_IN_REPLY);
    }

    /** Extends the reply timeout of this request by the given time. */
    public Request withExtraWait(Duration duration) {
        return copy(request -> request.extraWait = duration);
    }

    /**
     * Also accepts a reply that comes from the given device address. A request that changes the reader's address needs
     * this.
     */
    public Request alsoAnsweredFrom(int address) {
        return copy(request -> request.otherReplyAddress = address);
    }

    public Request withData(byte[] newData) {
        return copy(request -> request.data = newData);
    }

    /** Returns a copy with the given message id. A request gets a new id each time it is sent. */
    public Request withMessageId(int id) {
        return copy(request -> request.messageId = id);
    }

    /** Sets the byte that some protocols send next to the command code to distinguish get from set. */
    public Request action(int newAction) {
        return copy(request -> request.action = newAction);
    }

    public int action() {
        return action;
    }

    public int code() {
        return code;
    }

    /** Returns the payload itself, which the caller must not modify. */
    public byte[] data() {
        return data;
    }

    /** Returns the request's number on its link, for a protocol that matches replies by message id. */
    public int messageId() {
        return messageId;
    }

    public Duration extraWait() {
        return extraWait;
    }

    public int otherReplyAddress() {
        return otherReplyAddress;
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean hasSameBytesAs(Request other) {
        return code == other.code && action == other.action && Arrays.equals(data, other.data);
    }

    @Override
    public String toString() {
        return "command " + (code > 0xFF ? Hex.ofWord(code) : Hex.ofByte(code));
    }
}
