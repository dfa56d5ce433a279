package io.github.camelrfid.internal.concurrent;

import java.time.Duration;

/** Limits a repeating log message to one a minute, so that a faulty peer cannot fill the log. */
public final class LogThrottle {
    private Deadline next = MonotonicClock.SYSTEM.deadlineAfter(Duration.ZERO);

    /** Returns true if the message may be logged now. */
    public synchronized boolean tryAcquire() {
        if (!next.isExpired()) {
            return false;
        }
        next = MonotonicClock.SYSTEM.deadlineAfter(Duration.ofMinutes(1));
        return true;
    }
}
