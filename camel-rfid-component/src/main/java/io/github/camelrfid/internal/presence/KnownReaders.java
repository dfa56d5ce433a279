package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The readers that a stored presence group knows, including those that are not running now. After a restart, a tag must
 * not depart before the readers that could see it have searched for it. This class is not thread-safe.
 */
final class KnownReaders {
    /**
     * How long after a start the restored tags wait for readers of other zones. A tag that was carried into the zone of a
     * reader that is slow to connect then moves, instead of departing and arriving.
     */
    static final Duration START_GRACE = Duration.ofSeconds(30);

    private final MonotonicClock clock;
    private final Duration searchTime;
    private final Map<String, Set<String>> zones = new HashMap<>();

    /** The monotonic time since which each reader has had no running endpoint. */
    private final Map<String, Long> absentSince = new HashMap<>();

    /** The readers that have not yet been reading for {@code searchTime} without a break since the start. */
    private final Set<String> searching = new LinkedHashSet<>();

    private final Map<String, Deadline> searchEnds = new HashMap<>();
    private Deadline graceEnd;

    KnownReaders(MonotonicClock clock, Duration searchTime) {
        this.clock = clock;
        this.searchTime = searchTime;
        this.graceEnd = clock.deadlineAfter(START_GRACE);
    }

    /** Adds a reader from the store. */
    void restore(String reader, String zone) {
        if (!contains(reader)) {
            absentSince.put(reader, clock.nanoTime());
            searching.add(reader);
        }
        zones.computeIfAbsent(reader, name -> new HashSet<>()).add(zone);
    }

    /** Starts the grace period anew, because loading a large store takes a part of it. */
    void onRestored() {
        graceEnd = clock.deadlineAfter(START_GRACE);
    }

    /** Records that a reader has a running endpoint. Returns true if the reader is new or its zones have changed. */
    boolean onJoined(String reader, Set<String> coveredZones) {
        absentSince.remove(reader);
        Set<String> before = zones.put(reader, new HashSet<>(coveredZones));
        if (before == null) {
            searching.add(reader);
        }
        return !coveredZones.equals(before);
    }

    void onLeft(String reader) {
        absentSince.put(reader, clock.nanoTime());
        onInterrupted(reader);
    }

    void onReading(String reader) {
        if (searching.contains(reader)
                && searchEnds
                        .computeIfAbsent(reader, name -> clock.deadlineAfter(searchTime))
                        .isExpired()) {
            onSearched(reader);
        }
    }

    void onInterrupted(String reader) {
        searchEnds.remove(reader);
    }

    private void onSearched(String reader) {
        searching.remove(reader);
        searchEnds.remove(reader);
    }

    boolean contains(String reader) {
        return zones.containsKey(reader);
    }

    /** Forgets the absent readers for which {@code isRemoved} accepts the name and the length of the absence. */
    List<String> removeAbsent(BiPredicate<String, Duration> isRemoved) {
        List<String> removed = new ArrayList<>();
        long now = clock.nanoTime();
        absentSince.forEach((reader, since) -> {
            if (isRemoved.test(reader, Duration.ofNanos(now - since))) {
                removed.add(reader);
            }
        });
        for (String reader : removed) {
            zones.remove(reader);
            absentSince.remove(reader);
            onSearched(reader);
        }
        return removed;
    }

    /**
     * Called when {@code reader} has not found a restored tag. Returns the reader that must search for the tag next, or
     * null if the tag departs.
     */
    @Nullable
    String nextToSearch(String reader, String zone) {
        onSearched(reader);
        for (String other : searching) {
            if (zones.getOrDefault(other, Set.of()).contains(zone)) {
                return other;
            }
        }
        if (searching.isEmpty() || graceEnd.isExpired()) {
            return null;
        }
        // The tag stays with its own reader. Given to a reader of another zone that stays offline, it would never
        // depart.
        return contains(reader) ? reader : searching.iterator().next();
    }
}
