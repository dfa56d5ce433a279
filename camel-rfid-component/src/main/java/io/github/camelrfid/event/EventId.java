package io.github.camelrfid.event;

import java.security.SecureRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The id of an event. The id is kept as two numbers and formatted as a UUID only on first use, which saves time per
 * read.
 */
final class EventId {
    // A generated id is a version 8 UUID: 60 random bits per process, and a 62-bit counter with a random start.
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final long PROCESS = (RANDOM.nextLong() & ~0xF000L) | 0x8000L;
    private static final AtomicLong COUNTER = new AtomicLong(RANDOM.nextLong() >>> 3);

    private final long high;
    private final long low;
    private @Nullable String text;

    EventId() {
        high = PROCESS;
        low = COUNTER.incrementAndGet() | Long.MIN_VALUE;
    }

    EventId(UUID id) {
        this.high = id.getMostSignificantBits();
        this.low = id.getLeastSignificantBits();
    }

    EventId(String text) {
        this.high = 0;
        this.low = 0;
        this.text = text;
    }

    @Override
    public String toString() {
        String known = text;
        if (known == null) {
            known = new UUID(high, low).toString();
            text = known;
        }
        return known;
    }
}
