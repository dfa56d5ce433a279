package io.github.camelrfid.benchmarks;

import java.time.Duration;
import java.util.List;

/**
 * How long and how large a run is.
 *
 * @param warmUps trials of each side that do not count
 * @param trialDuration a trial's length; those of slower or noisier benchmarks take a multiple
 * @param burstSize the reads that a flooding reader writes at a time
 * @param holdDuration how long the fleet is held without a break
 * @param baud the speed of the line that a database is drained over
 */
record RunProfile(
        int warmUps,
        int trials,
        Duration trialDuration,
        int burstSize,
        int readers,
        Duration holdDuration,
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
            100_000,
            19_200,
            List.of("-XX:+AlwaysPreTouch"));

    /** Shows that all works. Its figures mean nothing. */
    static final RunProfile BRIEF = new RunProfile(
            0,
            1,
            Duration.ofMillis(50),
            500,
            5,
            Duration.ofMillis(200),
            1000,
            1_000_000,
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));

    /** For sides that have much code to compile, or run it seldom. */
    RunProfile withLongerWarmUp() {
        return new RunProfile(
                2 * warmUps, trials, trialDuration, burstSize, readers, holdDuration, presentTags, baud, jvmOptions);
    }

    /** For trials that take many seconds each. */
    RunProfile withFewTrials() {
        return new RunProfile(
                Math.min(warmUps, 1),
                Math.min(trials, 5),
                trialDuration,
                burstSize,
                readers,
                holdDuration,
                presentTags,
                baud,
                jvmOptions);
    }
}
