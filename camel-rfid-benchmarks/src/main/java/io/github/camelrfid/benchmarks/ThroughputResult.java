package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import java.util.List;

/** The result of one throughput trial. Allocated bytes and CPU time cover the whole JVM under test. */
record ThroughputResult(double readsPerSecond, double bytesPerRead, double cpuNanosPerRead) {
    static ThroughputResult between(ResourceUsage before, ResourceUsage after) {
        return new ThroughputResult(
                after.readsPerSecondSince(before), after.bytesPerReadSince(before), after.cpuNanosPerReadSince(before));
    }

    static Measurement ratio(String key, List<ThroughputResult> candidate, List<ThroughputResult> baseline) {
        return Measurement.of(
                key,
                Samples.of(candidate, ThroughputResult::readsPerSecond)
                        .dividedBy(Samples.of(baseline, ThroughputResult::readsPerSecond)));
    }

    static List<Measurement> measurements(String variant, List<ThroughputResult> trials) {
        return List.of(
                Measurement.of(variant + "ReadsPerSecond", Samples.of(trials, ThroughputResult::readsPerSecond)),
                Measurement.of(variant + "CpuNanosPerRead", Samples.of(trials, ThroughputResult::cpuNanosPerRead)),
                Measurement.of(variant + "BytesPerRead", Samples.of(trials, ThroughputResult::bytesPerRead)));
    }
}
