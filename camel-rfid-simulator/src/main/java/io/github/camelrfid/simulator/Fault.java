package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.FaultRule;
import io.github.camelrfid.simulator.internal.FaultRule.Kind;
import io.github.camelrfid.simulator.internal.FaultRule.Trigger;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A fault to inject into a simulated reader: what goes wrong, and for which requests. By default a fault is triggered
 * once, by the next request. Instances are immutable.
 *
 * <pre>{@code reader.inject(Fault.drop().on(0x22).after(1));}</pre>
 */
public final class Fault {

    private final FaultRule rule;

    private Fault(FaultRule rule) {
        this.rule = rule;
    }

    private static Fault of(Kind kind) {
        return withDuration(kind, Duration.ZERO);
    }

    private static Fault withDuration(Kind kind, Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("The duration of a fault must not be negative, but is " + duration);
        }
        return new Fault(new FaultRule(kind, duration, CommandFailedException.GENERAL_FAILURE, Trigger.NEXT_REQUEST));
    }

    /** The request is lost: the reader neither executes it nor replies. */
    public static Fault ignore() {
        return of(Kind.IGNORE);
    }

    /** The reader executes the command, but the reply is lost. */
    public static Fault drop() {
        return of(Kind.DROP);
    }

    /** The reply is delayed by the given time. Later frames on the same link wait behind it. */
    public static Fault delay(Duration delay) {
        return withDuration(Kind.DELAY, delay);
    }

    /**
     * The reply is withheld until the next request arrives, even if that request comes over a new connection. A serial
     * gateway can behave like this.
     */
    public static Fault late() {
        return of(Kind.LATE);
    }

    /** The reply is sent twice. */
    public static Fault doubled() {
        return of(Kind.DOUBLED);
    }

    /** The reply is sent in up to four pieces, 2 ms apart. */
    public static Fault split() {
        return of(Kind.SPLIT);
    }

    /**
     * One bit in one frame of the reply is flipped, in a position where the frame's checksum detects it. LLRP has no
     * checksum, so for an {@code llrp} reader the bit is flipped in the message's header, which makes the header
     * invalid.
     */
    public static Fault corrupt() {
        return of(Kind.CORRUPT);
    }

    /** The reply's last frame is cut short. An {@code llrp} reader also closes the link after sending it. */
    public static Fault truncate() {
        return of(Kind.TRUNCATE);
    }

    /**
     * A truncated copy of one frame is sent directly before that frame, as when a reader restarts a transmission. No
     * complete frame is missing, so a host should decode exactly the same frames as without the fault. On an
     * {@code llrp} reader, this fault is the same as {@link #truncate}.
     */
    public static Fault cut() {
        return of(Kind.CUT);
    }

    /** Up to 16 random bytes are sent before the reply. */
    public static Fault noise() {
        return of(Kind.NOISE);
    }

    /** The request is lost, and the link stays open but carries no more traffic. A new link works normally. */
    public static Fault silence() {
        return of(Kind.DEAD_LINK);
    }

    /**
     * The reader loses the request. For the given time, it then ignores all requests and sends nothing, on all its
     * links.
     */
    public static Fault silence(Duration duration) {
        return withDuration(Kind.SILENCE, duration);
    }

    /** The reader executes the command, and then closes the link instead of replying. */
    public static Fault disconnect() {
        return of(Kind.DISCONNECT);
    }

    /** The reader executes the command, and then restarts instead of replying, as after a brief power cut. */
    public static Fault restart() {
        return of(Kind.RESTART);
    }

    /** The reader does not execute the command, and replies with the protocol's general failure status. */
    public static Fault refuse() {
        return of(Kind.REFUSE);
    }

    /**
     * The reader does not execute the command, and replies with the given failure status. An {@code rrhf} reader always
     * replies with FFFF, because that protocol has no other failure status.
     */
    public static Fault refuse(int status) {
        return new Fault(new FaultRule(
                Kind.REFUSE, Duration.ZERO, Bytes.inRange("status", status, 1, 0xFF), Trigger.NEXT_REQUEST));
    }

    /**
     * The reader reports success, but the tag or setting stays unchanged. Only a request that changes a tag, a setting
     * or an output triggers this fault.
     */
    public static Fault forgetWrite() {
        return of(Kind.FORGET_WRITE);
    }

    /**
     * The tag leaves the field during the command, and the command fails. A write stores the first half of its data.
     * Only a request that reads or changes a single tag triggers this fault.
     */
    public static Fault tagLeaves() {
        return of(Kind.TAG_LEAVES);
    }

    /** Returns a copy of this fault that applies only to requests with one of the given command codes. */
    public Fault on(int... codes) {
        return with(rule.trigger().on(Arrays.stream(codes).boxed().collect(Collectors.toUnmodifiableSet())));
    }

    /** Returns a copy of this fault that applies when the reader pushes reads, instead of when it answers a request. */
    public Fault onPushes() {
        if (!rule.kind().appliesToPushes()) {
            throw new IllegalArgumentException("The fault " + this + " applies only to requests, not to pushed reads");
        }
        return with(rule.trigger().on(Set.of(FaultRule.PUSH)));
    }

    /** Returns a copy of this fault that skips the given number of matching requests before it is triggered. */
    public Fault after(int requests) {
        return with(rule.trigger().after(Bytes.inRange("requests", requests, 0, Integer.MAX_VALUE)));
    }

    /** Returns a copy of this fault that is triggered the given number of times instead of once. */
    public Fault times(int times) {
        return with(rule.trigger().times(Bytes.inRange("times", times, 1, Integer.MAX_VALUE)));
    }

    /**
     * Returns a copy of this fault that is triggered by every matching request, until {@link
     * SimulatedReader#clearFaults} is called.
     */
    public Fault always() {
        return with(rule.trigger().times(Long.MAX_VALUE));
    }

    /**
     * Returns a copy of this fault that each matching request triggers with the given probability, until the faults are
     * cleared. The same seed and the same sequence of requests produce the same faults.
     */
    public Fault randomly(double probability, long seed) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new IllegalArgumentException("probability must be 0 to 1, not " + probability);
        }
        return with(rule.trigger().randomly(probability, seed));
    }

    private Fault with(Trigger trigger) {
        return new Fault(new FaultRule(rule.kind(), rule.duration(), rule.status(), trigger));
    }

    FaultRule rule() {
        return rule;
    }

    /** Returns the name of the factory method that created this fault, as reported by {@link Request#fault}. */
    @Override
    public String toString() {
        return rule.kind().label();
    }
}
