package io.github.camelrfid.benchmarks;

import java.util.List;

/** A scenario that produces one or more measurements. */
interface Benchmark {
    /**
     * Returns the names of this benchmark's main measurements, such as {@code epcDecodesPerSecond}. Giving one of these
     * names on the command line runs the benchmark.
     */
    List<String> keys();

    /** Returns false for a benchmark that runs only when its key is given. */
    default boolean runsByDefault() {
        return true;
    }

    List<Measurement> run(BenchmarkHarness harness) throws Exception;
}
