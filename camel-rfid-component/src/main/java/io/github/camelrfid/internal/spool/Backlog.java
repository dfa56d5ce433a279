package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.buffer.BufferListener;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.spool.storage.EventSerializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The spool behind an {@code rfid-spool} endpoint: routes write events to it, and one consumer at a time delivers them.
 * A full spool applies no back pressure to those routes. It drops and reports the events that do not fit. All methods
 * are thread-safe.
 */
public final class Backlog implements AutoCloseable {
    /**
     * The maximum number of events that the consumer's route can be processing at once, counting each event of a batch.
     * The option {@code queueSize} of {@code rfid:} endpoints has the same default.
     */
    public static final int QUEUE_SIZE = 10_000;

    private final Path path;
    private final DroppedEventReporter drops;
    private final Spool spool;
    private volatile @Nullable EventDispatcher consumer;
    private int producers;
    private long maxBytes;

    /**
     * Opens or creates the spool. Its size limit is set by the first producer.
     *
     * @throws IllegalStateException if the spool is in use, damaged, of a newer format version or not accessible
     */
    public Backlog(Path directory, SharedThreads threads) {
        BufferListener listener = new BufferListener() {
            @Override
            public void reportFailure(Exception failure) {
                // Without a consumer, there is no exception handler to call. The failure is not lost, because the spool
                // also logs it.
                Optional.ofNullable(consumer).ifPresent(current -> current.reportFailure(failure));
            }

            @Override
            public void onCapacityAvailable() {}
        };
        SpoolDirectory locked =
                SpoolDirectory.lock(new SpoolSpec(directory, Long.MAX_VALUE), SpoolDirectory::usableBytes);
        this.path = locked.path;
        this.drops = new DroppedEventReporter(threads, listener);
        this.spool =
                Spool.openWithoutDelivery(locked, new QueueLimits(QUEUE_SIZE, 1), threads.workers(), listener, drops);
    }

    /** Registers a producer, which must call {@link #removeProducer} when it stops. */
    public synchronized void addProducer(long limitBytes) {
        if (producers > 0 && limitBytes != maxBytes) {
            throw new SpoolException(
                    path,
                    "already has a producer with spoolMaxMegabytes=" + (maxBytes >> 20)
                            + ". Set the same value on every endpoint that sends to this spool");
        }
        producers++;
        maxBytes = limitBytes;
        spool.rejectBeyond(limitBytes);
    }

    public synchronized void removeProducer() {
        producers--;
    }

    /**
     * Adds events that have passed {@link #requireStorable}, without blocking.
     *
     * @param onDone runs once, on any thread, when the events are on disk or have been dropped. It must not block
     */
    public void add(List<RfidEvent> events, Runnable onDone) {
        spool.add(events, new WriteBuffer.WriteListener() {
            @Override
            public void onWritten(boolean durable) {
                onDone.run();
            }

            @Override
            public void onDiscarded(String reason) {
                events.forEach(event -> drops.add(event, reason));
                onDone.run();
            }
        });
    }

    /**
     * Throws an {@link IllegalArgumentException} if an event cannot be stored. An event that a route has built itself
     * can have invalid fields, such as an id that is not a UUID. Without this check, such an event would make the whole
     * commit fail, including the other events in it.
     */
    public static void requireStorable(List<RfidEvent> events) {
        EventSerializer serializer = new EventSerializer();
        for (RfidEvent event : events) {
            try {
                serializer.serialize(event);
            } catch (RuntimeException e) {
                throw new IllegalArgumentException(
                        "the event " + TextUtils.quoted(event.eventId())
                                + " has a field that cannot be stored. Its eventId must be a UUID, and its tag data must be hex",
                        e);
            }
        }
    }

    public synchronized void startDelivery(EventDispatcher dispatcher, QueueLimits limits) {
        if (consumer != null) {
            throw new SpoolException(
                    path,
                    "already has a consumer. Give each destination a spool of its own, and send the events to each");
        }
        consumer = dispatcher;
        spool.startDelivery(dispatcher, limits, true);
    }

    /**
     * Stops delivering events, and waits up to {@code grace} for the exchanges in flight. If an exchange takes longer,
     * its events stay in the spool and are delivered again later.
     */
    public void stopDelivery(Duration grace) {
        spool.stopDelivery(grace);
        consumer = null;
    }

    public void pauseDelivery() {
        spool.pause();
    }

    public void resumeDelivery() {
        spool.resume();
    }

    public int pendingExchanges() {
        return spool.pendingExchanges();
    }

    public EventBuffer.SpoolStats stats() {
        return spool.spoolStats().orElseThrow();
    }

    /** Returns the number of events that were dropped since the spool was opened. */
    public long dropped() {
        return drops.total();
    }

    @Override
    public void close() {
        spool.close(Duration.ZERO);
    }
}
