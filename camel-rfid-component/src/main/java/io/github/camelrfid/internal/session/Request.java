package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.text.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** A command for a reader, with what the session must know to send it safely. Its methods return changed copies. */
public final class Request {

    enum Trait {
        CHANGING,
        SECRET,
        INVENTORY,
        YIELDS_READS
    }

    private final int code;
    private final int action;
    private final byte[] data;
    private final Set<Trait> traits;
    private final Duration extraWait;
    private final int alsoFrom;

    private Request(int code, int action, byte[] data, Set<Trait> traits, Duration extraWait, int alsoFrom) {
        this.code = code;
        this.action = action;
        this.data = data;
        this.traits = traits;
        this.extraWait = extraWait;
        this.alsoFrom = alsoFrom;
    }

    /** A request that changes nothing. */
    public static Request of(int code, byte... data) {
        return new Request(code, 0, data, Set.of(), Duration.ZERO, Frame.NONE);
    }

    /** With the byte that some protocols put beside the code to tell get from set. */
    public Request action(int newAction) {
        return new Request(code, newAction, data, traits, extraWait, alsoFrom);
    }

    public int action() {
        return action;
    }

    /** It changes a tag, a setting or an output: from when it is sent, silence means an unknown outcome. */
    public Request changing() {
        return with(Trait.CHANGING);
    }

    /** It, or its reply, holds a password or key: neither is traced. */
    public Request secret() {
        return with(Trait.SECRET);
    }

    /** It is an inventory, which takes so long on top of the timeout, and which others wait for. */
    public Request inventory(Duration duration) {
        return with(Trait.INVENTORY).yieldingReads().waiting(duration);
    }

    /** The tags in its reply exist nowhere else, so a reply that comes too late is passed on as pushed reads. */
    public Request yieldingReads() {
        return with(Trait.YIELDS_READS);
    }

    /** The reader needs so long on top of the timeout. */
    public Request waiting(Duration duration) {
        return new Request(code, action, data, traits, duration, alsoFrom);
    }

    /** It gives the reader a new address, from which the reply may come. */
    public Request answeredFrom(int address) {
        return new Request(code, action, data, traits, extraWait, address);
    }

    /** With other data, such as its own behind the address of a tag. */
    public Request withData(byte[] newData) {
        return new Request(code, action, newData, traits, extraWait, alsoFrom);
    }

    public int code() {
        return code;
    }

    /** Not a copy. */
    public byte[] data() {
        return data;
    }

    boolean sameBytesAs(Request other) {
        return code == other.code && action == other.action && Arrays.equals(data, other.data);
    }

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    Duration extraWait() {
        return extraWait;
    }

    int alsoFrom() {
        return alsoFrom;
    }

    private Request with(Trait trait) {
        Set<Trait> more = EnumSet.of(trait);
        more.addAll(traits);
        return new Request(code, action, data, more, extraWait, alsoFrom);
    }

    @Override
    public String toString() {
        return "command " + (code > 0xFF ? Hex.ofWord(code) : Hex.ofByte(code));
    }
}
