package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Returns the events of another source in the order of their times, by reading a bounded number of events ahead. */
final class SortedEventSource implements RecordedEventSource {
    /** How many reads are held for sorting. They take about 10 MB. */
    static final int WINDOW_READS = 50_000;

    /**
     * The latest accepted event time. The simulated clock of {@code rfid track} counts nanoseconds since 1970 in a
     * {@code long}, which overflows in 2262.
     */
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

    private final RecordedEventSource source;
    private final TextInput input;
    private final Queue<Entry> window = new PriorityQueue<>(
            Comparator.comparing((Entry entry) -> entry.event().time()).thenComparingLong(Entry::line));
    private long heldReads;
    private boolean hasEnded;
    private Instant returnedUntil = Instant.EPOCH;

    SortedEventSource(RecordedEventSource source, TextInput input) {
        this.source = source;
        this.input = input;
    }

    @Override
    public @Nullable Entry next() {
        while (!hasEnded && heldReads <= WINDOW_READS) {
            Entry entry = source.next();
            if (entry == null) {
                hasEnded = true;
            } else {
                checkTime(entry);
                window.add(entry);
                heldReads += weight(entry);
            }
        }
        Entry first = window.poll();
        if (first != null) {
            heldReads -= weight(first);
            returnedUntil = first.event().time();
        }
        return first;
    }

    /**
     * Estimates the memory that a buffered event takes, as a number of reads. The result is the number of reads in the
     * event, but at least one for each 1,000 characters of the event's input line.
     */
    private static int weight(Entry entry) {
        return Math.max(
                1 + entry.chars() / 1000, PresenceReplay.readsOf(entry.event()).size());
    }

    private void checkTime(Entry entry) {
        Instant time = entry.event().time();
        if (time.isBefore(Instant.EPOCH) || !time.isBefore(LATEST)) {
            throw input.errorAt(entry.line(), "The time " + time + " is not between the years 1970 and 2200");
        }
        if (time.isBefore(returnedUntil)) {
            throw input.errorAt(
                    entry.line(),
                    "The time " + TextUtils.format(time) + " is earlier than that of more than " + WINDOW_READS
                            + " reads above it. Sort the file by time");
        }
    }
}
