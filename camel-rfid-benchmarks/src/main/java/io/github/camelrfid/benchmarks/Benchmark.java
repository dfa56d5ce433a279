package io.github.camelrfid.benchmarks;

import java.util.List;

/** A scenario that produces one or more measurements. */
interface Benchmark {
    /** Returns the keys that select this benchmark on the command line. The results may contain additional keys. */
    List<String> keys();

    List<Measurement> run(BenchmarkHarness harness) throws Exception;
}
