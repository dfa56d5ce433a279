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
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.HealthCheckComponent;
import org.jspecify.annotations.Nullable;

/**
 * The readiness check of a consumer or producer. It is not a liveness check, because restarting the application does
 * not bring an offline reader back.
 */
public final class RfidHealthCheck implements HealthCheck {
    private static final int MAX_READERS_LISTED = 50;

    private final Supplier<String> id;
    private final BooleanSupplier enabledOnComponent;
    private final Supplier<@Nullable EndpointMonitor> monitor;
    private volatile boolean enabled = true;

    RfidHealthCheck(
            Supplier<String> id, BooleanSupplier enabledOnComponent, Supplier<@Nullable EndpointMonitor> monitor) {
        this.id = id;
        this.enabledOnComponent = enabledOnComponent;
        this.monitor = monitor;
    }

    /**
     * Creates the check that a consumer exposes to Camel. {@code monitor} returns null while the consumer is stopped.
     */
    public static HealthCheck of(DefaultConsumer consumer, Supplier<@Nullable EndpointMonitor> monitor) {
        return new RfidHealthCheck(
                () -> "consumer:" + consumer.getRouteId(),
                () -> !(consumer.getEndpoint().getComponent() instanceof HealthCheckComponent component)
                        || component.isHealthCheckConsumerEnabled(),
                monitor);
    }

    @Override
    public String getId() {
        return id.get();
    }

    @Override
    public String getGroup() {
        return "camel";
    }

    @Override
    public boolean isLiveness() {
        return false;
    }

    @Override
    public boolean isEnabled() {
        return enabled && enabledOnComponent.getAsBoolean();
    }

    @Override
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    @Override
    public Result call(Map<String, Object> options) {
        HealthCheckResultBuilder result = HealthCheckResultBuilder.on(this).detail(CHECK_KIND, Kind.READINESS);
        if (!isEnabled()) {
            return result.detail(CHECK_ENABLED, false)
                    .message("Disabled")
                    .unknown()
                    .build();
        }
        EndpointMonitor running = monitor.get();
        if (running == null) {
            return result.message("The consumer is not running").down().build();
        }
        Map<String, Object> details = new HashMap<>(running.values());
        if (running.acceptsAnyReader()) {
            details.putAll(summary(running.readers()));
        } else {
            running.readers().forEach(reader -> details.putAll(reader.values()));
        }
        String problem = running.problem();
        if (problem != null) {
            // The message is repeated as a detail, because not every runtime shows a check's message.
            details.put("problem", problem);
        }
        details.forEach((name, value) -> result.detail("rfid." + name, value));
        return (problem == null ? result.up() : result.message(problem).down()).build();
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
