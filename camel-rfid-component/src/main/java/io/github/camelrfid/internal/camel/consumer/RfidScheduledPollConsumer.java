package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.spi.ScheduledPollConsumerScheduler;
import org.apache.camel.support.DefaultScheduledPollConsumerScheduler;
import org.apache.camel.support.ScheduledPollConsumer;
import org.apache.camel.util.ObjectHelper;

/**
 * The consumer for {@code source=inventory} and {@code source=database}. It polls according to Camel's scheduler
 * options.
 */
public final class RfidScheduledPollConsumer extends ScheduledPollConsumer implements ConsumerLifecycle.Owner {
    private final ConsumerLifecycle<ConsumerRuntime> lifecycle;

    public RfidScheduledPollConsumer(
            Endpoint endpoint, Processor processor, ConsumerSpec spec, SharedEndpointResources resources) {
        super(endpoint, processor);
        this.lifecycle = ConsumerLifecycle.ofReaders(this, spec, resources);
    }

    @Override
    protected void doStart() throws Exception {
        if (!lifecycle.start()) {
            return;
        }
        if (getScheduler() == null
                && getScheduledExecutorService() == null
                && ObjectHelper.isEmpty(getSchedulerProperties())) {
            setScheduler(new SharedPollScheduler(
                    this,
                    () -> lifecycle.runtime().orElseThrow().threads(),
                    () -> polls().map(PollRunner::getAndClearAnswered).orElse(false)));
        }
        super.doStart();
    }

    private Optional<PollRunner> polls() {
        return lifecycle.runtime().map(ConsumerRuntime::polls);
    }

    /**
     * Makes {@code delay=0} work with Camel's default scheduler, which is used if the endpoint has its own
     * {@code scheduledExecutorService}. That scheduler treats 0 as "not set" and would wait 500 ms, so it gets a tiny
     * delay instead.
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
        return polls().map(PollRunner::run).orElse(0);
    }

    /**
     * Sends the empty message of Camel's option {@code sendEmptyMessageWhenIdle}, but only if a reader answered the
     * poll. The message means "no tags are present", which is not known after a failed or skipped poll.
     */
    @Override
    protected void processEmptyMessage() throws Exception {
        if (polls().map(PollRunner::wasLastRunAnswered).orElse(false)) {
            super.processEmptyMessage();
        }
    }

    @Override
    public ConsumerLifecycle<ConsumerRuntime> lifecycle() {
        return lifecycle;
    }

    @Override
    protected void doSuspend() {
        lifecycle.runtime().ifPresent(ConsumerRuntime::suspend);
    }

    @Override
    public boolean isSuspended() {
        return super.isSuspended() || lifecycle.needsStart();
    }

    @Override
    public void resume() {
        if (lifecycle.needsStart()) {
            start();
        } else {
            super.resume();
        }
    }

    @Override
    protected void doResume() {
        lifecycle.runtime().ifPresent(ConsumerRuntime::resume);
    }

    @Override
    protected void doStop() throws Exception {
        try {
            lifecycle.stop();
        } finally {
            super.doStop();
        }
    }
}
