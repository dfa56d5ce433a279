package io.github.camelrfid.internal.camel.consumer;

import org.apache.camel.ServiceStatus;
import org.apache.camel.support.DefaultConsumer;

/**
 * Detects that Camel has stopped a consumer because suspending it took longer than the shutdown timeout. Camel then
 * lists the route as suspended, but resumes the consumer only if the consumer also reports itself as suspended.
 */
final class SuspendTimeoutDetector {
    private final DefaultConsumer consumer;
    private volatile boolean stoppedByForce;

    SuspendTimeoutDetector(DefaultConsumer consumer) {
        this.consumer = consumer;
    }

    void onStart() {
        stoppedByForce = false;
    }

    void onStop(ConsumerRuntime runtime) {
        stoppedByForce = runtime.isForced();
    }

    /**
     * Returns whether the consumer was stopped by a suspend timeout, in which case resuming must start the consumer
     * again.
     */
    boolean needsStart() {
        String route = consumer.getRouteId();
        return stoppedByForce
                && route != null
                && consumer.getEndpoint().getCamelContext().getRouteController().getRouteStatus(route)
                        == ServiceStatus.Suspended;
    }
}
