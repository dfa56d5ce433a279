package io.github.camelrfid.internal.camel.monitoring;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** The readiness check of a consumer or producer of {@code rfid}. */
public final class RfidHealthCheck extends ReadinessCheck {
    private static final int MAX_READERS_LISTED = 50;

    private final Supplier<@Nullable EndpointMonitor> monitor;

    RfidHealthCheck(
            Supplier<String> id, BooleanSupplier enabledOnComponent, Supplier<@Nullable EndpointMonitor> monitor) {
        super(id, enabledOnComponent);
        this.monitor = monitor;
    }

    /**
     * Creates the check that a consumer exposes to Camel. {@code monitor} returns null while the consumer is stopped.
     */
    public static HealthCheck of(DefaultConsumer consumer, Supplier<@Nullable EndpointMonitor> monitor) {
        return new RfidHealthCheck(() -> "consumer:" + consumer.getRouteId(), () -> isEnabledFor(consumer), monitor);
    }

    @Override
    @Nullable
    String check(Map<String, Object> details) {
        EndpointMonitor running = monitor.get();
        if (running == null) {
            return NOT_RUNNING;
        }
        details.putAll(running.values());
        if (running.acceptsAnyReader()) {
            details.putAll(summary(running.readers()));
        } else {
            running.readers().forEach(reader -> details.putAll(reader.values()));
        }
        return running.problem();
    }

    /**
     * Summarises the readers on a listening port. Readers that are not ready come first, because a long list is
     * truncated.
     */
    private static Map<String, Object> summary(List<MonitoredReader> readers) {
        Map<Boolean, List<MonitoredReader>> byReadiness =
                readers.stream().collect(Collectors.partitioningBy(reader -> reader.problem() == null));
        List<MonitoredReader> ready = byReadiness.getOrDefault(true, List.of());
        List<MonitoredReader> notReady = byReadiness.getOrDefault(false, List.of());
        Map<String, Object> details = new HashMap<>();
        details.put("readersReady", ready.size());
        details.put("readersNotReady", notReady.size());
        Stream.concat(notReady.stream(), ready.stream())
                .limit(MAX_READERS_LISTED)
                .forEach(reader -> {
                    Map<String, Object> values = reader.values();
                    values.keySet()
                            .retainAll(Set.of("state", "since", "lastError", "problem", "warning", "databaseBacklog"));
                    values.forEach((name, value) -> details.put("readers." + reader.name() + "." + name, value));
                });
        return details;
    }
}
