package io.github.camelrfid.event;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the JSON of the identities of recently read tags. A reader reports the same tag many times a second, and
 * decoding and formatting an EPC costs more than writing all other fields of an event.
 *
 * <p>A tag's hash selects its slot in the cache, and a new entry replaces the entry in that slot. The entries are
 * immutable, so threads can share the slots without a lock. A full cache uses about 2 MB.
 */
final class TagJsonCache {
    private static final int SLOTS = 4096;
    private static final @Nullable Entry[] ENTRIES = new Entry[SLOTS];

    /** For each slot of the cache, the hash of the tag that had the latest cache miss in that slot. */
    private static final int[] LAST_MISSES = new int[SLOTS];

    /**
     * The JSON fields that depend only on the tag type, the tag id and the PC word. Each field has a leading comma.
     *
     * @param idFields the fields {@code tagType}, {@code tagId} and {@code pc}
     * @param epcField the field {@code epc}, or an empty string
     */
    record Entry(TagType tagType, TagId tagId, @Nullable Integer pc, String idFields, String epcField) {}

    private TagJsonCache() {}

    /** Returns the tag's entry, or null. */
    static @Nullable Entry get(TagRead read) {
        Entry entry = ENTRIES[slotOf(read)];
        return entry != null
                        && entry.tagType == read.tagType()
                        && entry.tagId.equals(read.tagId())
                        && Objects.equals(entry.pc, read.pc())
                ? entry
                : null;
    }

    /**
     * Records a cache miss, and returns true if the tag should now be added to the cache. A tag is added only at its
     * second miss. Tags that are read only once then cost no entry, and do not evict other tags.
     */
    static boolean recordMiss(TagRead read) {
        int slot = slotOf(read);
        int hash = read.tagId().hashCode();
        boolean repeated = LAST_MISSES[slot] == hash;
        LAST_MISSES[slot] = hash;
        return repeated;
    }

    static void put(TagRead read, String idFields, String epcField) {
        ENTRIES[slotOf(read)] = new Entry(read.tagType(), read.tagId(), read.pc(), idFields, epcField);
    }

    private static int slotOf(TagRead read) {
        int hash = read.tagId().hashCode();
        return (hash ^ (hash >>> 16)) & (SLOTS - 1);
    }
}
