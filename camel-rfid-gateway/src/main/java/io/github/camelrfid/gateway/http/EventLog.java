package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRound;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A ring buffer of the gateway's latest events, each with a sequence number. All clients of the HTTP event stream read
 * from this one buffer, so a slow client needs no extra memory. Such a client falls behind, and misses the events that
 * have been overwritten.
 */
final class EventLog {
    /** The most events that the log keeps. A {@code round} event counts as 1 plus the number of its tags. */
    static final int CAPACITY = 1 << 14;

    /** Consecutive events. The first event has the sequence number {@code start}. */
    record Slice(long start, List<RfidEvent> events) {}

    private final @Nullable RfidEvent[] ring = new RfidEvent[CAPACITY];
    private final long firstSequence;
    private long oldest;
    private long end;
    private int weight;

    EventLog(long firstSequence) {
        this.firstSequence = firstSequence;
        this.oldest = firstSequence;
        this.end = firstSequence;
    }

    synchronized void add(RfidEvent event) {
        weight += weightOf(event);
        while (weight > CAPACITY && oldest < end) {
            weight -= weightOf(at(oldest));
            ring[slot(oldest++)] = null;
        }
        ring[slot(end++)] = event;
    }

    /** Returns the sequence number of the first event since the gateway started. */
    long firstSequence() {
        return firstSequence;
    }

    /** Returns the sequence number that the next event will get. */
    synchronized long end() {
        return end;
    }

    /** Returns up to {@code limit} events, starting at {@code from} or, if that event is gone, at the oldest event. */
    synchronized Slice read(long from, int limit) {
        long start = Math.max(from, oldest);
        List<RfidEvent> events = new ArrayList<>();
        for (long sequence = start; sequence < end && events.size() < limit; sequence++) {
            events.add(at(sequence));
        }
        return new Slice(start, events);
    }

    /**
     * Returns a tag's latest events, such as its arrivals and moves, oldest first. Reads are left out, and at most
     * {@code limit} events are returned.
     */
    List<TagEvent> transitionsOf(TagId tag, int limit) {
        Deque<TagEvent> found = new ArrayDeque<>();
        long stop = end();
        // The log is read in small slices, so that the lock is never held for long.
        for (long from = 0; from < stop; ) {
            Slice slice = read(from, 256);
            for (RfidEvent event : slice.events()) {
                if (event instanceof TagEvent tagEvent
                        && event.type() != EventType.READ
                        && tagEvent.tagId().equals(tag)) {
                    found.addLast(tagEvent);
                }
            }
            from = slice.start() + slice.events().size();
        }
        return found.stream().skip(Math.max(0, found.size() - limit)).toList();
    }

    private RfidEvent at(long sequence) {
        return requireNonNull(ring[slot(sequence)]);
    }

    private static int slot(long sequence) {
        return (int) (sequence & (CAPACITY - 1));
    }

    private static int weightOf(RfidEvent event) {
        return event instanceof TagRound round ? 1 + round.tags().size() : 1;
    }
}
