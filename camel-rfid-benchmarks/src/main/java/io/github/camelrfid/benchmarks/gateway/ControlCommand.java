package io.github.camelrfid.benchmarks.gateway;

/** What a gateway is told, a line each, with one number. It answers with a line of JSON. */
enum ControlCommand {
    START,
    STOP,
    FEED,
    AWAIT,
    USAGE,
    GC,
    LATENCY;

    /** Begins an answer. The JVM writes lines of its own between them. */
    static final String REPLY_PREFIX = "= ";
}
