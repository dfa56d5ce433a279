package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.tcp.ListenSpec;

/** How an endpoint reaches its readers: over a link that the host opens, or on a port that readers connect to. */
public sealed interface ConnectionTarget {
    /** Returns a name that is the same for all endpoints on one link or port. */
    default String key() {
        return this instanceof Outgoing outgoing
                ? outgoing.link().key()
                : ((Listening) this).port().key();
    }

    /** One reader to which the host opens a link. */
    record Outgoing(LinkSpec link) implements ConnectionTarget {}

    /** Any number of readers that connect to the host. */
    record Listening(ListenSpec port) implements ConnectionTarget {}
}
