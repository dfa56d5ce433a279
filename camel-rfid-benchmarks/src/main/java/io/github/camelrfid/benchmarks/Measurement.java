package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.Nullable;

/** A line of the report. Its key names its unit. */
record Measurement(String key, Samples samples, @Nullable Target target) {
    record Target(boolean isMinimum, double bound) {}

    static Measurement of(String key, Samples samples) {
        return new Measurement(key, samples, null);
    }

    Measurement atLeast(double bound) {
        return new Measurement(key, samples, new Target(true, bound));
    }

    Measurement atMost(double bound) {
        return new Measurement(key, samples, new Target(false, bound));
    }

    boolean missesTarget() {
        return target != null
                && !(target.isMinimum ? samples.median() >= target.bound : samples.median() <= target.bound);
    }
}
