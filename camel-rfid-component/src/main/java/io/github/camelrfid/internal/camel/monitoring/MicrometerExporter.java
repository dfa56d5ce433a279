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

/** Shows each measure as a meter of Micrometer. Meters read the component's own counters, and cost a read nothing. */
final class MicrometerExporter implements MetricsExporter {
    private final MeterRegistry registry;
    private final String context;

    private MicrometerExporter(MeterRegistry registry, String context) {
        this.registry = registry;
        this.context = context;
    }

    /** The application's only or primary registry, else all that it has, else the global one if that is in use. */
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
        if (metric instanceof Metric.Counter count) {
            return List.of(FunctionCounter.builder(name, count.value(), value -> (double) value.getAsLong())
                    .description(count.description())
                    .tags(tags)
                    .register(registry));
        }
        if (metric instanceof Metric.Gauge level) {
            return List.of(Gauge.builder(name, level.value(), value -> (double) value.getAsLong())
                    .description(level.description())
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
