package io.github.camelrfid.presence;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Orders one reader's {@link Sighting}s by when each must be checked for having gone unread too long. Most sightings
 * are in a list that is ordered by last read, so a read takes constant time. A sighting that has gone unread for
 * {@code departAfter}, but whose tag has a longer timeout, moves to a map that is sorted by the time of its next check.
 */
final class SightingExpiryQueue {
    /**
     * The time of a postponed check is rounded up to a multiple of {@code departAfter} divided by this number, so that
     * many sightings share one map entry.
     */
    private static final int SLOTS_PER_WAIT = 60;

    /**
     * An element of a circular, doubly linked list. Each list also has one sentinel element, which holds no data and
     * stands between the last element and the first.
     */
    static class Node {
        private Node older = this;
        private Node newer = this;

        private void append(Node node) {
            node.older = older;
            node.newer = this;
            older.newer = node;
            older = node;
        }

        private void unlink() {
            older.newer = newer;
            newer.older = older;
            older = this;
            newer = this;
        }

        private @Nullable Sighting first() {
            return newer instanceof Sighting sighting ? sighting : null;
        }
    }

    private final long departNanos;
    private final long slotNanos;
    private final Node byLastRead = new Node();
    private final NavigableMap<Long, Node> postponed = new TreeMap<>();

    SightingExpiryQueue(long departNanos) {
        this.departNanos = departNanos;
        this.slotNanos = departNanos / SLOTS_PER_WAIT;
    }

    /** Adds a sighting that has just been read, or moves it to the end. */
    void onRead(Node sighting) {
        sighting.unlink();
        byLastRead.append(sighting);
    }

    /** Postpones the check of a sighting until its reader has been reading for a total of {@code dueNanos}. */
    void postpone(Node sighting, long dueNanos) {
        sighting.unlink();
        long slotEnd = (dueNanos + slotNanos - 1) / slotNanos * slotNanos;
        postponed.computeIfAbsent(slotEnd, key -> new Node()).append(sighting);
    }

    void remove(Node sighting) {
        sighting.unlink();
    }

    /**
     * Returns a sighting that must be checked now that its reader has been reading for a total of {@code nanos}, or
     * null if there is none. The caller must remove or postpone the sighting.
     */
    @Nullable
    Sighting firstDue(long nanos) {
        Map.Entry<Long, Node> slot = firstSlot();
        if (slot != null && slot.getKey() <= nanos) {
            return slot.getValue().first();
        }
        Sighting oldest = byLastRead.first();
        return oldest != null && oldest.unseenNanos() >= departNanos ? oldest : null;
    }

    /** Returns one of the sightings, or null if there is none. */
    @Nullable
    Sighting any() {
        Map.Entry<Long, Node> slot = firstSlot();
        return (slot == null ? byLastRead : slot.getValue()).first();
    }

    /** Returns the earliest list of postponed sightings, after discarding the lists that reads have emptied. */
    private Map.@Nullable Entry<Long, Node> firstSlot() {
        Map.Entry<Long, Node> slot = postponed.firstEntry();
        while (slot != null && slot.getValue().first() == null) {
            postponed.pollFirstEntry();
            slot = postponed.firstEntry();
        }
        return slot;
    }
}
