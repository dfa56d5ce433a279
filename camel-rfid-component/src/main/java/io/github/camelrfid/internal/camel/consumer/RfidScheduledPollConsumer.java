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

/**
 * The consumer for {@code source=inventory} and {@code source=database}. It polls according to Camel's scheduler
 * options.
 */
public final class RfidScheduledPollConsumer extends ScheduledPollConsumer implements ShutdownAware {
    /** How long a stop waits for a poll in progress, if there was no graceful shutdown before it. */
    private static final Duration FINAL_POLL_TIMEOUT = Duration.ofMillis(500);

    private record Running(ConsumerRuntime runtime, PollRunner polls) {}

    private final ConsumerSpec spec;
    private final SharedResources resources;
    private final SuspendTimeoutDetector suspendTimeout = new SuspendTimeoutDetector(this);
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
                        .map(state -> state.runtime().monitor())
                        .orElse(null)));
    }

    @Override
    protected void doStart() throws Exception {
        suspendTimeout.onStart();
        if (running != null) {
            // Camel can start a suspended consumer without stopping it first, for example when it aborts a stop.
            doResume();
            return;
        }
        // Start the route's processor before connecting to the readers. Otherwise a read that arrives immediately would
        // reach a processor that is not running.
        ServiceHelper.startService(getProcessor());

        ConsumerRuntime runtime = ConsumerRuntime.start(this, spec, resources);
        PollRunner polls = new PollRunner(runtime, spec.readers().target() instanceof ConnectionTarget.Listening);
        running = new Running(runtime, polls);
        if (getScheduler() == null
                && getScheduledExecutorService() == null
                && ObjectHelper.isEmpty(getSchedulerProperties())) {
            setScheduler(new SharedPollScheduler(
                    this, () -> requireNonNull(running).runtime().threads(), this::getAndClearAnswered));
        }
        super.doStart();
    }

    private boolean getAndClearAnswered() {
        Running state = running;
        return state != null && state.polls().getAndClearAnswered();
    }

    /**
     * Makes {@code delay=0} work with a user's executor. Camel's default scheduler treats 0 as unset, and would wait
     * 500 ms.
     */
    @Override
    protected void afterConfigureScheduler(ScheduledPollConsumerScheduler scheduler, boolean created) {
        if (created && getDelay() == 0 && scheduler instanceof DefaultScheduledPollConsumerScheduler camelScheduler) {
            camelScheduler.setInitialDelay(getTimeUnit().toNanos(getInitialDelay()));
            camelScheduler.setDelay(SharedPollScheduler.MIN_DELAY_NANOS);
            camelScheduler.setTimeUnit(TimeUnit.NANOSECONDS);
            camelScheduler.setUseFixedDelay(true);
        }
    }

    @Override
    protected int poll() {
        Running state = running;
        try {
            return state == null ? 0 : state.polls().run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return 0;
        }
    }

    /** Sends the empty message only if a reader answered. A skipped poll does not show that no tags are present. */
    @Override
    protected void processEmptyMessage() throws Exception {
        Running state = running;
        if (state != null && state.polls().wasLastRunAnswered()) {
            super.processEmptyMessage();
        }
    }

    @Override
    protected void doSuspend() {
        Running state = running;
        if (state != null) {
            state.runtime().suspend();
            state.polls().restartGracePeriod();
        }
    }

    @Override
    public boolean isSuspended() {
        return super.isSuspended() || suspendTimeout.needsStart();
    }

    @Override
    public void resume() {
        if (suspendTimeout.needsStart()) {
            start();
        } else {
            super.resume();
        }
    }

    @Override
    protected void doResume() {
        Running state = running;
        if (state != null) {
            state.runtime().resume();
        }
    }

    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Running state = running;
        return state == null ? 0 : state.runtime().pendingAtShutdown(state.polls()::pending);
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        Optional.ofNullable(running).ifPresent(state -> state.runtime().prepareShutdown(suspendOnly, timedOut));
    }

    @Override
    protected void doStop() throws Exception {
        Running state = running;
        running = null;
        try {
            if (state != null) {
                suspendTimeout.onStop(state.runtime());
                state.polls().cancel();
                state.polls().awaitEnd(state.runtime().isSuspended() ? Duration.ZERO : FINAL_POLL_TIMEOUT);
                state.runtime().stop();
            }
        } finally {
            super.doStop();
        }
    }
}
