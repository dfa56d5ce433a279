package io.github.camelrfid.internal.text;

import java.util.concurrent.TimeUnit;

/** Keeps a repeating message to one a minute, so that a faulty peer cannot fill the log. */
public final class Throttle {

    private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private long next = System.nanoTime();

    public synchronized boolean allows() {
        long now = System.nanoTime();
        if (now - next < 0) {
            return false;
        }
        next = now + PAUSE_NANOS;
        return true;
    }
}
