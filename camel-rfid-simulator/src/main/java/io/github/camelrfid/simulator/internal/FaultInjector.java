package io.github.camelrfid.simulator.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Holds the faults injected into one reader, and decides which of them a request triggers. */
public final class FaultInjector {

    /** A triggered fault, with the random source for details such as which bit to corrupt. */
    record TriggeredFault(FaultRule rule, SplittableRandom random) {}

    private static final class ArmedFault {
        final TriggeredFault fault;
        long requestsToSkip;
        long remainingTimes;

        ArmedFault(FaultRule rule, int position) {
            // Add the rule's position to the seed. Otherwise, rules with the same seed would be triggered by the same
            // requests.
            fault = new TriggeredFault(
                    rule,
                    new SplittableRandom(new SplittableRandom(rule.trigger().seed()).nextLong() + position));
            requestsToSkip = rule.trigger().skip();
            remainingTimes = rule.trigger().times();
        }

        boolean isDue() {
            return requestsToSkip-- <= 0
                    && fault.random().nextDouble() < fault.rule().trigger().probability();
        }
    }

    private final List<ArmedFault> armed = new ArrayList<>();
    private long triggeredCount;

    public void arm(FaultRule rule) {
        armed.add(new ArmedFault(rule, armed.size()));
    }

    public void clear() {
        armed.clear();
    }

    public long triggeredCount() {
        return triggeredCount;
    }

    /**
     * Returns the fault that this request triggers, or null. If several faults are due, the one that was added first is
     * returned. A fault can be set to skip a number of matching requests ({@code after}). This request counts towards
     * that number for every fault that it matches, not only for the returned one.
     */
    @Nullable
    TriggeredFault nextFault(int code, boolean change, boolean accessesOneTag) {
        ArmedFault first = null;
        for (ArmedFault candidate : armed) {
            FaultRule rule = candidate.fault.rule();
            boolean applies = rule.trigger().matches(code)
                    && (change || rule.kind() != FaultRule.Kind.FORGET_WRITE)
                    && (accessesOneTag || rule.kind() != FaultRule.Kind.TAG_LEAVES);
            if (applies && candidate.isDue() && first == null) {
                first = candidate;
            }
        }
        if (first == null) {
            return null;
        }
        if (--first.remainingTimes == 0) {
            armed.remove(first);
        }
        triggeredCount++;
        return first.fault;
    }
}
