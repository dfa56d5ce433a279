package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.reader.ConnectionResources;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import io.github.camelrfid.internal.site.Sites;
import org.apache.camel.CamelContext;

/** Lends a component's links and threads. They end with their last user, so a stopped route leaves none behind. */
public final class LinkPool {
    /**
     * A global option of the Camel context, for the command line. It makes an operation fail at once if the reader has refused
     * every connection so far. A route waits instead, because its reader may be starting at the same time.
     */
    public static final String FAIL_WHEN_REFUSED = "CamelRfidFailWhenRefused";

    /** One user's claim. */
    static final class Loan implements AutoCloseable {
        private final Shared<Boolean, ConnectionResources>.Lease lease;

        private Loan(Shared<Boolean, ConnectionResources>.Lease lease) {
            this.lease = lease;
        }

        ConnectionResources links() {
            return lease.get();
        }

        @Override
        public void close() {
            lease.close();
        }
    }

    private final Shared<Boolean, ConnectionResources> links = new Shared<>(ConnectionResources::close);
    private final Sites sites = new Sites();
    private final UnansweredRequestStore debts = new UnansweredRequestStore();

    public Sites sites() {
        return sites;
    }

    Loan borrow(CamelContext context) {
        return new Loan(links.acquire(
                true,
                () -> new ConnectionResources(
                        PlatformThreads.create(context.getExecutorServiceManager()),
                        debts,
                        context::isStarting,
                        context.getGlobalOption(FAIL_WHEN_REFUSED) == null)));
    }
}
