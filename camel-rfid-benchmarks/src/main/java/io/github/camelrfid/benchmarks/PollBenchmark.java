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

/** Measures the throughput of polling one reader with 100 tags without a delay, compared with a plain socket loop. */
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
        List<PollTrial> contenders = List.of(
                createTrial(harness, port -> WorkloadSpec.route("poll", WorkloadSpec.rfidPollUri(port) + "?delay=0")),
                createTrial(
                        harness,
                        port -> WorkloadSpec.route("rounds", WorkloadSpec.rfidPollUri(port) + "?delay=0&emit=rounds")),
                createTrial(harness, port -> WorkloadSpec.of("bareSocket", WorkloadSpec.Kind.SOCKET, port)));
        List<List<ThroughputResult>> results =
                BenchmarkHarness.interleave(harness.profile.withLongerWarmUp(), contenders);
        List<Measurement> measurements = new ArrayList<>(List.of(
                ThroughputResult.ratio("pollsVsBareSocket", results.get(0), results.get(2)),
                ThroughputResult.ratio("roundsVsBareSocket", results.get(1), results.get(2))));
        for (int i = 0; i < contenders.size(); i++) {
            measurements.addAll(
                    ThroughputResult.measurements(contenders.get(i).gateway().name(), results.get(i)));
        }
        return measurements;
    }

    private static PollTrial createTrial(BenchmarkHarness harness, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        PolledStubReader reader = harness.register(PolledStubReader.open(TAGS));
        return new PollTrial(harness.launch(specForPort.apply(reader.port())), reader, harness.profile.trialDuration());
    }
}
