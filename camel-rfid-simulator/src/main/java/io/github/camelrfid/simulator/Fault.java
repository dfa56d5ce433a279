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
 * A way for a reader to misbehave, and when: by default once, at the next request. Immutable.
 *
 * <pre>{@code reader.inject(Fault.drop().on(0x22).after(1));}</pre>
 */
public final class Fault {

    private final FaultRule rule;

    private Fault(FaultRule rule) {
        this.rule = rule;
    }

    private static Fault of(Kind kind) {
        return lasting(kind, Duration.ZERO);
    }

    private static Fault lasting(Kind kind, Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("A fault cannot last " + duration);
        }
        return new Fault(new FaultRule(kind, duration, CommandFailedException.GENERAL_FAILURE, Trigger.NEXT_REQUEST));
    }

    /** The request is lost: nothing is done and nothing answered. */
    public static Fault ignore() {
        return of(Kind.IGNORE);
    }

    /** The command is carried out, and its reply is lost. */
    public static Fault drop() {
        return of(Kind.DROP);
    }

    /** The reply, and all that follows it, comes this much later. */
    public static Fault delay(Duration delay) {
        return lasting(Kind.DELAY, delay);
    }

    /** The reply is held until the next request comes, also on a new link, as a serial gateway can do. */
    public static Fault late() {
        return of(Kind.LATE);
    }

    /** The reply comes twice. */
    public static Fault doubled() {
        return of(Kind.DOUBLED);
    }

    /** The reply comes in up to four pieces, 2 ms apart. */
    public static Fault split() {
        return of(Kind.SPLIT);
    }

    /** One bit of one frame of the reply is wrong, in a way that the frame's checksum shows. */
    public static Fault corrupt() {
        return of(Kind.CORRUPT);
    }

    /** The last frame of the reply lacks its end. */
    public static Fault truncate() {
        return of(Kind.TRUNCATE);
    }

    /**
     * A cut copy of one frame comes directly before that frame, as when a reader starts a transmission again. No whole frame
     * is missing, so a host should find exactly what it finds without the fault.
     */
    public static Fault cut() {
        return of(Kind.CUT);
    }

    /** Up to 16 random bytes come before the reply. */
    public static Fault noise() {
        return of(Kind.NOISE);
    }

    /** The request is lost, and the link stays open but dead. A new link works. */
    public static Fault silence() {
        return of(Kind.DEAD_LINK);
    }

    /** The request is lost, and for this long the reader hears and says nothing on any link. */
    public static Fault silence(Duration duration) {
        return lasting(Kind.SILENCE, duration);
    }

    /** The command is carried out, and the link ends in place of the reply. */
    public static Fault disconnect() {
        return of(Kind.DISCONNECT);
    }

    /** The command is carried out, and the reader loses power for an instant in place of the reply. */
    public static Fault restart() {
        return of(Kind.RESTART);
    }

    /** Nothing is done, and the reply is the family's general failure. */
    public static Fault refuse() {
        return of(Kind.REFUSE);
    }

    /** Nothing is done, and the reply is a failure with this status byte. {@code rrhf} always says FFFF. */
    public static Fault refuse(int status) {
        return new Fault(new FaultRule(
                Kind.REFUSE, Duration.ZERO, Bytes.inRange("status", status, 1, 0xFF), Trigger.NEXT_REQUEST));
    }

    /** Success is reported, and the tag or setting stays as it was. Strikes only a request that is a change. */
    public static Fault forgetWrite() {
        return of(Kind.FORGET_WRITE);
    }

    /**
     * The tag leaves the field during the command, which fails; of a write, the first half is done. Strikes only a
     * request that reads or changes one tag.
     */
    public static Fault tagLeaves() {
        return of(Kind.TAG_LEAVES);
    }

    /** Strikes only requests with one of these command codes. */
    public Fault on(int... codes) {
        return with(rule.trigger().on(Arrays.stream(codes).boxed().collect(Collectors.toUnmodifiableSet())));
    }

    /** Strikes rounds of pushed reads in place of requests. */
    public Fault onPushes() {
        if (!rule.kind().appliesToPushes()) {
            throw new IllegalArgumentException("The fault " + this + " needs a request to strike");
        }
        return with(rule.trigger().on(Set.of(FaultRule.PUSH)));
    }

    /** Lets this many of the requests that it could strike pass first. */
    public Fault after(int requests) {
        return with(rule.trigger().after(Bytes.inRange("requests", requests, 0, Integer.MAX_VALUE)));
    }

    /** Strikes this many times in place of once. */
    public Fault times(int times) {
        return with(rule.trigger().times(Bytes.inRange("times", times, 1, Integer.MAX_VALUE)));
    }

    /** Strikes until {@link SimulatedReader#clearFaults}. */
    public Fault always() {
        return with(rule.trigger().times(Long.MAX_VALUE));
    }

    /** Strikes with this probability until cleared. One seed and one series of requests give the same faults. */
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

    /** Returns the name of the method that made this fault, as {@link Request#fault} gives it. */
    @Override
    public String toString() {
        return rule.kind().label();
    }
}
