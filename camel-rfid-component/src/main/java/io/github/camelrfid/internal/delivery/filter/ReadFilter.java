package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.reader.ConsumerReadRequirements;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderHandle;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies an endpoint's filters to one reader's reads, counts the reads, and creates an event for each read that
 * passes.
 */
public final class ReadFilter {
    private static final Logger LOG = LoggerFactory.getLogger(ReadFilter.class);

    private final ReadFilterSpec spec;
    private final ReaderHandle<?> reader;
    private final LongAdder readCount = new LongAdder();
    private final LongAdder filteredCount = new LongAdder();
    private final @Nullable DuplicateReadFilter duplicates;
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Consumer<List<TagEvent>> observer;

    public ReadFilter(ReadFilterSpec spec, ReaderHandle<?> reader) {
        this.spec = spec;
        this.reader = reader;

        this.duplicates = spec.repeatAfter().isZero()
                ? null
                : new DuplicateReadFilter(spec.repeatAfter(), spec.identifyByTid(), HeapLimit.HEAP_BYTES);
    }

    /**
     * Tells the driver which antennas and tag ids this consumer accepts, so that the reader need not send other reads.
     * Only a driver that sets up the reader's inventory itself, such as the LLRP driver, uses this. See
     * {@link ConsumerReadRequirements}.
     */
    public void registerWithDriver(
            ReadSource source, BooleanSupplier accepting, Consumer<PushModeStatus> statusListener) {
        IdPatterns ids = spec.ids();
        ConsumerReadRequirements demand = new ConsumerReadRequirements(
                source, spec.antennas(), ids == null ? Set.of() : ids.hexPrefixes(), accepting, statusListener);
        reader.driver().inventoryControl().ifPresent(control -> control.addConsumer(reader, demand));
    }

    /** Sets a callback that also receives the reads that pass. The callback must not block. */
    public void setObserver(Consumer<List<TagEvent>> observer) {
        this.observer = observer;
    }

    public List<TagEvent> toEvents(List<TagRead> reads, Instant time) {
        List<TagEvent> events = new ArrayList<>(reads.size());
        for (TagRead read : reads) {
            if (passes(read)) {
                events.add(TagEvent.of(read, reader.name(), time));
            }
        }
        readCount.add(reads.size());
        filteredCount.add((long) reads.size() - events.size());
        Consumer<List<TagEvent>> current = observer;
        if (current != null && !events.isEmpty()) {
            current.accept(events);
        }
        return events;
    }

    /** Returns the number of reads received, before filtering. */
    public long readCount() {
        return readCount.sum();
    }

    public long filteredCount() {
        return filteredCount.sum();
    }

    private boolean passes(TagRead read) {
        return (spec.antennas().isEmpty() || passesAntennas(read.antenna()))
                && (spec.minRssiDbm() == null || passesRssi(read.rssiDbm(), spec.minRssiDbm()))
                && (spec.ids() == null || spec.ids().matches(read))
                && (duplicates == null
                        || duplicates.tryReport(read, reader.session().clock().nanoTime()));
    }

    private boolean passesAntennas(@Nullable Integer antenna) {
        if (antenna == null) {
            warnOnce("sends reads with no antenna number, so the antennas option does not filter them");
            return true;
        }
        boolean listed = spec.antennas().contains(antenna);
        if (!listed && antenna == 0) {
            warnOnce("sends reads from antenna 0, as single-port readers do, and the antennas option discards them."
                    + " Add 0 to antennas to keep them");
        }
        return listed;
    }

    private boolean passesRssi(@Nullable Integer rssiDbm, int minRssiDbm) {
        if (rssiDbm == null) {
            warnOnce("sends reads with no RSSI, so the minRssi option does not filter them");
        }
        return rssiDbm == null || rssiDbm >= minRssiDbm;
    }

    private void warnOnce(String problem) {
        if (!warnings.contains(problem) && warnings.add(problem)) {
            LOG.warn("The {} {}", reader, problem);
        }
    }
}
