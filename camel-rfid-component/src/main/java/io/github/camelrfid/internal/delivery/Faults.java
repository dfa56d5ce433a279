package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps why a reader gives no reads although its link is up, and logs each such reason once. */
final class Faults {
    private static final Logger LOG = LoggerFactory.getLogger(Faults.class);
    /** A single lost reply is only counted. */
    private static final int FAILED_POLLS_TO_A_FAULT = 3;

    private final ReaderSession session;
    private final LogThrottle repeats = new LogThrottle();
    private volatile @Nullable RfidException standing;
    private String lastLogged = "";
    private int failedPolls;

    Faults(ReaderSession session) {
        this.session = session;
    }

    @Nullable
    RfidException standing() {
        return standing;
    }

    /** Tells whether this is news. */
    synchronized boolean raise(RfidException fault) {
        RfidException before = standing;
        standing = fault;
        if (before != null && before.getMessage().equals(fault.getMessage())) {
            return false;
        }
        if (repeats.tryAcquire()
                || (fault instanceof RefusedException && !fault.getMessage().equals(lastLogged))) {
            LOG.error("{}", fault.getMessage());
            lastLogged = fault.getMessage();
        }
        return true;
    }

    synchronized void pollFailed(RfidException failure) {
        if (failure instanceof RefusedException
                || (session.status().state() == LinkStatus.State.UP && ++failedPolls >= FAILED_POLLS_TO_A_FAULT)) {
            raise(failure);
        }
    }

    synchronized void clear() {
        standing = null;
        failedPolls = 0;
    }
}
