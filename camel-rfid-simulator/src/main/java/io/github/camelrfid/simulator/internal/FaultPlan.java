package io.github.camelrfid.simulator.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The faults armed on one reader. */
public final class FaultPlan {

    /** A fault that strikes now, with the source of its details. */
    record Strike(FaultRule rule, SplittableRandom random) {}

    private static final class Armed {
        final Strike strike;
        long toSkip;
        long left;

        Armed(FaultRule rule, int place) {
            // Rules that share a seed must not all be due at the same requests.
            strike = new Strike(
                    rule,
                    new SplittableRandom(new SplittableRandom(rule.trigger().seed()).nextLong() + place));
            toSkip = rule.trigger().skip();
            left = rule.trigger().times();
        }

        boolean due() {
            return toSkip-- <= 0
                    && strike.random().nextDouble() < strike.rule().trigger().probability();
        }
    }

    private final List<Armed> armed = new ArrayList<>();
    private long struck;

    public void arm(FaultRule rule) {
        armed.add(new Armed(rule, armed.size()));
    }

    public void clear() {
        armed.clear();
    }

    public long struck() {
        return struck;
    }

    @Nullable
    Strike draw(int code, boolean change, boolean reachesOneTag) {
        Armed first = null;
        for (Armed each : armed) {
            FaultRule rule = each.strike.rule();
            boolean applies = rule.trigger().covers(code)
                    && (change || rule.kind() != FaultRule.Kind.FORGET_WRITE)
                    && (reachesOneTag || rule.kind() != FaultRule.Kind.TAG_LEAVES);
            if (applies && each.due() && first == null) {
                first = each;
            }
        }
        if (first == null) {
            return null;
        }
        if (--first.left == 0) {
            armed.remove(first);
        }
        struck++;
        return first.strike;
    }
}
