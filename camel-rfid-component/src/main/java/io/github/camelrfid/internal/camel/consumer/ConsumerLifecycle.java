package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.camel.monitoring.RfidHealthCheck;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.camel.ServiceStatus;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.service.ServiceHelper;

/** Starts, suspends and stops a consumer's {@link RunningConsumer}, which holds its resources while it runs. */
final class ConsumerLifecycle<R extends RunningConsumer> {
    /** A consumer that passes the calls of Camel's graceful shutdown on to its {@link ConsumerLifecycle}. */
    interface Owner extends Suspendable, ShutdownAware {
        ConsumerLifecycle<?> lifecycle();

        @Override
        default boolean deferShutdown(ShutdownRunningTask task) {
            return false;
        }

        @Override
        default int getPendingExchangesSize() {
            return lifecycle().runtime().map(RunningConsumer::pendingAtShutdown).orElse(0);
        }

        @Override
        default void prepareShutdown(boolean suspendOnly, boolean timedOut) {
            lifecycle().runtime().ifPresent(current -> current.prepareShutdown(suspendOnly, timedOut));
        }
    }

    private final DefaultConsumer consumer;
    private final Supplier<R> starter;
    private volatile Optional<R> runtime = Optional.empty();
    private volatile boolean stoppedByForce;

    ConsumerLifecycle(DefaultConsumer consumer, Supplier<R> starter) {
        this.consumer = consumer;
        this.starter = starter;
        consumer.setExceptionHandler(new QuietExceptionHandler(consumer.getExceptionHandler()));
    }

    /** Creates the lifecycle of a polling or push consumer, and gives that consumer its health check. */
    static ConsumerLifecycle<ConsumerRuntime> ofReaders(
            DefaultConsumer consumer, ConsumerSpec spec, SharedEndpointResources resources) {
        ConsumerLifecycle<ConsumerRuntime> lifecycle =
                new ConsumerLifecycle<>(consumer, () -> ConsumerRuntime.start(consumer, spec, resources));
        consumer.setHealthCheck(RfidHealthCheck.of(
                consumer,
                () -> lifecycle.runtime().map(ConsumerRuntime::monitor).orElse(null)));
        return lifecycle;
    }

    /** Returns the resources of the running consumer, or empty if the consumer is stopped. */
    Optional<R> runtime() {
        return runtime;
    }

    /**
     * Starts the consumer's resources, and returns true. If they already exist, this method resumes them and returns
     * false. That happens because Camel can start a suspended consumer without stopping it first, for example when it
     * aborts a stop.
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
     * Returns true if Camel has stopped this consumer, but lists its route as suspended. That happens when suspending
     * the route takes longer than the shutdown timeout. Resuming the route must then start the consumer again. Camel
     * resumes only suspended consumers, so the consumer must report itself as suspended in this state.
     */
    boolean needsStart() {
        String route = consumer.getRouteId();
        return stoppedByForce
                && route != null
                && consumer.getEndpoint().getCamelContext().getRouteController().getRouteStatus(route)
                        == ServiceStatus.Suspended;
    }
}
