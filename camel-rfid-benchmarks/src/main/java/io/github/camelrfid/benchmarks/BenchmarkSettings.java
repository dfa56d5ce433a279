package io.github.camelrfid.benchmarks;

import java.time.Duration;
import java.util.List;

/**
 * The duration and size of a benchmark run.
 *
 * @param warmUps the number of initial trials whose results are discarded
 * @param trialDuration the length of a trial; slower or noisier benchmarks use a multiple of it
 * @param burstSize the number of reads that a {@link SaturationLoad} sends at a time
 * @param readers the number of readers in the benchmarks with many readers
 * @param holdDuration the length of the long, uninterrupted run in {@link PushingFleetBenchmark} and
 *     {@link GatewayBenchmark}
 * @param soakSamples how many times {@link SoakBenchmark} measures the resource usage, at intervals of
 *     {@code holdDuration}
 * @param baud the speed of the serial line in {@link DatabaseDrainBenchmark}
 */
record BenchmarkSettings(
        int warmUps,
        int trials,
        Duration trialDuration,
        int burstSize,
        int readers,
        Duration holdDuration,
        int soakSamples,
        int presentTags,
        int baud,
        List<String> jvmOptions) {
    static final BenchmarkSettings FULL = new BenchmarkSettings(
            3,
            7,
            Duration.ofSeconds(2),
            50_000,
            1000,
            Duration.ofMinutes(1),
            60,
            100_000,
            19_200,
            List.of("-XX:+AlwaysPreTouch"));

    /** A short run that only checks that the benchmarks work. Its measurements are meaningless. */
    static final BenchmarkSettings BRIEF = new BenchmarkSettings(
            0,
            1,
            Duration.ofMillis(50),
            500,
            5,
            Duration.ofMillis(200),
            4,
            1000,
            1_000_000,
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));

    /**
     * Returns these settings with twice as many warm-up trials. The JIT compiler needs the extra time if the measured
     * code is large or runs rarely.
     */
    BenchmarkSettings withLongerWarmUp() {
        return withCounts(2 * warmUps, trials);
    }

    /** Limits the run to one warm-up and five trials, for trials that take many seconds each. */
    BenchmarkSettings withFewTrials() {
        return withCounts(Math.min(warmUps, 1), Math.min(trials, 5));
    }

    /** Nearly triples the number of trials, for a benchmark whose results vary widely. A single trial stays single. */
    BenchmarkSettings withMoreTrials() {
        return withCounts(warmUps, 3 * trials - 2);
    }

    private BenchmarkSettings withCounts(int newWarmUps, int newTrials) {
        return new BenchmarkSettings(
                newWarmUps,
                newTrials,
                trialDuration,
                burstSize,
                readers,
                holdDuration,
                soakSamples,
                presentTags,
                baud,
                jvmOptions);
    }
}
