package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.reader.ConnectionResources;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import org.apache.camel.CamelContext;

/**
 * The links, threads and presence groups that all endpoints of a component share. The links and threads are reference
 * counted, so they are closed when the last consumer or producer stops.
 */
public final class SharedEndpointResources {
    /**
     * The name of a global option of the Camel context. Normally, an operation waits for a reader that refuses
     * connections, because the reader may still be starting. With this option, the operation fails immediately if the
     * reader refuses the connection and has never accepted one. The command line sets the option.
     */
    public static final String FAIL_WHEN_REFUSED = "CamelRfidFailWhenRefused";

    /**
     * The name of a global option of the Camel context that turns Micrometer metrics off. The command line sets it,
     * because loading Micrometer slows the start.
     */
    public static final String WITHOUT_METRICS = "CamelRfidWithoutMetrics";

    private final RefCountedRegistry<Boolean, ConnectionResources> connections =
            new RefCountedRegistry<>(ConnectionResources::close);
    private final PresenceGroupRegistry presenceGroups = new PresenceGroupRegistry();
    private final UnansweredRequestStore unansweredRequests = new UnansweredRequestStore();

    public PresenceGroupRegistry presenceGroups() {
        return presenceGroups;
    }

    /**
     * Acquires a reference to the shared links and threads. A consumer or producer calls this when it starts, and
     * closes the reference when it stops.
     */
    public RefCountedRegistry<?, ConnectionResources>.Lease acquire(CamelContext context) {
        return connections.acquire(
                true,
                () -> new ConnectionResources(
                        PlatformThreads.create(context.getExecutorServiceManager()),
                        unansweredRequests,
                        context::isStarting,
                        context.getGlobalOption(FAIL_WHEN_REFUSED) == null));
    }
}
