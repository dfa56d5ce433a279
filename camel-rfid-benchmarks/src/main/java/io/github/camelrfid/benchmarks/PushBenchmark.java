package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures the throughput of one reader's pushed reads into a route that counts them. The baselines are {@code netty:}
 * routes and a route that is fed from memory.
 */
final class PushBenchmark implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of(
                "batchedReadsVsNetty", "readsVsNetty", "readsVsTunedNetty", "readsVsCeiling", "pushBytesPerRead");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<SaturationLoad> contenders = List.of(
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
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(harness.profile, contenders);
        List<List<ThroughputResult>> backlogs = BenchmarkHarness.interleave(
                harness.profile.withFewTrials(),
                List.<BenchmarkHarness.Trial<ThroughputResult>>of(
                        contenders.get(0)::runBacklog, contenders.get(1)::runBacklog));
        List<Measurement> measurements = new ArrayList<>(List.of(
                ThroughputResult.ratio("readsVsNetty", results.get(0), results.get(1)),
                ThroughputResult.ratio("batchedReadsVsNetty", results.get(4), results.get(2))
                        .atLeast(2.5),
                ThroughputResult.ratio("readsVsTunedNetty", results.get(0), results.get(2))
                        .atLeast(1.2),
                ThroughputResult.ratio("readsVsCeiling", results.get(0), results.get(3))
                        .atLeast(0.5),
                ThroughputResult.ratio("backlogVsNetty", backlogs.get(0), backlogs.get(1))));
        for (int i = 0; i < contenders.size(); i++) {
            contenders.get(i).finish();
            measurements.addAll(
                    ThroughputResult.measurements(contenders.get(i).gateway.name(), results.get(i)));
        }
        return measurements;
    }
}
