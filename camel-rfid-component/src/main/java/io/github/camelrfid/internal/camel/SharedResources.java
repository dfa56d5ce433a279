package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.reader.ConnectionResources;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import org.apache.camel.CamelContext;

/** Lends a component's links and threads. They end with their last user, so a stopped route leaves none behind. */
public final class SharedResources {
    /**
     * A global option of the Camel context, for the command line. It makes an operation fail at once if the reader has refused
     * every connection so far. A route waits instead, because its reader may be starting at the same time.
     */
    public static final String FAIL_WHEN_REFUSED = "CamelRfidFailWhenRefused";

    /** One user's claim. */
    public static final class Lease implements AutoCloseable {
        private final RefCountedRegistry<Boolean, ConnectionResources>.Lease lease;

        private Lease(RefCountedRegistry<Boolean, ConnectionResources>.Lease lease) {
            this.lease = lease;
        }

        public ConnectionResources links() {
            return lease.get();
        }

        @Override
        public void close() {
            lease.close();
        }
    }

    private final RefCountedRegistry<Boolean, ConnectionResources> links =
            new RefCountedRegistry<>(ConnectionResources::close);
    private final PresenceGroupRegistry presenceGroups = new PresenceGroupRegistry();
    private final UnansweredRequestStore debts = new UnansweredRequestStore();

    public PresenceGroupRegistry sites() {
        return presenceGroups;
    }

    public Lease acquire(CamelContext context) {
        return new Lease(links.acquire(
                true,
                () -> new ConnectionResources(
                        PlatformThreads.create(context.getExecutorServiceManager()),
                        debts,
                        context::isStarting,
                        context.getGlobalOption(FAIL_WHEN_REFUSED) == null)));
    }
}
