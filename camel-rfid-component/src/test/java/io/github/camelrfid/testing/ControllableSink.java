package io.github.camelrfid.testing;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.AsyncProcessorSupport;

/** An asynchronous last step of a route. The test decides whether the step completes, fails or holds each exchange. */
public final class ControllableSink extends AsyncProcessorSupport {
    public enum Action {
        COMPLETE,
        FAIL,
        HOLD
    }

    private final Queue<RfidEvent> started = new ConcurrentLinkedQueue<>();
    private final Queue<RfidEvent> completed = new ConcurrentLinkedQueue<>();
    private final List<Consumer<Action>> held = new ArrayList<>();
    private Function<RfidEvent, Action> rule;

    public ControllableSink(Action action) {
        rule = event -> action;
    }

    public ControllableSink(Function<RfidEvent, Action> rule) {
        this.rule = rule;
    }

    public static String tagIdOf(RfidEvent event) {
        return ((TagEvent) event).tagId().toString();
    }

    /** Adds this sink to a route. Tests pass this method to {@link CamelRfidExtension#consume}. */
    public void appendTo(RouteDefinition route) {
        CamelRfidExtension.withoutIoErrorLogs(route).process(this);
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        RfidEvent event = exchange.getMessage().getBody(RfidEvent.class);
        Action action;
        synchronized (this) {
            action = rule.apply(event);
            if (action == Action.HOLD) {
                held.add(later -> finish(exchange, event, later, () -> callback.done(false)));
            }
            started.add(event);
        }
        if (action != Action.HOLD) {
            finish(exchange, event, action, () -> callback.done(true));
        }
        return action != Action.HOLD;
    }

    private void finish(Exchange exchange, RfidEvent event, Action action, Runnable done) {
        if (action == Action.FAIL) {
            exchange.setException(new IOException("the sink is down"));
        } else {
            completed.add(event);
        }
        done.run();
    }

    /** Completes the exchanges that this sink has left pending, and completes all later exchanges immediately. */
    public void completeAll() {
        synchronized (this) {
            rule = event -> Action.COMPLETE;
        }
        release(Action.COMPLETE);
    }

    /** Completes or fails the exchanges that this sink has left pending, in the order of their arrival. */
    public void release(Action action) {
        List<Consumer<Action>> ending;
        synchronized (this) {
            ending = List.copyOf(held);
            held.clear();
        }
        ending.forEach(end -> end.accept(action));
    }

    public synchronized int heldCount() {
        return held.size();
    }

    public List<RfidEvent> started() {
        return List.copyOf(started);
    }

    public List<RfidEvent> completed() {
        return List.copyOf(completed);
    }

    public List<String> completedTagIds() {
        return completed.stream().map(ControllableSink::tagIdOf).toList();
    }
}
