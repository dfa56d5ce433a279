package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.UnansweredRequestStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** An in-memory reader of {@link MessageIdProtocol} that answers each request with the request's own bytes. */
final class ScriptedReader implements LinkSpec, Link {
    final List<byte[]> requests = new CopyOnWriteArrayList<>();
    volatile boolean silent;
    volatile LinkListener host;

    private final ConnectionResources resources;

    ScriptedReader(MonotonicClock clock) {
        SharedThreads threads = new SharedThreads(name -> Executors.defaultThreadFactory(), () -> null, clock);
        this.resources = new ConnectionResources(threads, new UnansweredRequestStore(), () -> false, true);
    }

    /**
     * Returns a new {@link ReaderHandle} for this reader, as an endpoint would create it. The handle is not started.
     */
    ReaderHandle<Driver> newHandle(Duration timeout, Duration heartbeat) {
        Timeouts timeouts = new Timeouts(timeout, Duration.ofMinutes(1), heartbeat);
        ConnectionTarget target = new ConnectionTarget.Outgoing(this);
        return new ReaderHandle<>(
                new ReaderSpec<>(new MessageIdProtocol(), target, FieldValues.NONE, null, null, timeouts, null),
                this,
                resources);
    }

    SharedThreads threads() {
        return resources.threads();
    }

    List<Integer> codes() {
        return requests.stream().map(request -> (int) request[0]).toList();
    }

    @Override
    public String key() {
        return "tcp:scripted";
    }

    @Override
    public Map<String, Object> options() {
        return Map.of();
    }

    @Override
    public String defaultReaderName() {
        return "scripted";
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return this;
    }

    @Override
    public void open(LinkListener listener) {
        host = listener;
        listener.onOpened();
    }

    @Override
    public void write(byte[] frame) {
        boolean answers = !silent && frame[0] != MessageIdProtocol.KEEP_ALIVE_ACK;
        requests.add(frame);
        if (answers) {
            host.onReceived(frame);
        }
    }

    @Override
    public Future<?> close() {
        return CompletableFuture.completedFuture(null);
    }

    void stop() {
        resources.close();
    }
}
