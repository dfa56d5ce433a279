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
 * The readers of a presence group with a {@code presenceDirectory}, including those that are not running now. After a
 * restart, a tag that was loaded from disk must not depart until each reader that could see it has had time to read it.
 * This class tracks which readers have had that time. It is not thread-safe.
 */
final class PresenceGroupReaders {
    /**
     * How long after a start the group waits for all its readers to connect, before it lets tags that were loaded from
     * disk depart. A tag may have been carried to another reader's zone while the application was down. Waiting for
     * that reader lets the tag be reported as moved, instead of as departed and then arrived.
     */
    static final Duration START_GRACE = Duration.ofSeconds(30);

    private final MonotonicClock clock;
    private final Duration searchTime;
    private final Map<String, Set<String>> zones = new HashMap<>();

    /** The monotonic time since which each reader has had no running endpoint. */
    private final Map<String, Long> absentSince = new HashMap<>();

    /**
     * The readers that have not yet had enough time to find the tags that were loaded from disk. A reader is removed
     * from this set once it has read without interruption for {@code searchTime}.
     */
    private final Set<String> searching = new LinkedHashSet<>();

    private final Map<String, Deadline> searchEnds = new HashMap<>();
    private Deadline graceEnd;

    PresenceGroupReaders(MonotonicClock clock, Duration searchTime) {
        this.clock = clock;
        this.searchTime = searchTime;
        this.graceEnd = clock.deadlineAfter(START_GRACE);
    }

    /** Adds a reader, and one of its zones, that was loaded from {@code presenceDirectory} at the start. */
    void restore(String reader, String zone) {
        if (!contains(reader)) {
            absentSince.put(reader, clock.nanoTime());
            searching.add(reader);
        }
        zones.computeIfAbsent(reader, name -> new HashSet<>()).add(zone);
    }

    /**
     * Restarts the {@link #START_GRACE} period once the tags are loaded, so that the loading time does not shorten it.
     */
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

    /**
     * Removes readers that no longer have a running endpoint, and returns their names.
     *
     * @param isRemoved decides whether to remove a reader, given its name and how long it has had no running endpoint
     */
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
     * Decides what happens to a tag that was loaded from disk, after {@code reader} has failed to find it. Returns the
     * name of the reader that must look for the tag next, or null if the tag departs now.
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
        // A reader of another zone may still find the tag, so the tag must not depart yet. If possible, let the same
        // reader look for it again. Assigning it to the other zone's reader is risky: if that reader stayed offline,
        // the tag would never depart.
        return contains(reader) ? reader : searching.iterator().next();
    }
}
