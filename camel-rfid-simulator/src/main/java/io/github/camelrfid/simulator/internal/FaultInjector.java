package io.github.camelrfid.simulator.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The faults armed on one reader. */
public final class FaultInjector {

    /** A fault that strikes now, with the source of its details. */
    record TriggeredFault(FaultRule rule, SplittableRandom random) {}

    private static final class ArmedFault {
        final TriggeredFault fault;
        long requestsToSkip;
        long remainingTimes;

        ArmedFault(FaultRule rule, int place) {
            // Rules that share a seed must not all be due at the same requests.
            fault = new TriggeredFault(
                    rule,
                    new SplittableRandom(new SplittableRandom(rule.trigger().seed()).nextLong() + place));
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

    @Nullable
    TriggeredFault nextFault(int code, boolean change, boolean reachesOneTag) {
        ArmedFault first = null;
        for (ArmedFault each : armed) {
            FaultRule rule = each.fault.rule();
            boolean applies = rule.trigger().matches(code)
                    && (change || rule.kind() != FaultRule.Kind.FORGET_WRITE)
                    && (reachesOneTag || rule.kind() != FaultRule.Kind.TAG_LEAVES);
            if (applies && each.isDue() && first == null) {
                first = each;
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
