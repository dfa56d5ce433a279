package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.camel.monitoring.Monitor;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.FailureReporter;
import io.github.camelrfid.internal.delivery.Feed;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.delivery.Outlet;
import io.github.camelrfid.internal.delivery.QueueOutbox;
import io.github.camelrfid.internal.delivery.RoundEmitter;
import io.github.camelrfid.internal.link.SimSpec;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.site.Sites;
import io.github.camelrfid.internal.spool.Spool;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** All that one consumer runs from its start to its stop: its readers, a feed for each, and their outbox. */
final class Intake implements EndpointReaders.Listener {
    /** A graceful shutdown has emptied the outbox before the stop; this is for what came since, or a bare stop. */
    private static final Duration LAST_HANDOVER = Duration.ofSeconds(3);

    private static final Duration SETTLING = Duration.ofMillis(300);

    private final CamelContext context;
    private final IntakeSpec spec;
    private final LinkPool.Loan loan;

    private final Map<ReaderHandle<?>, Feed> feeds = new ConcurrentHashMap<>();
    private final Feed.Setting setting;
    private final Drops drops;
    private final Monitor monitor;
    private @Nullable DatabaseClaim database;
    private Sites.@Nullable Membership site;
    private final AtomicReference<@Nullable EndpointReaders<?>> readers = new AtomicReference<>();
    private volatile boolean suspended;
    private volatile long suspendedAt;
    private volatile boolean forced;

    private Intake(DefaultConsumer consumer, IntakeSpec spec, LinkPool.Loan loan) {
        this.context = consumer.getEndpoint().getCamelContext();
        this.spec = spec;
        this.loan = loan;
        Threads threads = loan.links().threads();
        Outlet outlet = new RouteOutlet(consumer, this::reconsiderHolds);
        this.drops = new Drops(threads, outlet);

        Outbox outbox = spec.spool() == null
                ? new QueueOutbox(spec.limits(), threads.workers(), outlet, drops)
                : Spool.open(spec.spool(), spec.limits(), threads.workers(), outlet, drops);
        this.setting = new Feed.Setting(
                spec.source(),
                spec.filter(),
                spec.linkEvents(),
                outbox,
                drops,
                new FailureReporter(threads.workers(), outlet),
                this::suspended);
        this.monitor = Monitor.ofConsumer(consumer, spec.readers(), outbox, drops);
    }

    static Intake start(DefaultConsumer consumer, IntakeSpec spec, LinkPool pool) {
        LinkPool.Loan loan = pool.borrow(consumer.getEndpoint().getCamelContext());
        Intake intake = null;
        try {
            intake = new Intake(consumer, spec, loan);
            intake.open(pool.sites());
            return intake;
        } catch (RuntimeException e) {
            if (intake != null) {
                intake.forced = true;
                intake.stop();
            }
            loan.close();
            throw e;
        }
    }

    private void open(Sites sites) {
        if (spec.source() == ReadSource.DATABASE) {
            database = DatabaseClaim.acquire(spec.readers());
        }
        if (spec.site() != null) {
            site = sites.join(
                    spec.site(),
                    spec.readers(),
                    new Sites.Recipient(outbox(), drops, this::suspended),
                    loan.links().threads());
        }
        if (spec.source() != ReadSource.INVENTORY
                && spec.readers().target() instanceof ConnectionTarget.Outgoing direct
                && direct.link() instanceof SimSpec simulated) {
            simulated.readContinuously();
        }
        readers.set(EndpointReaders.open(spec.readers(), loan.links(), this));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        Feed feed = new Feed(reader, setting, emitterFor(reader));
        feeds.put(reader, feed);
        feed.start();
        monitor.joined(feed);
    }

    private Emitter emitterFor(ReaderHandle<?> reader) {
        if (site != null) {
            return site.post(reader);
        }
        return spec.emit() == Emit.ROUNDS ? new RoundEmitter(reader.name()) : Emitter.READS;
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        monitor.onReaderRemoved(reader);
        Feed feed = feeds.remove(reader);
        if (feed != null) {
            feed.close();
        }
    }

    private void reconsiderHolds() {
        feeds.keySet().forEach(reader -> reader.session().updateBackPressure());
    }

    Collection<Feed> feeds() {
        return feeds.values();
    }

    Outbox outbox() {
        return setting.outbox();
    }

    Monitor monitor() {
        return monitor;
    }

    Threads threads() {
        return loan.links().threads();
    }

    Executor workers() {
        return threads().workers();
    }

    void report(Exception failure) {
        setting.failures().report(failure);
    }

    boolean suspended() {
        return suspended;
    }

    void suspend() {
        suspendedAt = System.nanoTime();
        suspended = true;
        feeds().forEach(Feed::interrupt);
        reconsiderHolds();
        outbox().pause();
    }

    /**
     * Returns the work that Camel's graceful shutdown must wait for. When the whole context stops, this also closes the
     * readers once that work is done, and counts their last reads. The routes that those reads continue in are still running
     * at this point, and are stopped as soon as nothing is pending.
     */
    int pendingAtShutdown(IntSupplier pending) {
        int left = onceSettled(pending);
        if (left == 0 && suspended && context.isStopping() && closeReaders()) {
            suspendedAt = System.nanoTime();
            return onceSettled(pending);
        }
        return left;
    }

    /** Delivers the reads that wait in paused links before a graceful stop. Camel's timeout ends the wait by an interrupt. */
    void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        if (suspendOnly) {
            return;
        }
        if (timedOut) {
            forced = true;
        }
        if (suspended && !isForced()) {
            drainLinks();
            outbox().addPolled(List.of());
            while (outbox().pending() > 0
                    && !isForced()
                    && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(SETTLING.toNanos() / 100);
            }
        }
    }

    private void drainLinks() {
        feeds.keySet().forEach(reader -> reader.session().drain());
    }

    /** Reads the links to their end and closes the readers. Returns false if they were closed already. */
    private boolean closeReaders() {
        EndpointReaders<?> open = readers.getAndSet(null);
        if (open == null) {
            return false;
        }
        drainLinks();
        open.close();
        if (!isForced()) {
            outbox().addPolled(List.of());
        }
        return true;
    }

    /**
     * Camel's shutdown looks again only after a second, and most work ends long before. The wait counts from the
     * suspension, so that the waits of a thousand consumers do not add up.
     */
    private int onceSettled(IntSupplier pending) {
        int left = pending.getAsInt();
        while (left > 0 && suspended && System.nanoTime() - suspendedAt < SETTLING.toNanos()) {
            LockSupport.parkNanos(SETTLING.toNanos() / 100);
            left = pending.getAsInt();
        }
        return left;
    }

    void resume() {
        suspended = false;
        outbox().resume();
        reconsiderHolds();
    }

    /** Whether the route takes nothing more. Camel may tell a consumer that its shutdown is forced only after the stop. */
    boolean isForced() {
        return forced || (suspended && context.getShutdownStrategy().isTimeoutOccurred());
    }

    void stop() {
        boolean atOnce = isForced();
        try (loan;
                monitor;
                DatabaseClaim claim = database) {
            closeReaders();
            if (site != null) {
                site.close();
            }
            outbox().close(atOnce ? Duration.ZERO : LAST_HANDOVER);
        }
    }
}
