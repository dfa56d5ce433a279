package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.InFlightLimiter;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.spool.scheduling.Delivery;
import io.github.camelrfid.internal.spool.scheduling.DeliveryScheduler;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The spool's delivery thread. It starts exchanges in the order that the {@link DeliveryScheduler} chooses. A
 * synchronous route runs on this thread.
 */
final class DeliveryLoop implements Runnable {
    private static final long RECOVERY_DELAY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SpoolDirectory directory;
    private final SpoolWriter writer;
    private final WriteBuffer writeBuffer;
    private final CommitLoop commitLoop;
    private final EventDispatcher dispatcher;
    private final SpoolFaultState faults;
    private final Supplier<DeliveryScheduler> schedulerFactory;
    private final InFlightLimiter limiter;
    private final boolean batched;
    private final long originNanos = MonotonicClock.SYSTEM.nanoTime();

    /**
     * Guards the scheduler. The scheduler's disk reads can be slow, so they must not run under this object's monitor.
     */
    private final Object schedulerLock = new Object();

    /** Exchanges that have ended, on any thread. Guarded by this object's monitor. */
    private final List<InFlightDelivery> completed = new ArrayList<>();
    /**
     * Ended exchanges that the delivery thread has taken from {@code completed} and must still report to the scheduler.
     */
    private final List<InFlightDelivery> unprocessed = new ArrayList<>();

    private @Nullable DeliveryScheduler scheduler;
    private long nextWakeUpNanos;
    private boolean wakeUpRequested;
    private boolean paused;
    private boolean ended;
    private volatile boolean closed;

    DeliveryLoop(
            SpoolDirectory directory,
            SpoolWriter writer,
            WriteBuffer writeBuffer,
            CommitLoop commitLoop,
            EventDispatcher dispatcher,
            SpoolFaultState faults,
            QueueLimits limits,
            Supplier<DeliveryScheduler> schedulerFactory) {
        this.directory = directory;
        this.writer = writer;
        this.writeBuffer = writeBuffer;
        this.commitLoop = commitLoop;
        this.dispatcher = dispatcher;
        this.faults = faults;
        this.limiter = new InFlightLimiter(limits.maxExchanges(), this);
        this.batched = limits.batch() != null;
        this.schedulerFactory = schedulerFactory;
        // An earlier delivery loop may have delivered events that are not yet deleted from disk. A new scheduler would
        // deliver them again, so the scheduler is created only after they have been deleted.
        this.scheduler = writeBuffer.hasPendingDeletes() ? null : schedulerFactory.get();
    }

    private long now() {
        return MonotonicClock.SYSTEM.nanoTime() - originNanos;
    }

    @Override
    public void run() {
        while (acquirePermit()) {
            InFlightDelivery exchange = nextDelivery();
            if (exchange == null) {
                releasePermit();
            } else {
                exchange.start();
            }
        }
    }

    /**
     * Waits until an exchange may start, and counts that exchange as in flight. It is counted before its event is read
     * from disk, so that a graceful stop also waits for an exchange that is about to start. Returns false when the loop
     * is closed.
     */
    private synchronized boolean acquirePermit() {
        limiter.awaitPermits();
        while (!closed) {
            boolean free = !paused
                    && limiter.hasPermit()
                    && !writeBuffer.hasTooManyPendingDeletes()
                    && faults.damage() == null;
            long wait = !free ? Long.MAX_VALUE : wakeUpRequested ? 0 : nextWakeUpNanos - now();
            if (wait <= 0) {
                wakeUpRequested = false;
                limiter.acquire();
                unprocessed.addAll(completed);
                completed.clear();
                return true;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, Math.min(wait, TimeUnit.MINUTES.toNanos(1)));
            } catch (InterruptedException e) {
                // Ignored: only close() ends this loop, and it is called before the thread pool interrupts its threads.
            }
        }
        return false;
    }

    private synchronized void releasePermit() {
        limiter.release();
        if (!limiter.isAwaitingPermits()) {
            notifyAll();
        }
    }

    private @Nullable InFlightDelivery nextDelivery() {
        synchronized (schedulerLock) {
            long now = now();
            try {
                DeliveryScheduler current = closed ? null : scheduler == null ? recreateScheduler(now) : scheduler;
                return current == null ? null : nextDelivery(current, now);
            } catch (RuntimeException | OutOfMemoryError e) {
                faults.setReadFault(SpoolException.of(directory.path, e));
                discardScheduler();
                nextWakeUpNanos = now + RECOVERY_DELAY_NANOS;
                return null;
            } finally {
                unprocessed.clear();
            }
        }
    }

    private @Nullable InFlightDelivery nextDelivery(DeliveryScheduler current, long now) {
        for (InFlightDelivery exchange : unprocessed) {
            if (exchange.scheduler == current && exchange.succeeded) {
                current.onSucceeded(exchange.delivery, now);
            } else if (exchange.scheduler == current) {
                current.onFailed(exchange.delivery, exchange.retryAfter, now);
            }
        }
        Delivery delivery = current.next(writer.lastSeq(), now);
        nextWakeUpNanos = delivery == null ? current.nextWakeUpNanos(writer.lastSeq(), now) : now;
        return delivery == null ? null : new InFlightDelivery(current, delivery);
    }

    /**
     * Creates a new delivery scheduler after the previous scheduler has failed. The new scheduler delivers every event
     * that it finds on disk. To avoid duplicates, this method returns null until all earlier exchanges have ended and
     * the delivered events have been deleted from disk.
     */
    private @Nullable DeliveryScheduler recreateScheduler(long now) {
        if (now < nextWakeUpNanos) {
            return null;
        }
        if (inFlight() > 1 || writeBuffer.hasPendingDeletes()) {
            nextWakeUpNanos = now + RECOVERY_DELAY_NANOS;
            return null;
        }
        faults.setReadFault(null);
        scheduler = schedulerFactory.get();
        return scheduler;
    }

    private void discardScheduler() {
        if (scheduler != null) {
            scheduler.close();
            scheduler = null;
        }
    }

    /** Wakes the loop after a commit to disk, which may have added events or deleted delivered events. */
    synchronized void wake() {
        wakeUpRequested = true;
        notifyAll();
    }

    synchronized int inFlight() {
        return limiter.inFlight();
    }

    synchronized void setPaused(boolean paused) {
        this.paused = paused;
        notifyAll();
    }

    /**
     * Stops the loop, and waits up to {@code grace} for the exchanges in flight. If an exchange ends later than that,
     * its events stay on disk and are delivered again at the next start.
     */
    void close(Duration grace) {
        synchronized (this) {
            closed = true;
            notifyAll();
            MonotonicClock.SYSTEM.deadlineAfter(grace).await(this, () -> limiter.inFlight() == 0);
            ended = true;
        }
        synchronized (schedulerLock) {
            discardScheduler();
        }
    }

    /** One delivery attempt of a stored event or of a batch. */
    private final class InFlightDelivery implements EventDispatcher.CompletionCallback {
        final DeliveryScheduler scheduler;
        final Delivery delivery;
        private final List<RfidEvent> events;
        private final List<ChangeJournal> journals;
        boolean succeeded;

        @Nullable
        Duration retryAfter;

        InFlightDelivery(DeliveryScheduler scheduler, Delivery delivery) {
            this.scheduler = scheduler;
            this.delivery = delivery;
            this.events = new ArrayList<>(delivery.events().size());
            this.journals = new ArrayList<>(delivery.events().size());
            for (StoredEvent stored : delivery.events()) {
                events.add(EventDeserializer.event(stored.body));
                if (stored.journal == null) {
                    stored.journal = new ChangeJournal(new SpoolJournalStore(commitLoop, stored.seq));
                }
                journals.add(stored.journal);
            }
        }

        void start() {
            if (batched) {
                dispatcher.deliverBatch(events, journals, this);
            } else {
                dispatcher.deliver(events.get(0), journals.get(0), this);
            }
        }

        @Override
        public void onOutage(Duration delay) {
            retryAfter = delay;
            done(false);
        }

        @Override
        public void done(boolean success) {
            synchronized (DeliveryLoop.this) {
                // Do not delete the events if this delivery loop has already ended. A new loop may be delivering them
                // again, and will delete them itself.
                if (success && !ended) {
                    deleteEvents();
                }
                succeeded = success;
                completed.add(this);
                wakeUpRequested = true;
                releasePermit();
            }
        }

        private void deleteEvents() {
            for (int i = 0; i < events.size(); i++) {
                journals.get(i).complete();
                writeBuffer.delete(new SpoolWriter.CompletedEvent(
                        delivery.events().get(i).seq, DroppedEventReporter.readCount(events.get(i))));
            }
        }
    }
}
