package io.github.camelrfid.benchmarks;

import java.time.Duration;
import java.util.List;

/**
 * The duration and size of a benchmark run.
 *
 * @param warmUps the number of trials of each contender that are discarded
 * @param trialDuration the length of a trial; slower or noisier benchmarks use a multiple of it
 * @param burstSize the number of reads that a {@link SaturationLoad} sends at a time
 * @param readers the number of readers in the fleet benchmarks
 * @param holdDuration how long the pushing fleet must run without interruption
 * @param soakSamples the number of samples in the soak, which are {@code holdDuration} apart
 * @param baud the speed of the serial line in the database benchmark
 */
record RunProfile(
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
    static final RunProfile FULL = new RunProfile(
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
    static final RunProfile BRIEF = new RunProfile(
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
     * Doubles the warm-up, for code under test that the JIT compiler cannot finish compiling in the normal warm-up,
     * because the code is large or runs rarely.
     */
    RunProfile withLongerWarmUp() {
        return new RunProfile(
                2 * warmUps,
                trials,
                trialDuration,
                burstSize,
                readers,
                holdDuration,
                soakSamples,
                presentTags,
                baud,
                jvmOptions);
    }

    /** Limits the run to one warm-up and five trials, for trials that take many seconds each. */
    RunProfile withFewTrials() {
        return new RunProfile(
                Math.min(warmUps, 1),
                Math.min(trials, 5),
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
