package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A JVM-wide lock that lets only one consumer use a reader's tag database (the reads stored in the reader). A consumer
 * removes the stored reads that it has delivered, so a second consumer would never see them.
 */
final class TagDatabaseLock implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TagDatabaseLock.class);
    private static final List<TagDatabaseLock> CLAIMS = new ArrayList<>();

    private final ReaderSpec<?> readers;
    /**
     * The names of the reader's link, such as "tcp:host:port". The set holds the name as written in the URI, and the
     * name with its host or symbolic link resolved. Two URIs that reach the same link by different names therefore
     * share a key.
     */
    private final Set<String> keys = ConcurrentHashMap.newKeySet();

    private TagDatabaseLock(ReaderSpec<?> readers) {
        this.readers = readers;
        keys.add(readers.target().key());
    }

    /** @throws IllegalArgumentException if a running consumer already uses {@code source=database} on one of the readers */
    static TagDatabaseLock acquire(ReaderSpec<?> readers, SharedThreads threads) {
        TagDatabaseLock claim = new TagDatabaseLock(readers);
        if (readers.target() instanceof ConnectionTarget.Outgoing outgoing) {
            // Resolve the link's host name on a worker thread, with a time limit, so that an unreachable name server
            // cannot delay the route's start for long.
            SharedThreads.await(CompletableFuture.runAsync(() -> claim.addKeysOf(outgoing.link()), threads.workers()));
        }
        synchronized (CLAIMS) {
            if (CLAIMS.stream().anyMatch(claim::overlaps)) {
                throw new IllegalArgumentException("Another route already uses source=database on "
                        + readers.target().key() + ", and the two would delete each other's records. Use one route, and"
                        + " distribute its events with multicast or choice");
            }
            CLAIMS.add(claim);
            return claim;
        }
    }

    private void addKeysOf(LinkSpec link) {
        try {
            keys.addAll(link.resolveKeys());
        } catch (IOException e) {
            LOG.debug("Cannot resolve {}, so it is compared with other routes as it is written", link.key(), e);
        }
    }

    /**
     * Returns whether this lock and {@code claim} might refer to the same reader. With the transport {@code listen},
     * the option {@code readerName} selects a reader, so the names are compared too. With other transports, the name is
     * only a label.
     */
    private boolean overlaps(TagDatabaseLock claim) {
        ReaderSpec<?> other = claim.readers;
        return !Collections.disjoint(keys, claim.keys)
                && mayBeSame(readers.address(), other.address())
                && (readers.target() instanceof ConnectionTarget.Outgoing || mayBeSame(readers.name(), other.name()));
    }

    /**
     * Compares the reader addresses or the reader names of two endpoints. Null means that the endpoint sets no value
     * and may use any reader, so null matches everything.
     */
    private static boolean mayBeSame(@Nullable Object first, @Nullable Object second) {
        return first == null || second == null || first.equals(second);
    }

    @Override
    public void close() {
        synchronized (CLAIMS) {
            CLAIMS.remove(this);
        }
    }
}
