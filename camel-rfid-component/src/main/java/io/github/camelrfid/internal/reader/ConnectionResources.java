package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.tcp.ReaderServer;
import io.github.camelrfid.internal.session.SessionRegistry;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import java.util.function.BooleanSupplier;

/**
 * The threads, sessions and listening ports that the endpoints of one component share.
 *
 * @param camelStarting whether Camel is still starting its routes, so that more consumers may subscribe to a reader
 * @param waitsAfterRefusal whether an operation waits, instead of failing at once, if its reader has refused every
 *     connection so far
 */
public record ConnectionResources(
        SharedThreads threads,
        SessionRegistry sessions,
        RefCountedRegistry<String, ReaderServer> servers,
        BooleanSupplier camelStarting,
        boolean waitsAfterRefusal)
        implements AutoCloseable {

    public ConnectionResources(
            SharedThreads threads,
            UnansweredRequestStore unanswered,
            BooleanSupplier camelStarting,
            boolean waitsAfterRefusal) {
        this(
                threads,
                new SessionRegistry(threads, unanswered),
                new RefCountedRegistry<>(ReaderServer::close),
                camelStarting,
                waitsAfterRefusal);
    }

    @Override
    public void close() {
        threads.close();
    }
}
