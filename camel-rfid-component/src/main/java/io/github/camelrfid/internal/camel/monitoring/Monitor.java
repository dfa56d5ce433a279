package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Feed;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.Texts;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.WritableHealthCheckRepository;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.HealthCheckComponent;
import org.jspecify.annotations.Nullable;

/** Shows one consumer or producer, with its readers, from its start to its stop. */
public final class Monitor implements EndpointReaders.Listener, AutoCloseable {
    private final Board board;
    private final List<Showcase> showcases;
    private final ReaderSpec<?> spec;
    private final @Nullable Outbox outbox;
    private final String id;
    private final Map<ReaderHandle<?>, Watched> readers = new ConcurrentHashMap<>();
    private final Deque<Runnable> endings = new ConcurrentLinkedDeque<>();
    private final @Nullable Subject own;

    private Monitor(
            Board board,
            List<Showcase> showcases,
            String id,
            ReaderSpec<?> spec,
            @Nullable Outbox outbox,
            @Nullable Subject own) {
        this.board = board;
        this.showcases = showcases;
        this.id = id;
        this.spec = spec;
        this.outbox = outbox;
        this.own = own;
        if (own != null) {
            endings.add(board.show(own, showcases));
        }
    }

    /** A consumer that is made by hand, or wrapped by another, may have no route id. */
    public static Monitor ofConsumer(DefaultConsumer consumer, ReaderSpec<?> spec, Outbox outbox, Drops drops) {
        CamelContext context = consumer.getEndpoint().getCamelContext();
        Board board = Board.of(context);
        List<Showcase> showcases = Board.showcases(context);
        return board.add(
                Texts.printable(requireNonNullElse(consumer.getRouteId(), "rfid")),
                id -> new Monitor(board, showcases, id, spec, outbox, Subject.consumer(id, outbox, drops)));
    }

    /** Its readiness joins Camel's producer checks, which are off unless the application turns them on. */
    public static Monitor ofProducer(Endpoint endpoint, ReaderSpec<?> spec, String readerName) {
        CamelContext context = endpoint.getCamelContext();
        Board board = Board.of(context);
        List<Showcase> showcases = Board.showcases(context);
        Monitor monitor = board.add(
                "producer:rfid-" + Texts.printable(readerName),
                id -> new Monitor(board, showcases, id, spec, null, null));
        WritableHealthCheckRepository checks =
                HealthCheckHelper.getHealthCheckRepository(context, "producers", WritableHealthCheckRepository.class);
        if (checks != null
                && (!(endpoint.getComponent() instanceof HealthCheckComponent own)
                        || own.isHealthCheckProducerEnabled())) {
            HealthCheck check = new Readiness(monitor::id, () -> true, () -> monitor);
            checks.addHealthCheck(check);
            monitor.endings.add(() -> checks.removeHealthCheck(check));
        }
        return monitor;
    }

    public void joined(Feed feed) {
        watch(feed.reader(), feed, List.of(Subject.reader(feed.reader()), Subject.feed(id, feed)));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        watch(reader, null, List.of(Subject.reader(reader)));
    }

    private void watch(ReaderHandle<?> reader, @Nullable Feed feed, List<Subject> subjects) {
        List<Runnable> shown =
                subjects.stream().map(subject -> board.show(subject, showcases)).toList();
        readers.put(reader, new Watched(reader, feed, subjects, shown));
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        Watched watched = readers.remove(reader);
        if (watched != null) {
            watched.endings().forEach(Runnable::run);
        }
    }

    String id() {
        return id;
    }

    boolean isConsumer() {
        return outbox != null;
    }

    List<Watched> readers() {
        return readers.values().stream()
                .sorted(Comparator.comparing(Watched::name))
                .toList();
    }

    Map<String, Object> values() {
        return own == null ? Map.of() : own.values();
    }

    /** Whether any number of readers may dial in. */
    boolean isOpenPort() {
        return spec.target() instanceof ConnectionTarget.Listening && spec.name() == null;
    }

    /** Why it is not ready. An open port is ready without readers: a load balancer sends none to a port that is not. */
    @Nullable
    String problem() {
        String spool = outbox == null
                ? null
                : outbox.stored().map(Outbox.Stored::fault).orElse(null);
        if (spool != null || isOpenPort()) {
            return spool;
        }
        for (Watched reader : readers.values()) {
            return reader.problem();
        }
        return "The reader " + Texts.quoted(String.valueOf(spec.name())) + " has not dialled in yet";
    }

    @Override
    public void close() {
        board.monitors.remove(this);
        List.copyOf(readers.keySet()).forEach(this::onReaderRemoved);
        for (Runnable ending = endings.poll(); ending != null; ending = endings.poll()) {
            ending.run();
        }
    }
}
