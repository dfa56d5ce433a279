package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.MixedReaderFleet;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec.Output;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Runs a {@link MixedReaderFleet} for an hour, and checks that the heap and the numbers of threads and open files do not
 * grow. Tags come and go every second, and every reader loses its connection twice a minute.
 */
final class SoakBenchmark implements Benchmark {
    private static final int HEAP_MEGABYTES = 128;
    private static final int STEPS_PER_SAMPLE = 60;
    private static final int STEPS_PER_OUTAGE = 30;
    private static final int OUTAGE_STEPS = 3;

    private final PrintStream progress;

    SoakBenchmark(PrintStream progress) {
        this.progress = progress;
    }

    @Override
    public List<String> keys() {
        return List.of("soak");
    }

    @Override
    public boolean runsByDefault() {
        return false;
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        Path directory = harness.createScratchDirectory();
        MixedReaderFleet fleet = harness.register(new MixedReaderFleet(directory));
        WorkloadProcess workload = harness.launch(
                WorkloadSpec.routes("soak", WorkloadSpec.Kind.ROUTES, fleet.uris())
                        .into(
                                Output.SHARED_BACKLOG,
                                directory.resolve("backlog").toString()),
                HEAP_MEGABYTES);
        workload.start();
        Duration step = harness.settings.holdDuration().dividedBy(STEPS_PER_SAMPLE);
        List<ResourceUsage> samples = new ArrayList<>();
        long idleRoutes = 0;
        while (samples.size() < harness.settings.soakSamples()) {
            exercise(fleet, step);
            Timing.await("all readers have reconnected", fleet::isConnected);
            idleRoutes += workload.takeLatencyReport().readsByReader().stream()
                    .filter(events -> events == 0)
                    .count();
            ResourceUsage usage = workload.usageAfterGc();
            samples.add(usage);
            progress.printf(
                    Locale.ROOT,
                    "Sample %d: %.2f MB of heap, %d threads, %d open files, %d events%n",
                    samples.size(),
                    usage.heapMegabytes(),
                    usage.threads(),
                    usage.openFiles(),
                    usage.reads());
        }
        List<Measurement> measurements = new ArrayList<>(judge(samples));
        measurements.add(Measurement.of("soakMinutesOfIdleRoutes", Samples.of((double) idleRoutes))
                .atMost(0));
        measurements.add(Measurement.of("soakConnections", Samples.of((double) fleet.connections())));
        measurements.add(Measurement.of("soakEvents", Samples.of((double) workload.stop())));
        return measurements;
    }

    /**
     * Keeps the readers busy between two measurements of resource usage. It replaces their tags, switches them off and
     * on once, and later disconnects them once. The readers have enough time to reconnect before the next measurement.
     */
    private static void exercise(MixedReaderFleet fleet, Duration stepDuration) {
        for (int step = 0; step < STEPS_PER_SAMPLE; step++) {
            fleet.replaceOneTagOfEachReader();
            switch (step) {
                case 0 -> fleet.powerOff();
                case OUTAGE_STEPS -> fleet.powerOn();
                case STEPS_PER_OUTAGE -> fleet.disconnect();
                default -> {}
            }
            Timing.waitFor(stepDuration);
        }
    }

    /**
     * Returns the heap size, the thread count and the open file count, and how much each grew during the run. A small
     * growth is allowed, because the samples vary even if nothing leaks.
     */
    static List<Measurement> judge(List<ResourceUsage> samples) {
        return List.of(
                growth("soakHeapGrowthMegabytes", samples, ResourceUsage::heapMegabytes)
                        .atMost(1),
                growth("soakThreadGrowth", samples, ResourceUsage::threads).atMost(2),
                growth("soakOpenFileGrowth", samples, ResourceUsage::openFiles).atMost(2),
                Measurement.of("soakHeapMegabytes", Samples.of(samples, ResourceUsage::heapMegabytes)),
                Measurement.of("soakThreads", Samples.of(samples, ResourceUsage::threads)),
                Measurement.of("soakOpenFiles", Samples.of(samples, ResourceUsage::openFiles)));
    }

    /**
     * Returns how much a value grew: its median in the last quarter of the run minus its median in the second quarter.
     * The first quarter is ignored, because caches are still filling then.
     */
    private static Measurement growth(String key, List<ResourceUsage> samples, ToDoubleFunction<ResourceUsage> value) {
        int quarter = samples.size() / 4;
        Samples early = Samples.of(samples.subList(quarter, 2 * quarter), value);
        Samples late = Samples.of(samples.subList(samples.size() - quarter, samples.size()), value);
        return Measurement.of(key, Samples.of(late.median() - early.median()));
    }
}
