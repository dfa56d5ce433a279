package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.link.Switchboard;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.session.SessionRegistry;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import java.util.function.BooleanSupplier;

/** The threads, sessions and listening ports that the endpoints of one component share. */
public final class ConnectionResources implements AutoCloseable {
    private final Threads threads;
    final SessionRegistry sessions;
    final Shared<String, Switchboard> switchboards = new Shared<>(Switchboard::close);

    /** Whether Camel is still starting its routes, so that more consumers may subscribe to a reader. */
    final BooleanSupplier camelStarting;

    /** Whether an operation waits for a reader that has refused every connection so far. */
    final boolean waitsAfterRefusal;

    public ConnectionResources(
            Threads threads,
            UnansweredRequestStore unanswered,
            BooleanSupplier camelStarting,
            boolean waitsAfterRefusal) {
        this.camelStarting = camelStarting;
        this.waitsAfterRefusal = waitsAfterRefusal;
        this.threads = threads;
        this.sessions = new SessionRegistry(threads, unanswered);
    }

    public Threads threads() {
        return threads;
    }

    @Override
    public void close() {
        threads.close();
    }
}
