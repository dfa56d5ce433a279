package io.github.camelrfid.internal.delivery;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Gives a reader's failures to the consumer's exception handler, on one worker at a time. A handler that blocks therefore
 * holds one thread, however many failures follow.
 */
public final class FailureReporter {
    /** Further failures are not reported while the handler is this far behind. The log has each reader's fault anyway. */
    private static final int MAX_WAITING = 1000;

    private final Executor workers;
    private final Outlet outlet;
    private final Queue<Exception> waiting = new ArrayDeque<>();
    private boolean reporting;

    public FailureReporter(Executor workers, Outlet outlet) {
        this.workers = workers;
        this.outlet = outlet;
    }

    /** Returns at once. */
    public synchronized void report(Exception failure) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(failure);
        }
        if (!reporting) {
            reporting = true;
            workers.execute(this::reportWaiting);
        }
    }

    private void reportWaiting() {
        for (Exception failure = next(); failure != null; failure = next()) {
            outlet.report(failure);
        }
    }

    private synchronized @Nullable Exception next() {
        reporting = !waiting.isEmpty();
        return waiting.poll();
    }
}
