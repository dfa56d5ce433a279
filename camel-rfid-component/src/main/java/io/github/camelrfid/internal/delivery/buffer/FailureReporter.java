package io.github.camelrfid.internal.delivery.buffer;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Passes reader failures to the consumer's exception handler, one at a time on a worker thread. A handler that blocks
 * therefore occupies only one thread, however many failures follow.
 */
public final class FailureReporter {
    /**
     * The maximum number of failures that wait for the exception handler. Further failures do not reach the handler,
     * but the log still shows which readers have failed.
     */
    private static final int MAX_QUEUED = 1000;

    private final Executor workers;
    private final EventDispatcher dispatcher;
    private final Queue<Exception> queue = new ArrayDeque<>();
    private boolean reporting;

    public FailureReporter(Executor workers, EventDispatcher dispatcher) {
        this.workers = workers;
        this.dispatcher = dispatcher;
    }

    /** Queues the failure for the handler. Does not block. */
    public synchronized void report(Exception failure) {
        if (queue.size() < MAX_QUEUED) {
            queue.add(failure);
        }
        if (!reporting) {
            reporting = true;
            workers.execute(this::reportQueued);
        }
    }

    private void reportQueued() {
        for (Exception failure = next(); failure != null; failure = next()) {
            dispatcher.reportFailure(failure);
        }
    }

    private synchronized @Nullable Exception next() {
        reporting = !queue.isEmpty();
        return queue.poll();
    }
}
