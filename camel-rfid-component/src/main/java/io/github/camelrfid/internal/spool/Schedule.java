package io.github.camelrfid.internal.spool;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Says which event starts next: the earliest whose tag has none in flight or awaiting a retry.
 *
 * <p>It reads the spool once, in order, and only when nothing that it has read can start. What it passes over waits in its
 * tag's {@link Lane}, and in the {@link Sidings} once the lanes fill their share of the heap. Times are nanoseconds from any
 * origin in the past. One thread at a time may use it.
 */
final class Schedule implements AutoCloseable {
    static final long HEAP_BYTES = 4 << 20;

    private static final int MOST_FETCHED = 64;
    private static final long DISK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** An event whose exchange may start. */
    record Start(Lane lane, StoredEvent event) {}

    private final SpoolDirectory directory;
    private final EventRows rows;
    private final Sidings sidings;
    private final Retries retries;
    private final long maxHeapBytes;
    private final Map<Long, Lane> lanes = new HashMap<>();
    private final Queue<Lane> ready = new PriorityQueue<>((a, b) -> Long.compare(a.readySeq, b.readySeq));
    private long readThrough;

    /** Of the lanes and their events, but not of what is in flight. */
    private long heapBytes;

    private long noDiskUntil;

    Schedule(SpoolDirectory directory, EventRows rows, int maxInFlight, long maxHeapBytes) {
        this.directory = directory;
        this.rows = rows;
        this.sidings = new Sidings(directory);
        this.retries = new Retries(maxInFlight);
        this.maxHeapBytes = maxHeapBytes;
    }

    /** It reads little at a call, so it may find nothing although {@link #nextChance} has come. */
    @Nullable
    Start next(long lastSeq, long now) {
        boolean unread = readThrough < lastSeq && now >= noDiskUntil;
        boolean othersFirst = retries.yielding(now) && (unread || !ready.isEmpty());
        // A retry that succeeds makes its lane ready, and ready lanes cannot leave memory.
        boolean manyReady = ready.size() > maxHeapBytes / 1024;
        if (!othersFirst && !manyReady && retries.nextStart(sidedDue(now)) <= now) {
            if (!retries.isTurnOf(sidedDue(now), now)) {
                return start(retries.take(now), now);
            }
            restoreLanes(now);
            return null;
        }
        if (ready.isEmpty() && unread && makeRoom(now)) {
            readOn(lastSeq);
        }
        return ready.isEmpty() ? null : start(ready.remove(), now);
    }

    /** When to ask again, unless an exchange ends or an event is committed before. */
    long nextChance(long lastSeq, long now) {
        long chance = ready.isEmpty() ? retries.nextStart(sidedDue(now)) : now;
        return readThrough < lastSeq ? Math.min(chance, noDiskUntil) : chance;
    }

    private long sidedDue(long now) {
        return now < noDiskUntil ? Math.max(sidings.firstDue(), noDiskUntil) : sidings.firstDue();
    }

    private Start start(Lane lane, long now) {
        fetch(lane);
        StoredEvent event = lane.events.removeFirst();
        heapBytes -= event.heapBytes() + Lane.HEAP_BYTES;
        lane.nanos = now;
        return new Start(lane, event);
    }

    void ended(Start start, boolean succeeded, long now) {
        Lane lane = start.lane();
        if (!succeeded) {
            lane.events.addFirst(start.event());
            heapBytes += start.event().heapBytes() + Lane.HEAP_BYTES;
            retries.failed(lane, now);
            return;
        }
        retries.succeeded(lane, now);
        fetch(lane);
        if (lane.events.isEmpty()) {
            lanes.remove(lane.key);
        } else {
            heapBytes += Lane.HEAP_BYTES;
            makeReady(lane);
        }
    }

    private void makeReady(Lane lane) {
        lane.readySeq = lane.events.getFirst().seq;
        ready.add(lane);
    }

    private void readOn(long lastSeq) {
        List<StoredEvent> events = rows.after(readThrough);
        readThrough = events.isEmpty() ? lastSeq : events.get(events.size() - 1).seq;
        for (StoredEvent event : events) {
            long key = BodyReader.lane(event.body);
            Lane lane = lanes.get(key);
            if (lane == null ? sidings.keeps(key) : lane.sided) {
                sidings.add(key, event.seq);
            } else if (lane == null) {
                lane = new Lane(key);
                keep(lane);
                append(lane, event);
                makeReady(lane);
            } else {
                append(lane, event);
            }
        }
        sidings.flush();
    }

    private void keep(Lane lane) {
        lanes.put(lane.key, lane);
        heapBytes += Lane.HEAP_BYTES;
    }

    private void append(Lane lane, StoredEvent event) {
        lane.events.addLast(event);
        heapBytes += event.heapBytes();
    }

    /** Brings the next events of an empty lane back from the sidings. */
    private void fetch(Lane lane) {
        if (lane.events.isEmpty() && lane.sided) {
            int most = (int) Math.min(MOST_FETCHED, 1 + share() / 128);
            List<Long> seqs = sidings.first(lane.key, most + 1);
            rows.among(seqs.subList(0, Math.min(most, seqs.size())), share()).forEach(event -> append(lane, event));
            lane.sided = lane.events.size() < seqs.size();
            sidings.removeThrough(lane.key, lane.events.getLast().seq);
        }
    }

    private void restoreLanes(long now) {
        if (heapBytes <= maxHeapBytes || makeRoom(now)) {
            for (Lane lane : sidings.takeLanes()) {
                keep(lane);
                retries.restore(lane);
            }
        }
    }

    /** The heap that one lane's events may take when it is short. */
    private long share() {
        return maxHeapBytes / 2 / Math.max(1, lanes.size());
    }

    /** Tells whether there is room for more. Without disk for the sidings, the tags in memory must get on first. */
    private boolean makeRoom(long now) {
        if ((heapBytes > maxHeapBytes || !sidings.isEmpty()) && !directory.hasRoomForSidings()) {
            if (heapBytes > 0) {
                noDiskUntil = now + DISK_CHECK_NANOS;
                return false;
            }
        } else if (heapBytes > maxHeapBytes) {
            long share = share();
            lanes.values().forEach(lane -> shorten(lane, share, 1));
            retries.evict(() -> heapBytes > maxHeapBytes * 3 / 4, this::evict);
            sidings.flush();
        }
        return true;
    }

    private void shorten(Lane lane, long bytes, int leastEvents) {
        long taken = 0;
        for (StoredEvent event : lane.events) {
            taken += event.heapBytes();
        }
        while (taken > bytes && lane.events.size() > leastEvents) {
            StoredEvent last = lane.events.removeLast();
            taken -= last.heapBytes();
            heapBytes -= last.heapBytes();
            sidings.add(lane.key, last.seq);
            lane.sided = true;
        }
    }

    private void evict(Lane lane) {
        shorten(lane, 0, 0);
        sidings.addLane(lane.key, lane.nanos);
        lanes.remove(lane.key);
        heapBytes -= Lane.HEAP_BYTES;
    }

    long heapBytes() {
        return heapBytes;
    }

    @Override
    public void close() {
        sidings.close();
    }
}
