package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import java.util.ArrayList;
import java.util.List;

/** One reader's pushes into a counting route. */
final class PushBenchmark implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of("readsVsNetty", "readsVsTunedNetty", "readsVsCeiling", "pushBytesPerRead");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<SaturationLoad> sides = List.of(
                SaturationLoad.fromReader(harness, port -> WorkloadSpec.route("push", WorkloadSpec.rfidPushUri(port))),
                SaturationLoad.fromReader(harness, port -> WorkloadSpec.route("netty", WorkloadSpec.nettyUri(port))),
                SaturationLoad.fromReader(
                        harness,
                        port -> WorkloadSpec.route(
                                "tunedNetty", WorkloadSpec.nettyUri(port) + "&usingExecutorService=false")),
                SaturationLoad.fromMemory(harness, WorkloadSpec.of("ceiling", WorkloadSpec.Kind.MEMORY, 0)));
        List<List<ThroughputResult>> paces = BenchmarkHarness.interleave(harness.profile, sides);
        List<List<ThroughputResult>> backlogs = BenchmarkHarness.interleave(
                harness.profile.withFewTrials(),
                List.<BenchmarkHarness.Trial<ThroughputResult>>of(sides.get(0)::runBacklog, sides.get(1)::runBacklog));
        List<Measurement> figures = new ArrayList<>(List.of(
                ThroughputResult.ratio("readsVsNetty", paces.get(0), paces.get(1))
                        .atLeast(2),
                ThroughputResult.ratio("readsVsTunedNetty", paces.get(0), paces.get(2))
                        .atLeast(1.2),
                ThroughputResult.ratio("readsVsCeiling", paces.get(0), paces.get(3))
                        .atLeast(0.5),
                ThroughputResult.ratio("backlogVsNetty", backlogs.get(0), backlogs.get(1))));
        for (int i = 0; i < sides.size(); i++) {
            sides.get(i).finish();
            figures.addAll(ThroughputResult.measurements(sides.get(i).gateway.name(), paces.get(i)));
        }
        return figures;
    }
}
