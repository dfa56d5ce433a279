package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import java.util.List;

/** The presence tracker alone, with few tags and with ten times as many. */
final class PresenceBenchmark implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of("presenceCostAtTenfoldTags");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        int tags = harness.profile.presentTags();
        List<SaturationLoad> sides = List.of(
                SaturationLoad.fromMemory(harness, WorkloadSpec.of("presence", WorkloadSpec.Kind.TRACKER, tags)),
                SaturationLoad.fromMemory(
                        harness, WorkloadSpec.of("tenfoldPresence", WorkloadSpec.Kind.TRACKER, 10 * tags)));
        List<List<ThroughputResult>> paces = BenchmarkHarness.interleave(harness.profile, sides);
        for (SaturationLoad load : sides) {
            load.finish();
        }
        Samples few = Samples.of(paces.get(0), result -> 1e9 / result.readsPerSecond());
        Samples many = Samples.of(paces.get(1), result -> 1e9 / result.readsPerSecond());
        return List.of(
                Measurement.of("presenceCostAtTenfoldTags", many.dividedBy(few)).atMost(2),
                Measurement.of("presenceNanosPerRead", few),
                Measurement.of("tenfoldPresenceNanosPerRead", many));
    }
}
