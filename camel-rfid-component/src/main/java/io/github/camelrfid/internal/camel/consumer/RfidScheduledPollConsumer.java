package io.github.camelrfid.internal.camel.consumer;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.camel.monitoring.RfidHealthCheck;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.spi.ScheduledPollConsumerScheduler;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultScheduledPollConsumerScheduler;
import org.apache.camel.support.ScheduledPollConsumer;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** Polls inventories or a tag database, by Camel's poll options. */
public final class RfidScheduledPollConsumer extends ScheduledPollConsumer implements ShutdownAware {
    /** For a stop that no graceful shutdown came before. */
    private static final Duration LAST_POLL = Duration.ofMillis(500);

    private record Running(ConsumerRuntime runtime, PollRunner polls) {}

    private final ConsumerSpec spec;
    private final SharedResources resources;
    private final SuspendTimeoutDetector timedOutSuspend = new SuspendTimeoutDetector(this);
    private volatile @Nullable Running running;

    public RfidScheduledPollConsumer(
            Endpoint endpoint, Processor processor, ConsumerSpec spec, SharedResources resources) {
        super(endpoint, processor);
        this.spec = spec;
        this.resources = resources;
        setExceptionHandler(new QuietExceptionHandler(getExceptionHandler()));
        setHealthCheck(RfidHealthCheck.of(
                this,
                () -> Optional.ofNullable(running)
                        .map(now -> now.runtime().monitor())
                        .orElse(null)));
    }

    @Override
    protected void doStart() throws Exception {
        timedOutSuspend.onStart();
        if (running != null) {
            // Camel starts a suspended consumer without stopping it first, as when it gives a stop up.
            doResume();
            return;
        }
        // The route must run before the first push comes, and the first poll may come at once.
        ServiceHelper.startService(getProcessor());

        ConsumerRuntime runtime = ConsumerRuntime.start(this, spec, resources);
        PollRunner polls = new PollRunner(runtime, spec.readers().target() instanceof ConnectionTarget.Listening);
        running = new Running(runtime, polls);
        if (getScheduler() == null
                && getScheduledExecutorService() == null
                && ObjectHelper.isEmpty(getSchedulerProperties())) {
            setScheduler(new SharedPollScheduler(
                    this, () -> requireNonNull(running).runtime().threads(), this::hasAsked));
        }
        super.doStart();
    }

    private boolean hasAsked() {
        Running now = running;
        return now != null && now.polls().getAndClearAnswered();
    }

    /** Camel's scheduler, which runs on a user's executor, takes a delay of 0 for "not set", and would wait 500 ms. */
    @Override
    protected void afterConfigureScheduler(ScheduledPollConsumerScheduler scheduler, boolean created) {
        if (created && getDelay() == 0 && scheduler instanceof DefaultScheduledPollConsumerScheduler own) {
            own.setInitialDelay(getTimeUnit().toNanos(getInitialDelay()));
            own.setDelay(SharedPollScheduler.PAUSE_NANOS);
            own.setTimeUnit(TimeUnit.NANOSECONDS);
            own.setUseFixedDelay(true);
        }
    }

    @Override
    protected int poll() {
        Running now = running;
        try {
            return now == null ? 0 : now.polls().run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return 0;
        }
    }

    /** A poll that was skipped says nothing about the field, so it must not look like an empty one. */
    @Override
    protected void processEmptyMessage() throws Exception {
        Running now = running;
        if (now != null && now.polls().wasLastRunAnswered()) {
            super.processEmptyMessage();
        }
    }

    @Override
    protected void doSuspend() {
        Running now = running;
        if (now != null) {
            now.runtime().suspend();
            now.polls().restartGracePeriod();
        }
    }

    @Override
    public boolean isSuspended() {
        return super.isSuspended() || timedOutSuspend.needsStart();
    }

    @Override
    public void resume() {
        if (timedOutSuspend.needsStart()) {
            start();
        } else {
            super.resume();
        }
    }

    @Override
    protected void doResume() {
        Running now = running;
        if (now != null) {
            now.runtime().resume();
        }
    }

    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Running now = running;
        return now == null ? 0 : now.runtime().pendingAtShutdown(now.polls()::pending);
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        Optional.ofNullable(running).ifPresent(now -> now.runtime().prepareShutdown(suspendOnly, timedOut));
    }

    @Override
    protected void doStop() throws Exception {
        Running now = running;
        running = null;
        try {
            if (now != null) {
                timedOutSuspend.onStop(now.runtime());
                now.polls().cancel();
                now.polls().awaitEnd(now.runtime().isSuspended() ? Duration.ZERO : LAST_POLL);
                now.runtime().stop();
            }
        } finally {
            super.doStop();
        }
    }
}
