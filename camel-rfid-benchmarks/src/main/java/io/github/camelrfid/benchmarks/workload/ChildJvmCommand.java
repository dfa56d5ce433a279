package io.github.camelrfid.benchmarks.workload;

/**
 * A command that a benchmark sends to the child JVM under test. It is sent as one line with one numeric argument, and
 * the reply is one line of JSON.
 */
enum ChildJvmCommand {
    START,
    STOP,
    FEED,
    AWAIT,
    USAGE,
    GC,
    LATENCY;

    /** Marks a reply line, to distinguish it from the lines that the JVM itself prints. */
    static final String REPLY_PREFIX = "= ";
}
