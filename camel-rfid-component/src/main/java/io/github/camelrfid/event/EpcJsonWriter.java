package io.github.camelrfid.event;

import io.github.camelrfid.gs1.Epc;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the field {@code epc} of an event's JSON, and caches the text. A reader reports the same tag many times a
 * second, and decoding and formatting an EPC costs more than writing all other fields of an event.
 *
 * <p>All SGTIN-96 tags of one product share a cache entry, because their JSON differs only in the serial number. Any
 * other tag has an entry of its own.
 *
 * <p>The hash of an entry's tag id selects its slot in the cache, and a new entry replaces the entry in that slot. The
 * entries are immutable, so threads can share the slots without a lock. A full cache uses about 2 MB.
 */
final class EpcJsonWriter {
    private static final int SGTIN_96_HEADER = 0x30;
    private static final int SGTIN_96_BYTES = 12;
    /** The serial number is the last 38 bits of an SGTIN-96. */
    private static final long SERIAL_MASK = (1L << 38) - 1;

    private static final int SLOTS = 4096;
    private static final @Nullable Entry[] ENTRIES = new Entry[SLOTS];
    /**
     * For each slot of the cache, the hash of the last tag id that was looked up there and not found. A tag is added to
     * the cache only when it is not found for the second time. A tag that is read just once therefore does not evict
     * another tag.
     */
    private static final int[] LAST_MISSES = new int[SLOTS];

    /**
     * One cached JSON text of the field {@code epc}, with the tag type, tag id and PC word from which it was made.
     *
     * @param tagId the tag id. For an SGTIN-96, the serial number in it is zero, so all tags of a product share the
     *     entry
     * @param parts the JSON text. For an SGTIN-96, it is split at each place where the serial number belongs
     */
    private record Entry(
            TagType tagType, TagId tagId, @Nullable Integer pc, List<String> parts) {
        boolean matches(TagRead read, TagId id) {
            return tagType == read.tagType() && tagId.equals(id) && Objects.equals(pc, read.pc());
        }
    }

    private EpcJsonWriter() {}

    /** Appends the field with a leading comma. Appends nothing if the tag's id is not a valid EPC. */
    static void append(StringBuilder json, TagRead read) {
        byte[] bytes = read.tagId().bytes();
        boolean sgtin96 = bytes.length == SGTIN_96_BYTES && bytes[0] == SGTIN_96_HEADER;
        String serial = sgtin96 ? Long.toString(lastBits(bytes) & SERIAL_MASK) : "";
        TagId id = sgtin96 ? withSerial(bytes, 0) : read.tagId();

        int hash = id.hashCode();
        int slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
        Entry entry = ENTRIES[slot];
        if (entry == null || !entry.matches(read, id)) {
            if (LAST_MISSES[slot] != hash) {
                LAST_MISSES[slot] = hash;
                json.append(format(read, read.tagId()));
                return;
            }
            String text = format(read, id);
            List<String> parts = sgtin96 ? splitAtDifferences(text, format(read, withSerial(bytes, 1))) : List.of(text);
            entry = new Entry(read.tagType(), id, read.pc(), parts);
            ENTRIES[slot] = entry;
        }
        List<String> parts = entry.parts();
        json.append(parts.get(0));
        for (int i = 1; i < parts.size(); i++) {
            json.append(serial).append(parts.get(i));
        }
    }

    private static long lastBits(byte[] sgtin96) {
        return ByteBuffer.wrap(sgtin96).getLong(SGTIN_96_BYTES - Long.BYTES);
    }

    /** Overwrites the serial number in the array, and returns the resulting tag id. */
    private static TagId withSerial(byte[] sgtin96, long serial) {
        ByteBuffer.wrap(sgtin96).putLong(SGTIN_96_BYTES - Long.BYTES, (lastBits(sgtin96) & ~SERIAL_MASK) | serial);
        return TagId.of(sgtin96);
    }

    /**
     * Compares two texts of equal length, and splits {@code text} at each position where they differ. The differing
     * characters are left out. For example, "a1b1c" and "a2b2c" give "a", "b" and "c".
     */
    private static List<String> splitAtDifferences(String text, String other) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) != other.charAt(i)) {
                parts.add(text.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(text.substring(start));
        return List.copyOf(parts);
    }

    /** Returns the JSON field {@code epc} for a read, but decodes {@code id} in place of the read's own tag id. */
    private static String format(TagRead read, TagId id) {
        Epc epc = new TagRead(read.tagType(), id, read.pc(), null, null, null).epc();
        if (epc == null) {
            return "";
        }
        StringBuilder json = new StringBuilder(512).append(",\"epc\":{");
        epc.toMap().forEach((name, value) -> {
            json.append('"').append(name).append("\":");
            if (value instanceof String text) {
                // The double quote is the only character allowed by GS1 that needs escaping in JSON.
                json.append('"').append(text.replace("\"", "\\\"")).append("\",");
            } else {
                json.append(value).append(',');
            }
        });
        // The closing brace replaces the comma after the last field.
        json.setCharAt(json.length() - 1, '}');
        return json.toString();
    }
}
