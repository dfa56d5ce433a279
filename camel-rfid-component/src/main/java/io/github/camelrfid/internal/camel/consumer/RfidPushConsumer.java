package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedResources;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;

/**
 * The consumer for {@code source=push}. It receives the reads that readers send unsolicited, and has no thread of its
 * own.
 */
public final class RfidPushConsumer extends DefaultConsumer implements ConsumerLifecycle.Owner {
    private final ConsumerLifecycle lifecycle;

    public RfidPushConsumer(Endpoint endpoint, Processor processor, ConsumerSpec spec, SharedResources resources) {
        super(endpoint, processor);
        this.lifecycle = new ConsumerLifecycle(this, spec, resources);
    }

    @Override
    protected void doStart() throws Exception {
        if (lifecycle.start()) {
            super.doStart();
        }
    }

    @Override
    public ConsumerLifecycle lifecycle() {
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
