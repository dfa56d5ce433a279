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

/** An asynchronous end of a route, which completes, fails or holds each exchange as a test says. */
public final class Sink extends AsyncProcessorSupport {
    public enum Verdict {
        COMPLETE,
        FAIL,
        HOLD
    }

    private final Queue<RfidEvent> started = new ConcurrentLinkedQueue<>();
    private final Queue<RfidEvent> completed = new ConcurrentLinkedQueue<>();
    private final List<Consumer<Verdict>> held = new ArrayList<>();
    private Function<RfidEvent, Verdict> rule;

    public Sink(Verdict verdict) {
        rule = event -> verdict;
    }

    public Sink(Function<RfidEvent, Verdict> rule) {
        this.rule = rule;
    }

    public static String idOf(RfidEvent event) {
        return ((TagEvent) event).tagId().toString();
    }

    /** The steps for {@link Rig#consume}.  */
    public void endOf(RouteDefinition route) {
        Rig.quietly(route).process(this);
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        RfidEvent event = exchange.getMessage().getBody(RfidEvent.class);
        Verdict verdict;
        synchronized (this) {
            verdict = rule.apply(event);
            if (verdict == Verdict.HOLD) {
                held.add(later -> end(exchange, event, later, () -> callback.done(false)));
            }
            started.add(event);
        }
        if (verdict != Verdict.HOLD) {
            end(exchange, event, verdict, () -> callback.done(true));
        }
        return verdict != Verdict.HOLD;
    }

    private void end(Exchange exchange, RfidEvent event, Verdict verdict, Runnable done) {
        if (verdict == Verdict.FAIL) {
            exchange.setException(new IOException("the sink is down"));
        } else {
            completed.add(event);
        }
        done.run();
    }

    /** Completes what it holds, and all that comes. */
    public void open() {
        synchronized (this) {
            rule = event -> Verdict.COMPLETE;
        }
        release(Verdict.COMPLETE);
    }

    /** Ends what it holds now, in order. */
    public void release(Verdict verdict) {
        List<Consumer<Verdict>> ending;
        synchronized (this) {
            ending = List.copyOf(held);
            held.clear();
        }
        ending.forEach(end -> end.accept(verdict));
    }

    public synchronized int held() {
        return held.size();
    }

    public List<RfidEvent> started() {
        return List.copyOf(started);
    }

    public List<RfidEvent> completed() {
        return List.copyOf(completed);
    }

    public List<String> completedIds() {
        return completed.stream().map(Sink::idOf).toList();
    }
}
