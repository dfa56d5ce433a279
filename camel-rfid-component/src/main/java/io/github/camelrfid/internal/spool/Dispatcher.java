package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.ChangeJournal;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Outlet;
import io.github.camelrfid.internal.delivery.Slots;
import io.github.camelrfid.internal.link.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread that starts a spool's exchanges, as its {@link Schedule} says. A synchronous route runs on it. */
final class Dispatcher implements Runnable {
    private static final long FRESH_START_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SpoolDirectory directory;
    private final EventTable table;
    private final Inlet inlet;
    private final Committer committer;
    private final Outlet outlet;
    private final Trouble trouble;
    private final Supplier<Schedule> schedules;
    private final Slots slots;
    private final long origin = System.nanoTime();

    /** Guards the schedule, which reads the disk. The dispatcher's own lock is only ever held for a moment. */
    private final Object reading = new Object();

    private final List<Flight> landed = new ArrayList<>();
    private final List<Flight> unsettled = new ArrayList<>();
    private @Nullable Schedule schedule;
    private long nextChance;
    private boolean news;
    private boolean paused;
    private volatile boolean closed;

    Dispatcher(
            SpoolDirectory directory,
            EventTable table,
            Inlet inlet,
            Committer committer,
            Outlet outlet,
            Trouble trouble,
            int maxInFlight,
            Supplier<Schedule> schedules) {
        this.directory = directory;
        this.table = table;
        this.inlet = inlet;
        this.committer = committer;
        this.outlet = outlet;
        this.trouble = trouble;
        this.slots = new Slots(maxInFlight, this);
        this.schedules = schedules;
        this.schedule = schedules.get();
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    @Override
    public void run() {
        while (reserve()) {
            Flight flight = choose();
            if (flight == null) {
                release();
            } else {
                outlet.deliver(flight.event, flight.journal, flight);
            }
        }
    }

    /** Waits until an exchange may start, and counts it at once, so that a graceful stop cannot miss it. */
    private synchronized boolean reserve() {
        slots.gather();
        while (!closed) {
            boolean free = !paused && slots.hasFree() && !inlet.isBehind() && trouble.damage() == null;
            long wait = !free ? Long.MAX_VALUE : news ? 0 : nextChance - now();
            if (wait <= 0) {
                news = false;
                slots.take();
                unsettled.addAll(landed);
                landed.clear();
                return true;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, Math.min(wait, TimeUnit.MINUTES.toNanos(1)));
            } catch (InterruptedException e) {
                // Only close ends this thread, and it comes before its pool's interrupt.
            }
        }
        return false;
    }

    private synchronized void release() {
        slots.free();
        if (!slots.isGathering()) {
            notifyAll();
        }
    }

    private @Nullable Flight choose() {
        synchronized (reading) {
            long now = now();
            try {
                Schedule current = closed ? null : schedule == null ? startAfresh(now) : schedule;
                return current == null ? null : choose(current, now);
            } catch (RuntimeException | OutOfMemoryError e) {
                trouble.inReading(SpoolException.of(directory.path, e));
                dropSchedule();
                nextChance = now + FRESH_START_NANOS;
                return null;
            } finally {
                unsettled.clear();
            }
        }
    }

    private @Nullable Flight choose(Schedule current, long now) {
        for (Flight flight : unsettled) {
            if (flight.schedule == current) {
                current.ended(flight.start, flight.succeeded, now);
            }
        }
        Schedule.Start start = current.next(table.lastSeq(), now);
        nextChance = start == null ? current.nextChance(table.lastSeq(), now) : now;
        return start == null ? null : new Flight(current, start);
    }

    /** A new schedule knows only the disk, so all that the failed one started must have ended and be written there. */
    private @Nullable Schedule startAfresh(long now) {
        if (now < nextChance) {
            return null;
        }
        if (inFlight() > 1 || inlet.hasRemovals()) {
            nextChance = now + FRESH_START_NANOS;
            return null;
        }
        trouble.inReading(null);
        schedule = schedules.get();
        return schedule;
    }

    private void dropSchedule() {
        if (schedule != null) {
            schedule.close();
            schedule = null;
        }
    }

    /** There may be new events, or an end to being behind. */
    synchronized void wake() {
        news = true;
        notifyAll();
    }

    synchronized int inFlight() {
        return slots.taken();
    }

    synchronized void pause(boolean on) {
        paused = on;
        notifyAll();
    }

    /** Waits at most so long for the exchanges in flight. Those that end later will be repeated. */
    void close(Duration grace) {
        synchronized (this) {
            closed = true;
            notifyAll();
            Threads.await(this, grace, () -> slots.taken() == 0);
        }
        synchronized (reading) {
            dropSchedule();
        }
    }

    /** One exchange. */
    private final class Flight implements Outlet.Completion {
        final Schedule schedule;
        final Schedule.Start start;
        final RfidEvent event;
        final ChangeJournal journal;
        boolean succeeded;

        Flight(Schedule schedule, Schedule.Start start) {
            this.schedule = schedule;
            this.start = start;
            StoredEvent stored = start.event();
            this.event = BodyReader.event(stored.body);
            if (stored.journal == null) {
                stored.journal = new ChangeJournal(new SpoolJournalStore(committer, stored.seq));
            }
            this.journal = stored.journal;
        }

        @Override
        public void done(boolean success) {
            if (success) {
                journal.complete();
                inlet.remove(new EventTable.Done(start.event().seq, Drops.weight(event)));
            }
            synchronized (Dispatcher.this) {
                succeeded = success;
                landed.add(this);
                news = true;
                release();
            }
        }
    }
}
