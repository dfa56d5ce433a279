package io.github.camelrfid.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.HexFormat;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.AsyncCallback;
import org.apache.camel.AsyncProcessor;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * Sends the same prepared body to a route repeatedly, on the caller's thread. No consumer can do less work, so this
 * baseline is the upper limit for throughput.
 */
public final class MemoryEndpoint extends DefaultEndpoint {
    private static final BaselineRead READ = new BaselineRead(new byte[12], 0x3000, 1, -55);

    private static final BaselineRead SGTIN =
            new BaselineRead(HexFormat.of().parseHex("3034257BF7194E4000001A85"), 0x3000, 1, -55);
    private static final String READER = "127.0.0.1:49152";
    private static final int GROUP = 256;
    private static final int GROUPS_IN_FLIGHT = 8;

    private final Semaphore freeGroups = new Semaphore(GROUPS_IN_FLIGHT);
    private final AtomicLong completed = new AtomicLong();
    private long submitted;
    private @Nullable DefaultConsumer consumer;

    public void feed(long reads) {
        DefaultConsumer started = requireNonNull(consumer);
        AsyncProcessor route = started.getAsyncProcessor();
        AsyncCallback ignoreCompletion = synchronously -> {};
        for (long i = 0; i < reads; i++) {
            Exchange exchange = started.createExchange(true);
            exchange.getIn().setBody(READ);
            route.process(exchange, ignoreCompletion);
        }
    }

    /**
     * Sends the same JSON body {@code reads} times to an asynchronous route. The number of unfinished exchanges is
     * limited, so that they do not fill the heap.
     */
    public void feedJson(long reads) throws JsonProcessingException {
        DefaultConsumer started = requireNonNull(consumer);
        String json = new ReadToJsonProcessor(READER).json(SGTIN);
        AsyncCallback onCompletion = synchronously -> {
            if (completed.incrementAndGet() % GROUP == 0) {
                freeGroups.release();
            }
        };
        for (long i = 0; i < reads; i++) {
            if (submitted++ % GROUP == 0) {
                freeGroups.acquireUninterruptibly();
            }
            Exchange exchange = started.createExchange(true);
            ReadToJsonProcessor.fill(exchange.getIn(), json, READER);
            started.getAsyncProcessor().process(exchange, onCompletion);
        }
    }

    @Override
    public org.apache.camel.Consumer createConsumer(Processor processor) {
        consumer = new DefaultConsumer(this, processor);
        return consumer;
    }

    @Override
    public Producer createProducer() {
        throw new UnsupportedOperationException("The memory endpoint supports only consumers");
    }

    @Override
    protected String createEndpointUri() {
        return "memory:reads";
    }
}
