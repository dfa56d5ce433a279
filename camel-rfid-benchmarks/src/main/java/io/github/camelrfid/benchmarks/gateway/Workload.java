package io.github.camelrfid.benchmarks.gateway;

/** A {@link Side} at work. */
interface Workload {
    default void start() throws Exception {}

    /** When it returns, all reads that were taken have been counted. */
    default void stop() throws Exception {}

    /** Makes so many reads from memory. */
    default void feed(long reads) {
        throw new UnsupportedOperationException("Its reads come from a reader");
    }
}
