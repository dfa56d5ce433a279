package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.PolledStubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Measures the throughput of polling one reader with 100 tags without a delay, compared with a plain socket loop. */
final class PollBenchmark implements Benchmark {
    private static final int TAGS = 100;

    private record PollTrial(WorkloadProcess workload, PolledStubReader reader, Duration length)
            implements BenchmarkHarness.Trial<ThroughputResult> {
        @Override
        public ThroughputResult run() throws IOException {
            long counted = workload.usage().reads();
            workload.start();
            workload.await(counted + 1);
            ResourceUsage before = workload.usage();
            Timing.waitFor(length);
            workload.await(before.reads() + 1);
            ThroughputResult result = ThroughputResult.between(before, workload.usage());
            counted = workload.stop();
            workload.requireCount(reader.rounds() * TAGS, counted);
            return result;
        }
    }

    @Override
    public List<String> keys() {
        return List.of("pollsVsBareSocket");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<PollTrial> variants = List.of(
                createTrial(harness, port -> WorkloadSpec.route("poll", WorkloadSpec.rfidPollUri(port) + "?delay=0")),
                createTrial(
                        harness,
                        port -> WorkloadSpec.route("rounds", WorkloadSpec.rfidPollUri(port) + "?delay=0&emit=rounds")),
                createTrial(harness, port -> WorkloadSpec.of("bareSocket", WorkloadSpec.Kind.SOCKET, port)));
        List<List<ThroughputResult>> results =
                BenchmarkHarness.interleave(harness.settings.withLongerWarmUp(), variants);
        List<Measurement> measurements = new ArrayList<>(List.of(
                ThroughputResult.ratio("pollsVsBareSocket", results.get(0), results.get(2)),
                ThroughputResult.ratio("roundsVsBareSocket", results.get(1), results.get(2))));
        for (int i = 0; i < variants.size(); i++) {
            measurements.addAll(
                    ThroughputResult.measurements(variants.get(i).workload().name(), results.get(i)));
        }
        return measurements;
    }

    private static PollTrial createTrial(BenchmarkHarness harness, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        PolledStubReader reader = harness.register(PolledStubReader.open(TAGS));
        return new PollTrial(
                harness.launch(specForPort.apply(reader.port())), reader, harness.settings.trialDuration());
    }
}
