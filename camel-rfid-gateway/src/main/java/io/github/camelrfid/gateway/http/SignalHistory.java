package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest reads of all tags, for the web page's chart of signal strength. The reads are kept in a ring buffer of
 * primitive values and reader names (7 MB). A query holds the lock only to get the current sequence number, so it never
 * delays the threads that add reads.
 *
 * <p>A query scans the buffer while new reads overwrite its oldest part. The query then gets the sequence number again,
 * and discards whatever it took from slots that may have been overwritten.
 */
final class SignalHistory {
    static final int CAPACITY = 1 << 18;

    private static final int ABSENT = Integer.MIN_VALUE;
    private static final long STRONGEST_WINDOW_MILLIS = 1000;

    /** One read. {@code sequence} increases by one with each read of any tag. */
    record Sample(
            long sequence,
            long epochMillis,
            String reader,
            @Nullable Integer antenna,
            @Nullable Integer rssiDbm) {}

    /**
     * The reads of one tag, oldest first. To get only newer reads, pass {@code next} as {@code from} in the next query.
     */
    record Slice(List<Sample> samples, long next) {}

    private final long[] tagHashes = new long[CAPACITY];
    private final long[] times = new long[CAPACITY];
    private final String[] readers = new String[CAPACITY];
    private final int[] antennas = new int[CAPACITY];
    private final int[] signals = new int[CAPACITY];
    private final long firstSequence;
    private long nextSequence;

    SignalHistory(long firstSequence) {
        this.firstSequence = firstSequence;
        this.nextSequence = firstSequence;
    }

    void add(String reader, TagRead read, long epochMillis) {
        long hash = hash(read.tagId());
        Integer antenna = read.antenna();
        Integer rssiDbm = read.rssiDbm();
        synchronized (this) {
            int slot = slot(nextSequence++);
            tagHashes[slot] = hash;
            times[slot] = epochMillis;
            readers[slot] = reader;
            antennas[slot] = antenna == null ? ABSENT : antenna;
            signals[slot] = rssiDbm == null ? ABSENT : rssiDbm;
        }
    }

    /**
     * Returns up to {@code limit} of the newest reads of a tag. Reads with a sequence number below {@code from} are
     * left out.
     */
    Slice readsOf(TagId tag, long from, int limit) {
        long hash = hash(tag);
        long end = end();
        // A client may still hold a sequence number from before the gateway restarted. If the clock was set back
        // meanwhile, that number can be higher than the current sequence number. Start at the oldest read in that case.
        long start = Math.max(from > end ? 0 : from, oldest());
        List<Sample> samples = new ArrayList<>();
        for (long sequence = end - 1; sequence >= start && samples.size() < limit; sequence--) {
            if (tagHashes[slot(sequence)] == hash) {
                samples.add(sampleAt(sequence));
            }
        }
        long intact = oldest();
        samples.removeIf(sample -> sample.sequence() < intact);
        Collections.reverse(samples);
        return new Slice(samples, end);
    }

    /**
     * Returns each tag's strongest read within the last second in which that tag was read. The very last read would be
     * misleading, because it often comes from a distant antenna. A tag without any read in this history is left out.
     */
    Map<TagId, Sample> strongestOf(List<TagId> tags) {
        long[] hashes =
                tags.stream().mapToLong(SignalHistory::hash).distinct().sorted().toArray();
        Sample[] strongest = new Sample[hashes.length];
        long[] windowStarts = new long[hashes.length];
        long earliestWindowStart = Long.MAX_VALUE;
        int missing = hashes.length;
        long end = end();
        long start = oldest();
        for (long sequence = end - 1; sequence >= start; sequence--) {
            int slot = slot(sequence);
            if (missing == 0 && times[slot] < earliestWindowStart) {
                break;
            }
            int index = Arrays.binarySearch(hashes, tagHashes[slot]);
            if (index < 0) {
                continue;
            }
            if (strongest[index] == null) {
                strongest[index] = sampleAt(sequence);
                windowStarts[index] = times[slot] - STRONGEST_WINDOW_MILLIS;
                earliestWindowStart = Math.min(earliestWindowStart, windowStarts[index]);
                missing--;
            } else if (times[slot] >= windowStarts[index]
                    && signals[slot] > requireNonNullElse(strongest[index].rssiDbm(), ABSENT)) {
                strongest[index] = sampleAt(sequence);
            }
        }
        long intact = oldest();
        Map<TagId, Sample> byTag = new HashMap<>();
        for (TagId tag : tags) {
            Sample sample = strongest[Arrays.binarySearch(hashes, hash(tag))];
            if (sample != null && sample.sequence() >= intact) {
                byTag.put(tag, sample);
            }
        }
        return byTag;
    }

    private Sample sampleAt(long sequence) {
        int slot = slot(sequence);
        return new Sample(sequence, times[slot], readers[slot], boxed(antennas[slot]), boxed(signals[slot]));
    }

    private synchronized long end() {
        return nextSequence;
    }

    private synchronized long oldest() {
        // A query calls this method after it has read the ring buffer without the lock, to learn which slots may have
        // been overwritten meanwhile. The fence keeps the CPU and the compiler from moving those buffer reads after the
        // read of nextSequence. The lock alone does not prevent that.
        VarHandle.acquireFence();
        return Math.max(firstSequence, nextSequence - CAPACITY);
    }

    private static int slot(long sequence) {
        return (int) (sequence & (CAPACITY - 1));
    }

    private static @Nullable Integer boxed(int value) {
        return value == ABSENT ? null : value;
    }

    /** Returns a 64-bit FNV-1a hash. Among a million tags, two share a hash with a chance of about 3 in 100 million. */
    private static long hash(TagId tag) {
        long hash = 0xCBF29CE484222325L;
        for (byte b : tag.bytes()) {
            hash = (hash ^ (b & 0xFF)) * 0x100000001B3L;
        }
        return hash;
    }
}
