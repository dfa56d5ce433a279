package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.Nullable;

/** A line of the report. Its key names its unit. */
record Figure(String key, Samples samples, @Nullable Target target) {
    record Target(boolean isFloor, double bound) {}

    static Figure of(String key, Samples samples) {
        return new Figure(key, samples, null);
    }

    Figure atLeast(double bound) {
        return new Figure(key, samples, new Target(true, bound));
    }

    Figure atMost(double bound) {
        return new Figure(key, samples, new Target(false, bound));
    }

    boolean missed() {
        return target != null
                && !(target.isFloor ? samples.median() >= target.bound : samples.median() <= target.bound);
    }
}
