package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.PolledStubReader;
import io.github.camelrfid.benchmarks.load.StubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures the threads, heap, idle CPU and reconnect time for many polled readers. Each reader has its own route, sees
 * no tags, and is polled with the default delay.
 */
final class PolledFleetBenchmark implements Benchmark {
    private record IdleResult(double percentOfCore, double pollsPerSecond, int threads) {}

    @Override
    public List<String> keys() {
        return List.of(
                "polledFleetThreads", "polledFleetHeapMegabytes", "polledFleetIdleCpuPercent", "polledFleetBackMillis");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<PolledStubReader> readers = new ArrayList<>();
        for (int i = 0; i < harness.settings.readers(); i++) {
            readers.add(harness.register(PolledStubReader.open(0)));
        }
        List<String> from = readers.stream()
                .map(reader -> WorkloadSpec.rfidPollUri(reader.port()))
                .toList();
        WorkloadProcess workload = harness.launch(
                WorkloadSpec.routes("polledFleet", WorkloadSpec.Kind.ROUTES, from),
                PushingFleetBenchmark.HEAP_MEGABYTES);
        workload.start();
        Timing.await("all readers are polled", () -> readers.stream().allMatch(reader -> reader.rounds() > 0));
        List<IdleResult> idleResults = BenchmarkHarness.repeat(
                harness.settings.withLongerWarmUp(),
                () -> measureIdle(workload, readers, harness.settings.trialDuration()));
        double heapMegabytes = workload.usageAfterGc().heapMegabytes();
        List<Double> reconnectMillis = BenchmarkHarness.repeat(harness.settings.withFewTrials(), () -> {
            Timing.waitFor(harness.settings.trialDuration());
            return measureReconnectMillis(readers);
        });
        return List.of(
                Measurement.of("polledFleetThreads", Samples.of(idleResults, IdleResult::threads)),
                Measurement.of("polledFleetHeapMegabytes", Samples.of(heapMegabytes)),
                Measurement.of("polledFleetIdleCpuPercent", Samples.of(idleResults, IdleResult::percentOfCore)),
                Measurement.of("polledFleetPollsPerSecond", Samples.of(idleResults, IdleResult::pollsPerSecond)),
                Measurement.of("polledFleetBackMillis", new Samples(reconnectMillis)));
    }

    private static IdleResult measureIdle(WorkloadProcess workload, List<PolledStubReader> readers, Duration length)
            throws IOException {
        ResourceUsage before = workload.usage();
        long start = System.nanoTime();
        long rounds = rounds(readers);
        Timing.waitFor(length);
        double pollsPerSecond = (rounds(readers) - rounds) / Timing.secondsSince(start);
        ResourceUsage after = workload.usage();
        return new IdleResult(after.percentOfCoreSince(before), pollsPerSecond, after.threads());
    }

    private static long rounds(List<PolledStubReader> readers) {
        return readers.stream().mapToLong(PolledStubReader::rounds).sum();
    }

    /** Disconnects all readers, and returns the time until every reader has been polled on a new connection. */
    private static double measureReconnectMillis(List<PolledStubReader> readers) throws IOException {
        int[] connectionsBefore =
                readers.stream().mapToInt(StubReader::connections).toArray();
        long start = System.nanoTime();
        for (PolledStubReader reader : readers) {
            reader.disconnect();
        }
        Timing.await(
                "all readers have reconnected",
                () -> IntStream.range(0, connectionsBefore.length)
                        .allMatch(i -> readers.get(i).lastPolledConnection() > connectionsBefore[i]));
        return Timing.secondsSince(start) * 1000;
    }
}
