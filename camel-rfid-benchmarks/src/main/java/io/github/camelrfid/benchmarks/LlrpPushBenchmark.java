package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares the throughput of pushed {@code llrp} reads and pushed {@code mm} reads into a route that counts them. With
 * both protocols, each read arrives in a message of its own.
 */
final class LlrpPushBenchmark implements Benchmark {

    @Override
    public List<String> keys() {
        return List.of("llrpReadsVsMm");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<SaturationLoad> variants = List.of(
                SaturationLoad.fromLlrpReader(harness, "llrp"),
                SaturationLoad.fromReader(harness, port -> WorkloadSpec.route("mm", WorkloadSpec.rfidPushUri(port))));
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(harness.settings, variants);
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(ThroughputResult.ratio("llrpReadsVsMm", results.get(0), results.get(1))
                .atLeast(0.9));
        for (int i = 0; i < variants.size(); i++) {
            variants.get(i).finish();
            measurements.addAll(
                    ThroughputResult.measurements(variants.get(i).workload.name(), results.get(i)));
        }
        return measurements;
    }
}
