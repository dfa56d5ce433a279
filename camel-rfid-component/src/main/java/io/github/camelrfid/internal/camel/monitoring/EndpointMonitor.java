package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.presence.PresenceMembership;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** Publishes the health and metrics of one started consumer or producer, and of its readers. */
public final class EndpointMonitor implements EndpointReaders.Listener, AutoCloseable {
    private final MonitorRegistry registry;
    private final List<MetricsExporter> exporters;
    private final ReaderSpec<?> spec;
    private final @Nullable EventBuffer buffer;
    private final String id;
    private final Map<ReaderHandle<?>, MonitoredReader> readers = new ConcurrentHashMap<>();
    private final Deque<Runnable> cleanups = new ConcurrentLinkedDeque<>();
    private final @Nullable MetricGroup consumerMetrics;
    private volatile @Nullable PresenceMembership presence;

    private EndpointMonitor(
            MonitorRegistry registry,
            List<MetricsExporter> exporters,
            String id,
            ReaderSpec<?> spec,
            @Nullable EventBuffer buffer,
            @Nullable MetricGroup consumerMetrics) {
        this.registry = registry;
        this.exporters = exporters;
        this.id = id;
        this.spec = spec;
        this.buffer = buffer;
        this.consumerMetrics = consumerMetrics;
        if (consumerMetrics != null) {
            cleanups.add(registry.publish(consumerMetrics, exporters));
        }
    }

    /**
     * Creates the monitor of a consumer, and names it after the consumer's route. If the consumer has no route id, for
     * example because it was created in code or is wrapped by another consumer, the name is {@code rfid}.
     */
    public static EndpointMonitor ofConsumer(
            DefaultConsumer consumer, ReaderSpec<?> spec, EventBuffer buffer, DroppedEventReporter drops) {
        CamelContext context = consumer.getEndpoint().getCamelContext();
        MonitorRegistry registry = MonitorRegistry.of(context);
        List<MetricsExporter> exporters = MonitorRegistry.findExporters(context);
        return registry.add(
                TextUtils.printable(requireNonNullElse(consumer.getRouteId(), "rfid")),
                id -> new EndpointMonitor(
                        registry, exporters, id, spec, buffer, MetricGroup.ofConsumer(id, buffer, drops)));
    }

    /**
     * Creates the monitor of a producer, and registers a readiness check for that producer. Camel runs the check only
     * if producer health checks are enabled, which they are not by default.
     */
    public static EndpointMonitor ofProducer(Endpoint endpoint, ReaderSpec<?> spec, String readerName) {
        CamelContext context = endpoint.getCamelContext();
        MonitorRegistry registry = MonitorRegistry.of(context);
        List<MetricsExporter> exporters = MonitorRegistry.findExporters(context);
        EndpointMonitor monitor = registry.add(
                "producer:rfid-" + TextUtils.printable(readerName),
                id -> new EndpointMonitor(registry, exporters, id, spec, null, null));
        monitor.cleanups.add(new RfidHealthCheck(monitor::id, () -> true, () -> monitor).addToProducerChecks(endpoint));
        return monitor;
    }

    public void onGroupJoined(PresenceMembership membership) {
        presence = membership;
        cleanups.add(registry.publish(MetricGroup.ofPresence(id, membership), exporters));
    }

    public void onPipelineAdded(ReadPipeline pipeline) {
        addReader(
                pipeline.reader(),
                pipeline,
                List.of(MetricGroup.ofReader(pipeline.reader()), MetricGroup.ofPipeline(id, pipeline)));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        addReader(reader, null, List.of(MetricGroup.ofReader(reader)));
    }

    private void addReader(ReaderHandle<?> reader, @Nullable ReadPipeline pipeline, List<MetricGroup> groups) {
        List<Runnable> releases =
                groups.stream().map(group -> registry.publish(group, exporters)).toList();
        readers.put(reader, new MonitoredReader(reader, pipeline, groups, releases));
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        MonitoredReader removed = readers.remove(reader);
        if (removed != null) {
            removed.cleanups().forEach(Runnable::run);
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
        Map<String, Object> values = new LinkedHashMap<>(consumerMetrics == null ? Map.of() : consumerMetrics.values());
        PresenceMembership membership = presence;
        if (membership != null) {
            values.putAll(MetricGroup.ofPresence(id, membership).values());
        }
        return values;
    }

    /**
     * Returns whether this is a {@code listen} endpoint that accepts every reader that connects. An endpoint with
     * {@code readerName} accepts only that reader.
     */
    boolean acceptsAnyReader() {
        return spec.target() instanceof ConnectionTarget.Listening && spec.name() == null;
    }

    /**
     * Returns why the endpoint is not ready, or null if it is ready. An endpoint that accepts any reader is ready even
     * while no reader is connected, because a load balancer would never route a reader to an instance that is not
     * ready.
     */
    @Nullable
    String problem() {
        PresenceMembership membership = presence;
        String storeFault = membership == null ? null : membership.problem();
        if (storeFault != null) {
            return storeFault;
        }
        String spoolFault = buffer == null
                ? null
                : buffer.spoolStats().map(EventBuffer.SpoolStats::fault).orElse(null);
        if (spoolFault != null || acceptsAnyReader()) {
            return spoolFault;
        }
        for (MonitoredReader reader : readers.values()) {
            return reader.problem();
        }
        return "The reader " + TextUtils.quoted(String.valueOf(spec.name())) + " has not connected yet";
    }

    @Override
    public void close() {
        registry.monitors.remove(this);
        List.copyOf(readers.keySet()).forEach(this::onReaderRemoved);
        for (Runnable cleanup = cleanups.poll(); cleanup != null; cleanup = cleanups.poll()) {
            cleanup.run();
        }
    }
}
