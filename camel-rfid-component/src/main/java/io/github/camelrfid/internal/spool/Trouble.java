package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.delivery.Outlet;
import io.github.camelrfid.internal.text.Throttle;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps what is wrong with a spool, and tells the log and the route's exception handler when that begins. */
final class Trouble {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final SpoolDirectory directory;
    private final Outlet outlet;
    private final Executor workers;
    private final Throttle repeats = new Throttle();
    private volatile @Nullable SpoolException damage;
    private @Nullable SpoolException writing;
    private @Nullable SpoolException reading;

    Trouble(SpoolDirectory directory, Outlet outlet, Executor workers) {
        this.directory = directory;
        this.outlet = outlet;
        this.workers = workers;
    }

    /** It stands for good. */
    @Nullable
    SpoolException damage() {
        return damage;
    }

    synchronized @Nullable SpoolException standing() {
        return damage != null ? damage : writing != null ? writing : reading;
    }

    synchronized void inWriting(@Nullable SpoolException next) {
        tell(writing, next);
        writing = next;
    }

    synchronized void inReading(@Nullable SpoolException next) {
        tell(reading, next);
        reading = next;
    }

    private void tell(@Nullable SpoolException before, @Nullable SpoolException next) {
        if (damage == null && next != null && (next.isDamage() || (before == null && repeats.allows()))) {
            if (next.isDamage()) {
                damage = next;
                directory.markDamaged();
            }
            // Neither may hold up a commit.
            workers.execute(() -> {
                LOG.error("{}", next.getMessage());
                outlet.report(next);
            });
        }
    }
}
