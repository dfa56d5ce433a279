package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;

/**
 * The consumer for {@code source=push}. It receives the reads that readers send unsolicited, and has no thread of its
 * own.
 */
public final class RfidPushConsumer extends EventDrivenConsumer {
    private final ConsumerLifecycle<ConsumerRuntime> lifecycle;

    public RfidPushConsumer(
            Endpoint endpoint, Processor processor, ConsumerSpec spec, SharedEndpointResources resources) {
        super(endpoint, processor);
        this.lifecycle = ConsumerLifecycle.ofReaders(this, spec, resources);
    }

    @Override
    public ConsumerLifecycle<ConsumerRuntime> lifecycle() {
        return lifecycle;
    }
}
