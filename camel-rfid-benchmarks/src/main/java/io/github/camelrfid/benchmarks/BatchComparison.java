package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Compares the throughput of two variants of a route: one receives its reads in batches, and the other receives them
 * one at a time.
 */
record BatchComparison(SaturationLoad batched, SaturationLoad single) {
    private static final int MAX_BURST_SIZE = 10_000;

    /**
     * Starts the route with batches and the route without batches, each in its own JVM.
     *
     * @param singleBurstSize the number of reads in one burst for the route without batches. That route is slower, and
     *     would need minutes for a burst of the usual size
     */
    static BatchComparison start(BenchmarkHarness harness, int tags, int singleBurstSize, SpecFactory specs)
            throws IOException {
        int heap = BenchmarkHarness.DEFAULT_HEAP_MEGABYTES;
        return new BatchComparison(
                SaturationLoad.fromReader(
                        harness,
                        Math.min(MAX_BURST_SIZE, harness.settings.burstSize()),
                        tags,
                        heap,
                        specs.create("Batched", WorkloadSpec.BATCHED)),
                SaturationLoad.fromReader(harness, singleBurstSize, tags, heap, specs.create("Single", "")));
    }

    /**
     * Describes the route to measure. The factory is called once for the variant with batches, and once for the variant
     * without. It must append {@code suffix} ("Batched" or "Single") to the route's name, and {@code options} to the
     * route's {@code rfid:} URI. It returns a function that builds the description from the stub reader's port.
     */
    @FunctionalInterface
    interface SpecFactory {
        IntFunction<WorkloadSpec> create(String suffix, String options) throws IOException;
    }

    List<Measurement> measure(BenchmarkSettings settings, String key, double target) throws Exception {
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(settings, List.of(batched, single));
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(
                ThroughputResult.ratio(key, results.get(0), results.get(1)).atLeast(target));
        measurements.addAll(ThroughputResult.measurements(batched.workload.name(), results.get(0)));
        measurements.addAll(ThroughputResult.measurements(single.workload.name(), results.get(1)));
        return measurements;
    }

    /** Stops both routes, checks that each counted all its reads, and returns the total number of reads sent. */
    long finish() throws IOException {
        return batched.finish() + single.finish();
    }
}
