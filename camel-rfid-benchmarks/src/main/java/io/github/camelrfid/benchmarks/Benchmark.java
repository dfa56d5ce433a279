package io.github.camelrfid.benchmarks;

import java.util.List;

/** A scenario that produces one or more measurements. */
interface Benchmark {
    /**
     * Returns the result keys that select this benchmark on the command line. The benchmark may also report results
     * under other keys.
     */
    List<String> keys();

    /** Returns false for a benchmark that runs only when its key is given. */
    default boolean runsByDefault() {
        return true;
    }

    List<Measurement> run(BenchmarkHarness harness) throws Exception;
}
