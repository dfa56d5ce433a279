package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.camel.monitoring.Readiness;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** Takes the reads that readers send by themselves. It has no thread of its own. */
public final class RfidPushConsumer extends DefaultConsumer implements Suspendable, ShutdownAware {
    private final IntakeSpec spec;
    private final LinkPool pool;
    private final TimedOutSuspend timedOutSuspend = new TimedOutSuspend(this);
    private volatile @Nullable Intake intake;

    public RfidPushConsumer(Endpoint endpoint, Processor processor, IntakeSpec spec, LinkPool pool) {
        super(endpoint, processor);
        this.spec = spec;
        this.pool = pool;
        setExceptionHandler(new QuietExceptionHandler(getExceptionHandler()));
        setHealthCheck(Readiness.of(
                this, () -> Optional.ofNullable(intake).map(Intake::monitor).orElse(null)));
    }

    @Override
    protected void doStart() throws Exception {
        timedOutSuspend.onStart();
        if (intake != null) {
            // Camel starts a suspended consumer without stopping it first, as when it gives a stop up.
            doResume();
            return;
        }
        super.doStart();
        intake = Intake.start(this, spec, pool);
    }

    @Override
    protected void doSuspend() {
        Optional.ofNullable(intake).ifPresent(Intake::suspend);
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
        Optional.ofNullable(intake).ifPresent(Intake::resume);
    }

    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Intake now = intake;
        return now == null ? 0 : now.pendingAtShutdown(now.outbox()::pending);
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        Optional.ofNullable(intake).ifPresent(now -> now.prepareShutdown(suspendOnly, timedOut));
    }

    @Override
    protected void doStop() throws Exception {
        Intake now = intake;
        intake = null;
        if (now != null) {
            timedOutSuspend.onStop(now);
            now.stop();
        }
        super.doStop();
    }
}
