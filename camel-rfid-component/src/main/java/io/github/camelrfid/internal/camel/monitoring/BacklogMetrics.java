package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;

/** Publishes the metrics of an {@code rfid-spool} endpoint's on-disk event store through JMX and Micrometer. */
public final class BacklogMetrics {
    private BacklogMetrics() {}

    /** Publishes the metrics, and returns the action that removes them. */
    public static Runnable publish(CamelContext context, Path directory, Supplier<BacklogStatus> status) {
        MetricGroup group = groupOf(Map.of("directory", TextUtils.printable(directory.toString())), status);
        return MonitorRegistry.of(context).publish(group, MonitorRegistry.findExporters(context));
    }

    static MetricGroup groupOf(Map<String, String> tags, Supplier<BacklogStatus> status) {
        return new MetricGroup(
                "rfidBacklogs",
                tags,
                () -> Map.of("lastError", requireNonNullElse(status.get().lastError(), "")),
                List.of(
                        new Metric.Gauge(
                                "backlogDepth",
                                "Events in the spool",
                                () -> status.get().depth()),
                        new Metric.Gauge(
                                "backlogBytes",
                                "Disk space that the events use, in bytes",
                                () -> status.get().bytes()),
                        new Metric.Counter(
                                "backlogDropped",
                                "Events that the spool could not store",
                                () -> status.get().dropped()),
                        new Metric.Counter(
                                "backlogDelivered",
                                "Events whose exchanges succeeded",
                                () -> status.get().delivered()),
                        new Metric.Counter(
                                "backlogFailures",
                                "Exchanges that failed",
                                () -> status.get().failures())));
    }
}
