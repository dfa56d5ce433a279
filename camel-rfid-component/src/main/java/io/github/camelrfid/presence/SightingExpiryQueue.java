package io.github.camelrfid.presence;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tags that one reader has stopped reading, so that they can be checked for departure. Each element is a
 * {@link Sighting}: the reader's recent reads of one tag in one zone.
 *
 * <p>The elements are in a list that is ordered by last read, so recording a read takes constant time. An element is
 * first checked when its tag has gone unread for {@code departAfter}. If that tag is allowed a longer absence, the
 * element moves to a map that is sorted by the time of the next check.
 */
final class SightingExpiryQueue {
    /**
     * Sets the precision of postponed departure checks. With the value 60, a check time is rounded up to a multiple of
     * one sixtieth of {@code departAfter}. Many tags then share one entry in the map of check times.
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

    /**
     * Called when a tag has been read. Adds the tag's entry at the end of the list, or moves it there, so that the list
     * stays ordered by last read.
     */
    void onRead(Node sighting) {
        sighting.unlink();
        byLastRead.append(sighting);
    }

    /**
     * Schedules the next check of whether a tag has departed. The check is due when the reader's total reading time
     * reaches {@code dueNanos}.
     */
    void postpone(Node sighting, long dueNanos) {
        sighting.unlink();
        long slotEnd = (dueNanos + slotNanos - 1) / slotNanos * slotNanos;
        postponed.computeIfAbsent(slotEnd, key -> new Node()).append(sighting);
    }

    void remove(Node sighting) {
        sighting.unlink();
    }

    /**
     * Returns an element whose tag is due for a departure check, or null if there is none. The caller must then remove
     * the element or postpone its check.
     *
     * @param nanos the total time for which the reader has been reading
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

    /** Returns any element of this queue, or null if the queue is empty. */
    @Nullable
    Sighting any() {
        Map.Entry<Long, Node> slot = firstSlot();
        return (slot == null ? byLastRead : slot.getValue()).first();
    }

    /**
     * Returns the earliest entry of {@code postponed}: a check time and the tags to check then. Earlier entries that
     * have no tags left are deleted.
     */
    private Map.@Nullable Entry<Long, Node> firstSlot() {
        Map.Entry<Long, Node> slot = postponed.firstEntry();
        while (slot != null && slot.getValue().first() == null) {
            postponed.pollFirstEntry();
            slot = postponed.firstEntry();
        }
        return slot;
    }
}
