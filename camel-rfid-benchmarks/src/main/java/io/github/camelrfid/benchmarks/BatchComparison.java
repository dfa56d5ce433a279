package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Compares a route that receives batches with the same route when it receives single reads. */
record BatchComparison(SaturationLoad batched, SaturationLoad single) {
    private static final int MAX_BURST_SIZE = 10_000;

    /**
     * Starts both contenders.
     *
     * @param singleBurstSize the reads in a burst of the slower contender, which would need minutes for a full burst
     */
    static BatchComparison start(BenchmarkHarness harness, int tags, int singleBurstSize, Contender contender)
            throws IOException {
        int heap = BenchmarkHarness.DEFAULT_HEAP_MEGABYTES;
        return new BatchComparison(
                SaturationLoad.fromReader(
                        harness,
                        Math.min(MAX_BURST_SIZE, harness.profile.burstSize()),
                        tags,
                        heap,
                        contender.create("Batched", WorkloadSpec.BATCHED)),
                SaturationLoad.fromReader(harness, singleBurstSize, tags, heap, contender.create("Single", "")));
    }

    /** Describes one contender's workload, given the suffix of its name and its extra URI options. */
    @FunctionalInterface
    interface Contender {
        IntFunction<WorkloadSpec> create(String suffix, String options) throws IOException;
    }

    List<Measurement> measure(RunProfile profile, String key, double target) throws Exception {
        List<List<ThroughputResult>> results = BenchmarkHarness.interleave(profile, List.of(batched, single));
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(
                ThroughputResult.ratio(key, results.get(0), results.get(1)).atLeast(target));
        measurements.addAll(ThroughputResult.measurements(batched.gateway.name(), results.get(0)));
        measurements.addAll(ThroughputResult.measurements(single.gateway.name(), results.get(1)));
        return measurements;
    }

    /** Stops both contenders, checks their counts, and returns the number of reads that they were sent together. */
    long finish() throws IOException {
        return batched.finish() + single.finish();
    }
}
