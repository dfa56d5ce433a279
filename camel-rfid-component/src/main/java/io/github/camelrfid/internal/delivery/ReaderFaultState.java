package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the fault that stops a reader from supplying reads although its link is up, and logs the fault when it changes.
 */
final class ReaderFaultState {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderFaultState.class);
    /** This many polls must fail in a row before a fault is raised, so that a single lost reply does not raise one. */
    private static final int FAILED_POLLS_THRESHOLD = 3;

    private final ReaderSession session;
    private final LogThrottle logThrottle = new LogThrottle();
    private volatile @Nullable RfidException current;
    private String lastLogged = "";
    private int failedPolls;

    ReaderFaultState(ReaderSession session) {
        this.session = session;
    }

    @Nullable
    RfidException current() {
        return current;
    }

    /** Sets the current fault, and returns true if it differs from the previous fault. */
    synchronized boolean raise(RfidException fault) {
        RfidException before = current;
        current = fault;
        if (before != null && before.getMessage().equals(fault.getMessage())) {
            return false;
        }
        if (logThrottle.tryAcquire()
                || (fault instanceof RefusedException && !fault.getMessage().equals(lastLogged))) {
            LOG.error("{}", fault.getMessage());
            lastLogged = fault.getMessage();
        }
        return true;
    }

    synchronized void onPollFailed(RfidException failure) {
        if (failure instanceof RefusedException
                || (session.status().state() == LinkStatus.State.UP && ++failedPolls >= FAILED_POLLS_THRESHOLD)) {
            raise(failure);
        }
    }

    synchronized void clear() {
        current = null;
        failedPolls = 0;
    }
}
