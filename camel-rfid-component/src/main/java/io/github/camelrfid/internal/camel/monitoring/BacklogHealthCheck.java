package io.github.camelrfid.internal.camel.monitoring;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The readiness check of an {@code rfid-spool} endpoint. It is down while the spool cannot store or read events. A
 * failing destination appears in the check's details, but the check stays up, because the spool keeps the events until
 * the destination works again.
 */
public final class BacklogHealthCheck extends ReadinessCheck {
    private final Supplier<Optional<BacklogStatus>> status;

    private BacklogHealthCheck(
            Supplier<String> id, BooleanSupplier enabledOnComponent, Supplier<Optional<BacklogStatus>> status) {
        super(id, enabledOnComponent);
        this.status = status;
    }

    /** Creates the check that a consumer exposes to Camel. {@code status} is empty while the consumer is stopped. */
    public static HealthCheck ofConsumer(DefaultConsumer consumer, Supplier<Optional<BacklogStatus>> status) {
        return new BacklogHealthCheck(() -> "consumer:" + consumer.getRouteId(), () -> isEnabledFor(consumer), status);
    }

    /** Adds a check to Camel's producer health checks, and returns the action that removes it. */
    public static Runnable addForProducer(Endpoint endpoint, Path directory, Supplier<BacklogStatus> status) {
        String id = "producer:rfid-spool-" + TextUtils.printable(directory.toString());
        return new BacklogHealthCheck(() -> id, () -> true, () -> Optional.of(status.get()))
                .addToProducerChecks(endpoint);
    }

    @Override
    @Nullable
    String check(Map<String, Object> details) {
        BacklogStatus current = status.get().orElse(null);
        if (current == null) {
            return NOT_RUNNING;
        }
        details.putAll(BacklogMetrics.groupOf(Map.of(), () -> current).values());
        details.put("failing", current.failing());
        details.values().removeIf(""::equals);
        return current.fault();
    }
}
