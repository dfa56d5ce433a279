package io.github.camelrfid.internal.camel.monitoring;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.health.WritableHealthCheckRepository;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.HealthCheckComponent;
import org.jspecify.annotations.Nullable;

/**
 * The base of the readiness checks of consumers and producers. They are not liveness checks, because restarting the
 * application neither brings an offline reader back nor empties a spool.
 */
abstract class ReadinessCheck implements HealthCheck {
    static final String NOT_RUNNING = "The consumer is not running";

    private final Supplier<String> id;
    private final BooleanSupplier enabledOnComponent;
    private volatile boolean enabled = true;

    ReadinessCheck(Supplier<String> id, BooleanSupplier enabledOnComponent) {
        this.id = id;
        this.enabledOnComponent = enabledOnComponent;
    }

    /** Adds the endpoint's details to the map. Returns why the endpoint is not ready, or null if it is ready. */
    abstract @Nullable String check(Map<String, Object> details);

    static boolean isEnabledFor(DefaultConsumer consumer) {
        return !(consumer.getEndpoint().getComponent() instanceof HealthCheckComponent component)
                || component.isHealthCheckConsumerEnabled();
    }

    /** Adds this check to Camel's producer health checks, which are disabled by default. Returns the action that removes it. */
    final Runnable addToProducerChecks(Endpoint endpoint) {
        WritableHealthCheckRepository checks = HealthCheckHelper.getHealthCheckRepository(
                endpoint.getCamelContext(), "producers", WritableHealthCheckRepository.class);
        if (checks == null
                || (endpoint.getComponent() instanceof HealthCheckComponent component
                        && !component.isHealthCheckProducerEnabled())) {
            return () -> {};
        }
        checks.addHealthCheck(this);
        return () -> checks.removeHealthCheck(this);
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
        Map<String, Object> details = new HashMap<>();
        String problem = check(details);
        if (problem != null) {
            // Also put the problem into the details, because some runtimes do not show a health check's message.
            details.put("problem", problem);
        }
        details.forEach((name, value) -> result.detail("rfid." + name, value));
        return (problem == null ? result.up() : result.message(problem).down()).build();
    }
}
