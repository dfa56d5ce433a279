package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.Nullable;

/**
 * One row of the benchmark report: the result's name ({@code key}), its value in each trial, and an optional limit that
 * the median should meet ({@code target}). If the value has a unit, the name includes it.
 */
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
