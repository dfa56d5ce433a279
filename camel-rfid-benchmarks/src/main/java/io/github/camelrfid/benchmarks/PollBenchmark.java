package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.ResourceUsage;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.PolledStubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One reader with 100 tags, polled without delay. */
final class PollBenchmark implements Benchmark {
    private static final int TAGS = 100;

    private record PollTrial(GatewayProcess gateway, PolledStubReader reader, Duration length)
            implements BenchmarkHarness.Trial<ThroughputResult> {
        @Override
        public ThroughputResult run() throws IOException {
            long counted = gateway.usage().reads();
            gateway.start();
            gateway.await(counted + 1);
            ResourceUsage before = gateway.usage();
            Timing.waitFor(length);
            gateway.await(before.reads() + 1);
            ThroughputResult result = ThroughputResult.between(before, gateway.usage());
            counted = gateway.stop();
            gateway.requireCount(reader.rounds() * TAGS, counted);
            return result;
        }
    }

    @Override
    public List<String> keys() {
        return List.of("pollsVsBareSocket");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<PollTrial> sides = List.of(
                createTrial(harness, port -> WorkloadSpec.route("poll", WorkloadSpec.rfidPollUri(port) + "?delay=0")),
                createTrial(
                        harness,
                        port -> WorkloadSpec.route("rounds", WorkloadSpec.rfidPollUri(port) + "?delay=0&emit=rounds")),
                createTrial(harness, port -> WorkloadSpec.of("bareSocket", WorkloadSpec.Kind.SOCKET, port)));
        List<List<ThroughputResult>> paces = BenchmarkHarness.interleave(harness.profile.withLongerWarmUp(), sides);
        List<Measurement> figures = new ArrayList<>(List.of(
                ThroughputResult.ratio("pollsVsBareSocket", paces.get(0), paces.get(2))
                        .atLeast(0.5),
                ThroughputResult.ratio("roundsVsBareSocket", paces.get(1), paces.get(2))));
        for (int i = 0; i < sides.size(); i++) {
            figures.addAll(ThroughputResult.measurements(sides.get(i).gateway().name(), paces.get(i)));
        }
        return figures;
    }

    private static PollTrial createTrial(BenchmarkHarness harness, IntFunction<WorkloadSpec> side) throws IOException {
        PolledStubReader reader = harness.register(PolledStubReader.open(TAGS));
        return new PollTrial(harness.launch(side.apply(reader.port())), reader, harness.profile.trialDuration());
    }
}
