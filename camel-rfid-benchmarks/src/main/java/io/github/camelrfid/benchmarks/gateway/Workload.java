package io.github.camelrfid.benchmarks.gateway;

import java.io.IOException;

/** A {@link WorkloadSpec} at work. */
interface Workload {
    default void start() throws Exception {}

    /** When it returns, all reads that were taken have been counted. */
    default void stop() throws Exception {}

    /** Makes so many reads from memory. */
    default void feed(long reads) throws IOException {
        throw new UnsupportedOperationException("Its reads come from a reader");
    }
}
