package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.session.Station;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The push watchers of all endpoints on one reader. A probe can pause a pushing reader, so the answer to one endpoint's
 * probe serves all endpoints.
 */
public final class PushWatchers {
    private static final long NEVER = -1;

    private final List<PushWatcher> watchers = new CopyOnWriteArrayList<>();
    private volatile long informedInEpoch = NEVER;

    private PushWatchers() {}

    /** Returns the watchers of a reader. */
    public static PushWatchers of(Station station) {
        return station.attachment(PushWatchers.class, PushWatchers::new);
    }

    /** Returns true if no consumer with {@code source=push} runs on the reader. */
    public boolean isEmpty() {
        return watchers.isEmpty();
    }

    synchronized void add(PushWatcher watcher) {
        watchers.add(watcher);
        informedInEpoch = NEVER;
    }

    void removeAll(List<PushWatcher> leaving) {
        watchers.removeAll(leaving);
    }

    /** Returns whether every watcher has been told the reader's mode at least once. */
    boolean wereInformed() {
        return informedInEpoch != NEVER;
    }

    boolean wereInformedIn(long epoch) {
        return informedInEpoch == epoch;
    }

    void inform(PushMode mode, long epoch) {
        List<PushWatcher> informed;
        synchronized (this) {
            informedInEpoch = epoch;
            informed = List.copyOf(watchers);
        }
        informed.forEach(watcher -> watcher.learned(mode));
    }
}
