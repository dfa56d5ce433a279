package io.github.camelrfid.internal.camel.consumer;

import org.apache.camel.ServiceStatus;
import org.apache.camel.support.DefaultConsumer;

/**
 * Recognises a consumer that Camel has stopped because a suspend outlasted the shutdown timeout. Camel then lists the route as
 * suspended, but resumes only a consumer that calls itself suspended.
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

    /** Whether a resume must start the consumer. */
    boolean needsStart() {
        String route = consumer.getRouteId();
        return stoppedByForce
                && route != null
                && consumer.getEndpoint().getCamelContext().getRouteController().getRouteStatus(route)
                        == ServiceStatus.Suspended;
    }
}
