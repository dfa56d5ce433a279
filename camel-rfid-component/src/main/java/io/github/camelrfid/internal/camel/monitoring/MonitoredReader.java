package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The health and metrics of one reader of an endpoint.
 *
 * @param pipeline processes the reader's reads for a consumer. It is null if the endpoint is a producer
 * @param cleanups the actions that unregister the metrics
 */
record MonitoredReader(
        ReaderHandle<?> reader,
        @Nullable ReadPipeline pipeline,
        List<MetricGroup> metricGroups,
        List<Runnable> cleanups) {
    String name() {
        return TextUtils.printable(reader.name());
    }

    /** Returns why the reader is not ready, or null if it is ready. */
    @Nullable
    String problem() {
        LinkStatus status = reader.session().status();
        if (status.state() != LinkStatus.State.UP) {
            return "The " + reader
                    + (status.state() == LinkStatus.State.DOWN
                            ? " is unavailable: " + TextUtils.printable(String.valueOf(status.lastError()))
                            : " has not answered yet");
        }
        RfidException initializationFault = reader.initializationFault();
        if (initializationFault != null) {
            return "Could not apply the option config to " + reader + ": "
                    + TextUtils.printable(initializationFault.getMessage());
        }
        RfidException fault = pipeline == null ? null : pipeline.fault();
        return fault == null ? null : TextUtils.printable(fault.getMessage());
    }

    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("reader", name());
        values.put("link", TextUtils.printable(reader.session().linkKey()));
        metricGroups.forEach(group -> values.putAll(group.values()));
        values.put("problem", requireNonNullElse(problem(), ""));
        values.put("warning", String.join(". ", reader.driver().warnings()));
        values.values().removeIf(""::equals);
        return values;
    }
}
