package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec.Output;
import java.util.List;

/** Measures the reads of one tag through the spool into a step that takes 5 ms, with and without batches. */
final class HotTagBenchmark implements Benchmark {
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
        List<Measurement> measurements = comparison.measure(harness.profile.withFewTrials(), KEY, 100);
        comparison.finish();
        return measurements;
    }
}
