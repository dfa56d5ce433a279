package io.github.camelrfid.benchmarks;

import java.time.Duration;
import java.util.List;

/**
 * How long and how large a run is.
 *
 * @param warmUps trials of each side that do not count
 * @param trial a trial's length; those of slower or noisier benchmarks take a multiple
 * @param burst the reads that a flooding reader writes at a time
 * @param hold how long the fleet is held without a break
 * @param baud the speed of the line that a database is drained over
 */
record Effort(
        int warmUps,
        int trials,
        Duration trial,
        int burst,
        int readers,
        Duration hold,
        int presentTags,
        int baud,
        List<String> jvmOptions) {
    static final Effort FULL = new Effort(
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
    static final Effort BRIEF = new Effort(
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
    Effort withLongerWarmUp() {
        return new Effort(2 * warmUps, trials, trial, burst, readers, hold, presentTags, baud, jvmOptions);
    }

    /** For trials that take many seconds each. */
    Effort withFewTrials() {
        return new Effort(
                Math.min(warmUps, 1), Math.min(trials, 5), trial, burst, readers, hold, presentTags, baud, jvmOptions);
    }
}
