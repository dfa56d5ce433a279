package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec.Output;
import java.util.List;

/**
 * Measures the throughput when a reader reports the same tag over and over, with and without batches. The reads pass
 * through the spool (the queue on disk) into a route step that takes 5 ms for each exchange.
 */
final class RepeatedTagBenchmark implements Benchmark {
    private static final String KEY = "hotTagBatchedVsSingle";

    @Override
    public List<String> keys() {
        return List.of(KEY);
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        BatchComparison comparison = BatchComparison.start(harness, 1, 50, (suffix, options) -> {
            String spooled = WorkloadSpec.spoolOption(harness.createScratchDirectory());
            return port -> WorkloadSpec.route("hotTag" + suffix, WorkloadSpec.rfidPushUri(port) + spooled + options)
                    .into(Output.SLOW_SINK, null);
        });
        List<Measurement> measurements = comparison.measure(harness.settings.withFewTrials(), KEY, 100);
        comparison.finish();
        return measurements;
    }
}
