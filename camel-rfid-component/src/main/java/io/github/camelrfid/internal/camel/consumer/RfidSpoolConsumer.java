package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.monitoring.BacklogHealthCheck;
import io.github.camelrfid.internal.camel.spool.SharedSpool;
import io.github.camelrfid.internal.camel.spool.SharedSpools;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.spool.Backlog;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;

/** The consumer of {@code rfid-spool}. It delivers the events that producers have stored in the same directory. */
public final class RfidSpoolConsumer extends EventDrivenConsumer {
    /** How long a stop waits for the exchanges in flight, if there was no graceful shutdown before it. */
    private static final Duration FINAL_DELIVERY_TIMEOUT = Duration.ofSeconds(3);

    private final ConsumerLifecycle<SpoolDelivery> lifecycle;

    public RfidSpoolConsumer(Endpoint endpoint, Processor processor, Path directory, QueueLimits limits) {
        super(endpoint, processor);
        lifecycle = new ConsumerLifecycle<>(this, () -> startDelivery(directory, limits));
        setHealthCheck(BacklogHealthCheck.ofConsumer(
                this,
                () -> lifecycle.runtime().map(running -> running.lease.get().status())));
    }

    @Override
    public ConsumerLifecycle<?> lifecycle() {
        return lifecycle;
    }

    private SpoolDelivery startDelivery(Path directory, QueueLimits limits) {
        RefCountedRegistry<?, SharedSpool>.Lease lease =
                SharedSpools.of(getEndpoint().getCamelContext()).acquire(directory);
        try {
            SharedSpool spool = lease.get();
            spool.backlog().startDelivery(new ExchangeDispatcher(this, () -> {}, spool::onExchangeEnded), limits);
            return new SpoolDelivery(lease);
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    private final class SpoolDelivery implements RunningConsumer {
        final RefCountedRegistry<?, SharedSpool>.Lease lease;
        private final Backlog backlog;
        private volatile boolean suspended;
        private volatile boolean forced;

        SpoolDelivery(RefCountedRegistry<?, SharedSpool>.Lease lease) {
            this.lease = lease;
            this.backlog = lease.get().backlog();
        }

        @Override
        public void suspend() {
            suspended = true;
            backlog.pauseDelivery();
        }

        @Override
        public void resume() {
            suspended = false;
            backlog.resumeDelivery();
        }

        @Override
        public int pendingAtShutdown() {
            return backlog.pendingExchanges();
        }

        @Override
        public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
            if (timedOut && !suspendOnly) {
                forced = true;
            }
        }

        @Override
        public boolean isForced() {
            return forced
                    || (suspended
                            && getEndpoint()
                                    .getCamelContext()
                                    .getShutdownStrategy()
                                    .isTimeoutOccurred());
        }

        @Override
        public void stop() {
            try (lease) {
                backlog.stopDelivery(isForced() ? Duration.ZERO : FINAL_DELIVERY_TIMEOUT);
            }
        }
    }
}
