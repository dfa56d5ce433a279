package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.tcp.ReaderServer;
import io.github.camelrfid.internal.session.SessionRegistry;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import java.util.function.BooleanSupplier;

/** The threads, sessions and listening ports that the endpoints of one component share. */
public final class ConnectionResources implements AutoCloseable {
    private final SharedThreads threads;
    final SessionRegistry sessions;
    final RefCountedRegistry<String, ReaderServer> servers = new RefCountedRegistry<>(ReaderServer::close);

    /** Whether Camel is still starting its routes, so that more consumers may subscribe to a reader. */
    final BooleanSupplier camelStarting;

    /** Whether an operation waits for a reader that has refused every connection so far. */
    final boolean waitsAfterRefusal;

    public ConnectionResources(
            SharedThreads threads,
            UnansweredRequestStore unanswered,
            BooleanSupplier camelStarting,
            boolean waitsAfterRefusal) {
        this.camelStarting = camelStarting;
        this.waitsAfterRefusal = waitsAfterRefusal;
        this.threads = threads;
        this.sessions = new SessionRegistry(threads, unanswered);
    }

    public SharedThreads threads() {
        return threads;
    }

    @Override
    public void close() {
        threads.close();
    }
}
