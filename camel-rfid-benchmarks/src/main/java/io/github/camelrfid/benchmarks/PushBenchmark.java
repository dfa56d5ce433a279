package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures the throughput of one reader's pushed reads into a route that counts them. The component is compared with
 * hand-written {@code netty:} routes, and with a route that gets its reads from memory instead of a socket.
 */
final class PushBenchmark implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of(
                "batchedReadsVsNetty", "readsVsNetty", "readsVsTunedNetty", "readsVsCeiling", "pushBytesPerRead");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<SaturationLoad> variants = List.of(
                SaturationLoad.fromReader(harness, port -> WorkloadSpec.route("push", WorkloadSpec.rfidPushUri(port))),
                SaturationLoad.fromReader(harness, port -> WorkloadSpec.route("netty", WorkloadSpec.nettyUri(port))),
                SaturationLoad.fromReader(
                        harness,
                        port -> WorkloadSpec.route(
                                "tunedNetty", WorkloadSpec.nettyUri(port) + "&usingExecutorService=false")),
                SaturationLoad.fromMemory(harness, WorkloadSpec.of("ceiling", WorkloadSpec.Kind.MEMORY, 0)),
                SaturationLoad.fromReader(
                        harness,
                        port -> WorkloadSpec.route(
                                "batchedPush", WorkloadSpec.rfidPushUri(port) + WorkloadSpec.BATCHED)));
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(harness.settings, variants);
        List<List<ThroughputResult>> backlogs = BenchmarkHarness.interleave(
                harness.settings.withFewTrials(),
                List.<BenchmarkHarness.Trial<ThroughputResult>>of(
                        variants.get(0)::runBacklog, variants.get(1)::runBacklog));
        List<Measurement> measurements = new ArrayList<>(List.of(
                ThroughputResult.ratio("readsVsNetty", results.get(0), results.get(1)),
                ThroughputResult.ratio("batchedReadsVsNetty", results.get(4), results.get(2))
                        .atLeast(2.5),
                ThroughputResult.ratio("readsVsTunedNetty", results.get(0), results.get(2))
                        .atLeast(1.2),
                ThroughputResult.ratio("readsVsCeiling", results.get(0), results.get(3))
                        .atLeast(0.5),
                ThroughputResult.ratio("backlogVsNetty", backlogs.get(0), backlogs.get(1))));
        for (int i = 0; i < variants.size(); i++) {
            variants.get(i).finish();
            measurements.addAll(
                    ThroughputResult.measurements(variants.get(i).workload.name(), results.get(i)));
        }
        return measurements;
    }
}
