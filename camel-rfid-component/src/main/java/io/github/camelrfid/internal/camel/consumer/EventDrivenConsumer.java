package io.github.camelrfid.internal.camel.consumer;

import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;

/** A consumer that has no poll schedule. It passes Camel's lifecycle calls on to its {@link ConsumerLifecycle}. */
abstract class EventDrivenConsumer extends DefaultConsumer implements ConsumerLifecycle.Owner {
    EventDrivenConsumer(Endpoint endpoint, Processor processor) {
        super(endpoint, processor);
    }

    @Override
    protected void doStart() throws Exception {
        if (lifecycle().start()) {
            super.doStart();
        }
    }

    @Override
    protected void doSuspend() {
        lifecycle().runtime().ifPresent(RunningConsumer::suspend);
    }

    @Override
    public boolean isSuspended() {
        return super.isSuspended() || lifecycle().needsStart();
    }

    @Override
    public void resume() {
        if (lifecycle().needsStart()) {
            start();
        } else {
            super.resume();
        }
    }

    @Override
    protected void doResume() {
        lifecycle().runtime().ifPresent(RunningConsumer::resume);
    }

    @Override
    protected void doStop() throws Exception {
        try {
            lifecycle().stop();
        } finally {
            super.doStop();
        }
    }
}
