package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Usage;
import java.util.List;

/** What a trial of throughput measures. CPU time is that of the gateway's whole process. */
record Pace(double readsPerSecond, double bytesPerRead, double cpuNanosPerRead) {
    static Pace between(Usage before, Usage after) {
        return new Pace(
                after.readsPerSecondSince(before), after.bytesPerReadSince(before), after.cpuNanosPerReadSince(before));
    }

    static Figure ratio(String key, List<Pace> ours, List<Pace> baseline) {
        return Figure.of(key, Samples.of(ours, Pace::readsPerSecond).over(Samples.of(baseline, Pace::readsPerSecond)));
    }

    static List<Figure> figures(String side, List<Pace> trials) {
        return List.of(
                Figure.of(side + "ReadsPerSecond", Samples.of(trials, Pace::readsPerSecond)),
                Figure.of(side + "CpuNanosPerRead", Samples.of(trials, Pace::cpuNanosPerRead)),
                Figure.of(side + "BytesPerRead", Samples.of(trials, Pace::bytesPerRead)));
    }
}
