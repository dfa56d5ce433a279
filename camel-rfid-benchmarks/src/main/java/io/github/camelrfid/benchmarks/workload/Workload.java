package io.github.camelrfid.benchmarks.workload;

import java.io.IOException;

/** The code that a benchmark measures. A child JVM creates it from a {@link WorkloadSpec} and runs it. */
interface Workload {
    default void start() throws Exception {}

    /** Stops the workload. When this method returns, all reads that were received have been counted. */
    default void stop() throws Exception {}

    /** Generates the given number of reads in memory and processes them, without a reader. */
    default void feed(long reads) throws IOException {
        throw new UnsupportedOperationException("This workload receives reads from a reader and cannot generate them");
    }
}
