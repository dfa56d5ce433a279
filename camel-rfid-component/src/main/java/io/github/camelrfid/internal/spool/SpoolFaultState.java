package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.delivery.buffer.BufferListener;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the spool's current faults, and reports each new fault to the log and the consumer's exception handler. */
final class SpoolFaultState {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final SpoolDirectory directory;
    private final BufferListener listener;
    private final Executor workers;
    private final LogThrottle logThrottle = new LogThrottle();
    private volatile @Nullable SpoolException damage;
    private volatile @Nullable SpoolException missingFile;
    private @Nullable SpoolException writeFault;
    private @Nullable SpoolException readFault;

    SpoolFaultState(SpoolDirectory directory, BufferListener listener, Executor workers) {
        this.directory = directory;
        this.listener = listener;
        this.workers = workers;
    }

    /**
     * Returns the error that says the spool's files are corrupt, or null if no corruption has been found. The error is
     * never cleared.
     */
    @Nullable
    SpoolException damage() {
        return damage;
    }

    @Nullable
    SpoolException missingFile() {
        return missingFile;
    }

    synchronized @Nullable SpoolException current() {
        SpoolException permanent = missingFile != null ? missingFile : damage;
        return permanent != null ? permanent : writeFault != null ? writeFault : readFault;
    }

    /**
     * Returns an error if a file of the spool has been deleted, moved or replaced, and null otherwise. Once there is
     * such an error, every call returns it until the consumer stops.
     */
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

    synchronized void setWriteFault(@Nullable SpoolException next) {
        reportIfNew(writeFault, next);
        writeFault = next;
    }

    synchronized void setReadFault(@Nullable SpoolException next) {
        reportIfNew(readFault, next);
        readFault = next;
    }

    private void reportIfNew(@Nullable SpoolException before, @Nullable SpoolException next) {
        if (damage == null
                && next != null
                && (next.isDamage() || (before == null && missingFile == null && logThrottle.tryAcquire()))) {
            if (next.isDamage()) {
                damage = next;
                directory.markDamaged();
            }
            report(next);
        }
    }

    /**
     * Logs the fault and passes it to the exception handler. A worker thread does this, so that a slow logger or
     * handler cannot delay the spool's next commit.
     */
    private void report(SpoolException fault) {
        workers.execute(() -> {
            LOG.error("{}", fault.getMessage());
            listener.reportFailure(fault);
        });
    }
}
