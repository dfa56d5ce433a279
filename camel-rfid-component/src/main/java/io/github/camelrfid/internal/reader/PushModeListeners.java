package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The {@link PushModeListener}s of all endpoints on one reader. When one endpoint asks the reader whether it pushes
 * reads, all listeners get the answer. This saves further queries, each of which can interrupt the reading.
 */
public final class PushModeListeners {
    private static final long NEVER = -1;

    private final List<PushModeListener> listeners = new CopyOnWriteArrayList<>();
    private volatile long informedInGeneration = NEVER;

    private PushModeListeners() {}

    /** Returns the listeners of a reader. */
    public static PushModeListeners of(ReaderSession session) {
        return session.attachment(PushModeListeners.class, PushModeListeners::new);
    }

    /** Returns true if the reader has no listeners, which means that no consumer with {@code source=push} uses it. */
    public boolean isEmpty() {
        return listeners.isEmpty();
    }

    synchronized void add(PushModeListener listener) {
        listeners.add(listener);
        informedInGeneration = NEVER;
    }

    void removeAll(List<PushModeListener> leaving) {
        listeners.removeAll(leaving);
    }

    /** Returns whether every listener has been told the reader's mode at least once. */
    boolean wereInformed() {
        return informedInGeneration != NEVER;
    }

    boolean wereInformedIn(long generation) {
        return informedInGeneration == generation;
    }

    void inform(PushModeStatus mode, long generation) {
        List<PushModeListener> informed;
        synchronized (this) {
            informedInGeneration = generation;
            informed = List.copyOf(listeners);
        }
        informed.forEach(listener -> listener.onPushMode(mode));
    }
}
