package io.github.camelrfid.event;

import java.security.SecureRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An event's id: a number until somebody asks for its text. */
final class EventId {
    // A version 8 UUID: 60 random bits for this process, and a 62-bit counter that starts at random.
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final long PROCESS = (RANDOM.nextLong() & ~0xF000L) | 0x8000L;
    private static final AtomicLong COUNTER = new AtomicLong(RANDOM.nextLong() >>> 3);

    private final long number;
    private @Nullable String text;

    EventId() {
        number = COUNTER.incrementAndGet();
    }

    EventId(String text) {
        this.number = 0;
        this.text = text;
    }

    @Override
    public String toString() {
        String known = text;
        if (known == null) {
            known = new UUID(PROCESS, number | Long.MIN_VALUE).toString();
            text = known;
        }
        return known;
    }
}
