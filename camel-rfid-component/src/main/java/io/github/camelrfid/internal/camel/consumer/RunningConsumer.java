package io.github.camelrfid.internal.camel.consumer;

/** The resources that a consumer holds from its start to its stop, such as its readers and its event buffer. */
interface RunningConsumer {
    void suspend();

    void resume();

    /** Returns the number of exchanges and polls that Camel's graceful shutdown must wait for. */
    int pendingAtShutdown();

    void prepareShutdown(boolean suspendOnly, boolean timedOut);

    /** Returns whether Camel's shutdown timeout has expired, so that no more events can be delivered. */
    boolean isForced();

    void stop();
}
