package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.camel.monitoring.RfidHealthCheck;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The consumer for {@code source=push}. It receives the reads that readers send unsolicited, and has no thread of its
 * own.
 */
public final class RfidPushConsumer extends DefaultConsumer implements Suspendable, ShutdownAware {
    private final ConsumerSpec spec;
    private final SharedResources resources;
    private final SuspendTimeoutDetector suspendTimeout = new SuspendTimeoutDetector(this);
    private volatile @Nullable ConsumerRuntime runtime;

    public RfidPushConsumer(Endpoint endpoint, Processor processor, ConsumerSpec spec, SharedResources resources) {
        super(endpoint, processor);
        this.spec = spec;
        this.resources = resources;
        setExceptionHandler(new QuietExceptionHandler(getExceptionHandler()));
        setHealthCheck(RfidHealthCheck.of(
                this,
                () -> Optional.ofNullable(runtime).map(ConsumerRuntime::monitor).orElse(null)));
    }

    @Override
    protected void doStart() throws Exception {
        suspendTimeout.onStart();
        if (runtime != null) {
            // Camel can start a suspended consumer without stopping it first, for example when it aborts a stop.
            doResume();
            return;
        }
        super.doStart();
        runtime = ConsumerRuntime.start(this, spec, resources);
    }

    @Override
    protected void doSuspend() {
        Optional.ofNullable(runtime).ifPresent(ConsumerRuntime::suspend);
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
        Optional.ofNullable(runtime).ifPresent(ConsumerRuntime::resume);
    }

    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        ConsumerRuntime current = runtime;
        return current == null ? 0 : current.pendingAtShutdown(current.buffer()::pendingExchanges);
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        Optional.ofNullable(runtime).ifPresent(current -> current.prepareShutdown(suspendOnly, timedOut));
    }

    @Override
    protected void doStop() throws Exception {
        ConsumerRuntime current = runtime;
        runtime = null;
        if (current != null) {
            suspendTimeout.onStop(current);
            current.stop();
        }
        super.doStop();
    }
}
