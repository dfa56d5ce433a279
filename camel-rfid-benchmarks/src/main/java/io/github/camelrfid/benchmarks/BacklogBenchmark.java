package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec.Output;
import java.util.List;

/**
 * Measures the reads per second of a route that stores every read in three {@code rfid-spool} endpoints (queues on
 * disk), in a 256 MB heap. A read is counted when all three endpoints have delivered it.
 */
final class BacklogBenchmark implements Benchmark {
    private static final String NAME = "threeBacklogs";
    private static final int HEAP_MEGABYTES = 256;
    private static final int TAGS = 10_000;

    @Override
    public List<String> keys() {
        return List.of(NAME + "ReadsPerSecond");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        String directory = harness.createScratchDirectory().toString();
        SaturationLoad load = SaturationLoad.fromReader(
                harness,
                harness.settings.burstSize(),
                TAGS,
                HEAP_MEGABYTES,
                port -> WorkloadSpec.route(NAME, WorkloadSpec.rfidPushUri(port) + WorkloadSpec.BATCHED)
                        .into(Output.BACKLOGS, directory));
        List<ThroughputResult> results = BenchmarkHarness.repeat(harness.settings, load);
        load.finish();
        return ThroughputResult.measurements(NAME, results).stream()
                .map(measurement -> keys().contains(measurement.key()) ? measurement.atLeast(20_000) : measurement)
                .toList();
    }
}
