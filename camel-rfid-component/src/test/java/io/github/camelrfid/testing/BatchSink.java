package io.github.camelrfid.testing;

import io.github.camelrfid.event.RfidEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.AsyncProcessorSupport;

/** An asynchronous last step of a route that receives batches. The test decides which batches fail or are held. */
public final class BatchSink extends AsyncProcessorSupport {
    private final List<List<RfidEvent>> attempts = new ArrayList<>();
    private final List<List<RfidEvent>> completed = new ArrayList<>();
    private final List<Runnable> held = new ArrayList<>();
    private Predicate<List<RfidEvent>> fails = batch -> false;
    private boolean holding;

    public synchronized BatchSink failIf(Predicate<List<RfidEvent>> condition) {
        fails = condition;
        return this;
    }

    public synchronized BatchSink hold() {
        holding = true;
        return this;
    }

    /** Lets the exchanges that this sink has been blocking finish, and stops blocking new exchanges. */
    public void release() {
        List<Runnable> ending;
        synchronized (this) {
            holding = false;
            ending = List.copyOf(held);
            held.clear();
        }
        ending.forEach(Runnable::run);
    }

    /** Starts a route from the URI to this sink, and returns the route's id. */
    public String consume(CamelContext context, String uri) throws Exception {
        String id = "batches-" + context.getRoutes().size();
        RouteBuilder.addRoutes(
                context,
                builder -> CamelRfidExtension.withoutIoErrorLogs(
                                builder.from(uri).routeId(id))
                        .process(this));
        return id;
    }

    @Override
    public synchronized boolean process(Exchange exchange, AsyncCallback callback) {
        List<RfidEvent> batch = ((List<?>) exchange.getMessage().getBody())
                .stream().map(RfidEvent.class::cast).toList();
        attempts.add(batch);
        if (fails.test(batch)) {
            exchange.setException(new IOException("the sink is down"));
        } else {
            completed.add(batch);
        }
        if (holding) {
            held.add(() -> callback.done(false));
        } else {
            callback.done(true);
        }
        return !holding;
    }

    public synchronized List<List<RfidEvent>> attempts() {
        return List.copyOf(attempts);
    }

    public synchronized List<Integer> sizes() {
        return completed.stream().map(List::size).toList();
    }

    /** Returns the events of all batches that did not fail. */
    public synchronized List<RfidEvent> events() {
        return completed.stream().flatMap(List::stream).toList();
    }

    public List<String> tagIds() {
        return events().stream().map(ControllableSink::tagIdOf).toList();
    }

    public void awaitEvents(int count) {
        CamelRfidExtension.awaitUntil(() -> events().size() >= count);
    }
}
