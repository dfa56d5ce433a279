package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.ResourceUsage;
import java.util.List;

/** What a trial of throughput measures. CPU time is that of the gateway's whole process. */
record ThroughputResult(double readsPerSecond, double bytesPerRead, double cpuNanosPerRead) {
    static ThroughputResult between(ResourceUsage before, ResourceUsage after) {
        return new ThroughputResult(
                after.readsPerSecondSince(before), after.bytesPerReadSince(before), after.cpuNanosPerReadSince(before));
    }

    static Measurement ratio(String key, List<ThroughputResult> ours, List<ThroughputResult> baseline) {
        return Measurement.of(
                key,
                Samples.of(ours, ThroughputResult::readsPerSecond)
                        .dividedBy(Samples.of(baseline, ThroughputResult::readsPerSecond)));
    }

    static List<Measurement> measurements(String side, List<ThroughputResult> trials) {
        return List.of(
                Measurement.of(side + "ReadsPerSecond", Samples.of(trials, ThroughputResult::readsPerSecond)),
                Measurement.of(side + "CpuNanosPerRead", Samples.of(trials, ThroughputResult::cpuNanosPerRead)),
                Measurement.of(side + "BytesPerRead", Samples.of(trials, ThroughputResult::bytesPerRead)));
    }
}
