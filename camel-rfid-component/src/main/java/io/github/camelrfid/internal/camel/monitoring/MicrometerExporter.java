package io.github.camelrfid.internal.camel.monitoring;

import io.github.camelrfid.internal.session.LinkCounters;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.util.StringHelper;

/**
 * Registers each metric as a Micrometer meter. The meters read the component's own counters on demand, so they add no
 * cost to a tag read. Micrometer is an optional dependency, so no other class may refer to it.
 */
record MicrometerExporter(MeterRegistry registry, String context) implements MetricsExporter {

    /**
     * Returns one exporter for each meter registry that should get the metrics. The first of these choices that exists
     * is used:
     *
     * <ol>
     *   <li>The application's primary registry.
     *   <li>All registries of the application.
     *   <li>Micrometer's global registry, if at least one registry has been added to it.
     * </ol>
     */
    static List<MetricsExporter> of(CamelContext context) {
        MeterRegistry single = context.getRegistry().findSingleByType(MeterRegistry.class);
        Set<MeterRegistry> registries =
                single == null ? context.getRegistry().findByType(MeterRegistry.class) : Set.of(single);
        if (registries.isEmpty() && !Metrics.globalRegistry.getRegistries().isEmpty()) {
            registries = Set.of(Metrics.globalRegistry);
        }
        return registries.stream()
                .<MetricsExporter>map(registry -> new MicrometerExporter(registry, context.getName()))
                .toList();
    }

    @Override
    public AutoCloseable export(MetricGroup group) {
        Tags tags = Tags.of("camelContext", context);
        for (Map.Entry<String, String> tag : group.tags().entrySet()) {
            tags = tags.and(tag.getKey(), tag.getValue());
        }
        List<Meter> meters = new ArrayList<>();
        for (Metric metric : group.metrics()) {
            meters.addAll(register(metric, tags));
        }
        return () -> meters.forEach(registry::remove);
    }

    private List<Meter> register(Metric metric, Tags tags) {
        String name =
                "camel.rfid." + StringHelper.camelCaseToDash(metric.name()).replace('-', '.');
        if (metric instanceof Metric.Counter counter) {
            return List.of(FunctionCounter.builder(name, counter.value(), value -> (double) value.getAsLong())
                    .description(counter.description())
                    .tags(tags)
                    .register(registry));
        }
        if (metric instanceof Metric.Gauge gauge) {
            return List.of(Gauge.builder(name, gauge.value(), value -> (double) value.getAsLong())
                    .description(gauge.description())
                    .tags(tags)
                    .register(registry));
        }
        LinkCounters link = ((Metric.CommandTimer) metric).counters();
        return List.of(
                FunctionTimer.builder(
                                name,
                                link,
                                LinkCounters::commands,
                                counters -> (double) counters.commandTime().toNanos(),
                                TimeUnit.NANOSECONDS)
                        .description(metric.description())
                        .tags(tags)
                        .register(registry),
                TimeGauge.builder(name + ".max", link, TimeUnit.NANOSECONDS, counters ->
                                (double) counters.slowestCommand().toNanos())
                        .description("The longest time that a command has taken")
                        .tags(tags)
                        .register(registry));
    }
}
