package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.camel.monitoring.RfidHealthCheck;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.camel.ServiceStatus;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.service.ServiceHelper;

/** Starts, suspends and stops the {@link ConsumerRuntime} of a polling or push consumer. */
final class ConsumerLifecycle {
    /** A consumer that leaves Camel's graceful shutdown to its lifecycle. */
    interface Owner extends Suspendable, ShutdownAware {
        ConsumerLifecycle lifecycle();

        @Override
        default boolean deferShutdown(ShutdownRunningTask task) {
            return false;
        }

        @Override
        default int getPendingExchangesSize() {
            return lifecycle().runtime().map(ConsumerRuntime::pendingAtShutdown).orElse(0);
        }

        @Override
        default void prepareShutdown(boolean suspendOnly, boolean timedOut) {
            lifecycle().runtime().ifPresent(current -> current.prepareShutdown(suspendOnly, timedOut));
        }
    }

    private final DefaultConsumer consumer;
    private final Supplier<ConsumerRuntime> starter;
    private volatile Optional<ConsumerRuntime> runtime = Optional.empty();
    private volatile boolean stoppedByForce;

    ConsumerLifecycle(DefaultConsumer consumer, ConsumerSpec spec, SharedResources resources) {
        this.consumer = consumer;
        this.starter = () -> ConsumerRuntime.start(consumer, spec, resources);
        consumer.setExceptionHandler(new QuietExceptionHandler(consumer.getExceptionHandler()));
        consumer.setHealthCheck(RfidHealthCheck.of(
                consumer, () -> runtime.map(ConsumerRuntime::monitor).orElse(null)));
    }

    /** Returns the runtime, or empty if the consumer is stopped. */
    Optional<ConsumerRuntime> runtime() {
        return runtime;
    }

    /**
     * Starts the runtime, and returns true. If the runtime exists, this method resumes it and returns false: Camel can
     * start a suspended consumer without stopping it first, for example when it aborts a stop.
     */
    boolean start() {
        stoppedByForce = false;
        if (runtime.isPresent()) {
            runtime.get().resume();
            return false;
        }
        // Start the route's processor before connecting to the readers. Otherwise a read that arrives immediately would
        // reach a processor that is not running.
        ServiceHelper.startService(consumer.getProcessor());
        runtime = Optional.of(starter.get());
        return true;
    }

    void stop() {
        runtime.ifPresent(current -> {
            runtime = Optional.empty();
            stoppedByForce = current.isForced();
            current.stop();
        });
    }

    /**
     * Returns whether Camel has stopped the consumer because suspending it took longer than the shutdown timeout. Camel
     * then lists the route as suspended, but resumes the consumer only if the consumer also reports itself as
     * suspended. Resuming must then start the consumer again.
     */
    boolean needsStart() {
        String route = consumer.getRouteId();
        return stoppedByForce
                && route != null
                && consumer.getEndpoint().getCamelContext().getRouteController().getRouteStatus(route)
                        == ServiceStatus.Suspended;
    }
}
