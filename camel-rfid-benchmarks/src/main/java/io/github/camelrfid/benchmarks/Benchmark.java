package io.github.camelrfid.benchmarks;

import java.util.List;

/** One setting, and the figures that it gives. */
interface Benchmark {
    /** The keys by which it can be chosen. It may give further figures. */
    List<String> keys();

    List<Measurement> run(BenchmarkHarness harness) throws Exception;
}
