package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.util.List;

/** Measures how the presence tracker's cost per read changes when it tracks ten times as many tags. */
final class PresenceBenchmark implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of("presenceCostAtTenfoldTags");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        int tags = harness.settings.presentTags();
        List<SaturationLoad> variants = List.of(
                SaturationLoad.fromMemory(harness, WorkloadSpec.of("presence", WorkloadSpec.Kind.TRACKER, tags)),
                SaturationLoad.fromMemory(
                        harness, WorkloadSpec.of("tenfoldPresence", WorkloadSpec.Kind.TRACKER, 10 * tags)));
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(harness.settings, variants);
        for (SaturationLoad load : variants) {
            load.finish();
        }
        Samples few = Samples.of(results.get(0), result -> 1e9 / result.readsPerSecond());
        Samples many = Samples.of(results.get(1), result -> 1e9 / result.readsPerSecond());
        return List.of(
                Measurement.of("presenceCostAtTenfoldTags", many.dividedBy(few)).atMost(2),
                Measurement.of("presenceNanosPerRead", few),
                Measurement.of("tenfoldPresenceNanosPerRead", many));
    }
}
