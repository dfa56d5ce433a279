package io.github.camelrfid.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import org.apache.camel.AsyncCallback;
import org.apache.camel.AsyncProcessor;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/** Feeds a route one ready-made body over and over, on the caller's thread: no consumer can do less. */
public final class MemoryEndpoint extends DefaultEndpoint {
    private static final Read READ = new Read(new byte[12], 0x3000, 1, -55);

    private @Nullable DefaultConsumer consumer;

    public void feed(long reads) {
        DefaultConsumer started = requireNonNull(consumer);
        AsyncProcessor route = started.getAsyncProcessor();
        AsyncCallback ignoring = synchronously -> {};
        for (long i = 0; i < reads; i++) {
            Exchange exchange = started.createExchange(true);
            exchange.getIn().setBody(READ);
            route.process(exchange, ignoring);
        }
    }

    @Override
    public org.apache.camel.Consumer createConsumer(Processor processor) {
        consumer = new DefaultConsumer(this, processor);
        return consumer;
    }

    @Override
    public Producer createProducer() {
        throw new UnsupportedOperationException("It only feeds a route");
    }

    @Override
    protected String createEndpointUri() {
        return "memory:reads";
    }
}
