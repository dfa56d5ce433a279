package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.delivery.Outlet;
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
    private final LogThrottle repeats = new LogThrottle();
    private volatile @Nullable SpoolException damage;
    private volatile @Nullable SpoolException missingFile;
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

    @Nullable
    SpoolException missingFile() {
        return missingFile;
    }

    synchronized @Nullable SpoolException standing() {
        SpoolException permanent = missingFile != null ? missingFile : damage;
        return permanent != null ? permanent : writing != null ? writing : reading;
    }

    /** Checks that the spool's files are still in place. Once a file is missing, the fault stays until the consumer stops. */
    @Nullable
    SpoolException checkFiles(long storedEvents) {
        String name = missingFile == null ? directory.missingFile() : null;
        if (name != null) {
            SpoolException fault = new SpoolException(
                    directory.path,
                    "was deleted, moved or replaced while in use (" + name + "), and takes no more events. It still"
                            + " delivers the " + storedEvents + " events that it held, but a stop or crash can lose"
                            + " them. Restart the route when they are delivered, and keep cleanup jobs away from"
                            + " spoolDirectory");
            missingFile = fault;
            report(fault);
        }
        return missingFile;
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
        if (damage == null
                && next != null
                && (next.isDamage() || (before == null && missingFile == null && repeats.tryAcquire()))) {
            if (next.isDamage()) {
                damage = next;
                directory.markDamaged();
            }
            report(next);
        }
    }

    /** Uses a worker, as neither the log nor the handler may hold up a commit. */
    private void report(SpoolException fault) {
        workers.execute(() -> {
            LOG.error("{}", fault.getMessage());
            outlet.report(fault);
        });
    }
}
