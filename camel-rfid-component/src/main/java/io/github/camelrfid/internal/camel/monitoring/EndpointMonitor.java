package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.TextUtils;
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
public final class EndpointMonitor implements EndpointReaders.Listener, AutoCloseable {
    private final MonitorRegistry registry;
    private final List<MetricsExporter> exporters;
    private final ReaderSpec<?> spec;
    private final @Nullable EventBuffer buffer;
    private final String id;
    private final Map<ReaderHandle<?>, MonitoredReader> readers = new ConcurrentHashMap<>();
    private final Deque<Runnable> cleanups = new ConcurrentLinkedDeque<>();
    private final @Nullable MetricGroup consumerMetrics;

    private EndpointMonitor(
            MonitorRegistry registry,
            List<MetricsExporter> showcases,
            String id,
            ReaderSpec<?> spec,
            @Nullable EventBuffer buffer,
            @Nullable MetricGroup own) {
        this.registry = registry;
        this.exporters = showcases;
        this.id = id;
        this.spec = spec;
        this.buffer = buffer;
        this.consumerMetrics = own;
        if (own != null) {
            cleanups.add(registry.publish(own, showcases));
        }
    }

    /** A consumer that is made by hand, or wrapped by another, may have no route id. */
    public static EndpointMonitor ofConsumer(
            DefaultConsumer consumer, ReaderSpec<?> spec, EventBuffer buffer, DroppedEventReporter drops) {
        CamelContext context = consumer.getEndpoint().getCamelContext();
        MonitorRegistry registry = MonitorRegistry.of(context);
        List<MetricsExporter> showcases = MonitorRegistry.findExporters(context);
        return registry.add(
                TextUtils.printable(requireNonNullElse(consumer.getRouteId(), "rfid")),
                id -> new EndpointMonitor(
                        registry, showcases, id, spec, buffer, MetricGroup.ofConsumer(id, buffer, drops)));
    }

    /** Its readiness joins Camel's producer checks, which are off unless the application turns them on. */
    public static EndpointMonitor ofProducer(Endpoint endpoint, ReaderSpec<?> spec, String readerName) {
        CamelContext context = endpoint.getCamelContext();
        MonitorRegistry registry = MonitorRegistry.of(context);
        List<MetricsExporter> showcases = MonitorRegistry.findExporters(context);
        EndpointMonitor monitor = registry.add(
                "producer:rfid-" + TextUtils.printable(readerName),
                id -> new EndpointMonitor(registry, showcases, id, spec, null, null));
        WritableHealthCheckRepository checks =
                HealthCheckHelper.getHealthCheckRepository(context, "producers", WritableHealthCheckRepository.class);
        if (checks != null
                && (!(endpoint.getComponent() instanceof HealthCheckComponent own)
                        || own.isHealthCheckProducerEnabled())) {
            HealthCheck check = new RfidHealthCheck(monitor::id, () -> true, () -> monitor);
            checks.addHealthCheck(check);
            monitor.cleanups.add(() -> checks.removeHealthCheck(check));
        }
        return monitor;
    }

    public void joined(ReadPipeline pipeline) {
        addReader(
                pipeline.reader(),
                pipeline,
                List.of(MetricGroup.ofReader(pipeline.reader()), MetricGroup.ofFeed(id, pipeline)));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        addReader(reader, null, List.of(MetricGroup.ofReader(reader)));
    }

    private void addReader(ReaderHandle<?> reader, @Nullable ReadPipeline pipeline, List<MetricGroup> subjects) {
        List<Runnable> shown = subjects.stream()
                .map(group -> registry.publish(group, exporters))
                .toList();
        readers.put(reader, new MonitoredReader(reader, pipeline, subjects, shown));
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        MonitoredReader watched = readers.remove(reader);
        if (watched != null) {
            watched.cleanups().forEach(Runnable::run);
        }
    }

    String id() {
        return id;
    }

    boolean isConsumer() {
        return buffer != null;
    }

    List<MonitoredReader> readers() {
        return readers.values().stream()
                .sorted(Comparator.comparing(MonitoredReader::name))
                .toList();
    }

    Map<String, Object> values() {
        return consumerMetrics == null ? Map.of() : consumerMetrics.values();
    }

    /** Whether any number of readers may dial in. */
    boolean acceptsAnyReader() {
        return spec.target() instanceof ConnectionTarget.Listening && spec.name() == null;
    }

    /** Why it is not ready. An open port is ready without readers: a load balancer sends none to a port that is not. */
    @Nullable
    String problem() {
        String spool = buffer == null
                ? null
                : buffer.spoolStats().map(EventBuffer.SpoolStats::fault).orElse(null);
        if (spool != null || acceptsAnyReader()) {
            return spool;
        }
        for (MonitoredReader reader : readers.values()) {
            return reader.problem();
        }
        return "The reader " + TextUtils.quoted(String.valueOf(spec.name())) + " has not dialled in yet";
    }

    @Override
    public void close() {
        registry.monitors.remove(this);
        List.copyOf(readers.keySet()).forEach(this::onReaderRemoved);
        for (Runnable ending = cleanups.poll(); ending != null; ending = cleanups.poll()) {
            ending.run();
        }
    }
}
