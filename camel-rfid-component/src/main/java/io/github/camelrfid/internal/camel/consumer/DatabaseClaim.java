package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's exclusive right to empty the tag databases of its readers. Each consumer removes the records that it has
 * delivered, so a second consumer would never see them. The claims cover all components of the JVM.
 */
final class DatabaseClaim implements AutoCloseable {
    private static final List<DatabaseClaim> CLAIMS = new ArrayList<>();

    private final ReaderSpec<?> readers;

    private DatabaseClaim(ReaderSpec<?> readers) {
        this.readers = readers;
    }

    /** @throws IllegalArgumentException if a running consumer empties one of these databases */
    static DatabaseClaim acquire(ReaderSpec<?> readers) {
        synchronized (CLAIMS) {
            if (CLAIMS.stream().anyMatch(claim -> claim.overlaps(readers))) {
                throw new IllegalArgumentException("Another route already uses source=database on "
                        + readers.target().key() + ", and the two would delete each other's records. Use one route, and"
                        + " distribute its events with multicast or choice");
            }
            DatabaseClaim claim = new DatabaseClaim(readers);
            CLAIMS.add(claim);
            return claim;
        }
    }

    /**
     * The names are compared only for a listening port. On other transports, {@code readerName} does not select a
     * reader.
     */
    private boolean overlaps(ReaderSpec<?> other) {
        return readers.target().key().equals(other.target().key())
                && mayBeSame(readers.address(), other.address())
                && (readers.target() instanceof ConnectionTarget.Outgoing || mayBeSame(readers.name(), other.name()));
    }

    /** An endpoint without an address or name matches any reader. */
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
