package io.github.camelrfid.gateway;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.http.GatewayHttpServer;
import io.github.camelrfid.gateway.http.GatewayStatus.OutputStatus;
import io.github.camelrfid.internal.presence.PresenceView;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.camel.CamelContext;

/** Connects a gateway's reads, events and metrics to its HTTP server. */
final class GatewayWebServer implements PresenceView.Listener, AutoCloseable {
    private final Gateway gateway;
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final PresenceView presence = new PresenceView(this);
    private final GatewayHttpServer http;

    GatewayWebServer(Gateway gateway) {
        this.gateway = gateway;
        this.http =
                GatewayHttpServer.forSite(gateway.site().http(), new RunningGatewayStatus(gateway, presence), meters);
    }

    /** Opens the port. The gateway's Camel context must not have started yet. */
    void start() throws IOException {
        CamelContext context = gateway.camelContext();
        context.getRegistry().bind("meterRegistry", MeterRegistry.class, meters);
        context.getCamelContextExtension().addContextPlugin(PresenceView.class, presence);
        gateway.addEventListener(http::onEvent);
        new JvmMemoryMetrics().bindTo(meters);
        gateway.site().outputs().forEach(output -> addOutputMeters(output.name()));
        http.start(context);
    }

    private void addOutputMeters(String name) {
        addGauge(name, "up", "1 while the output can deliver, otherwise 0", output -> output.up() ? 1 : 0);
        addGauge(name, "backlog", "Events that wait for delivery", OutputStatus::backlog);
        addGauge(name, "rejected", "Events that the receiver refused, and that are set aside", OutputStatus::rejected);
        addCounter(name, "delivered", "Events that were delivered", OutputStatus::delivered);
        addCounter(name, "dropped", "Events that were lost", OutputStatus::dropped);
    }

    private void addGauge(String output, String metric, String description, ToDoubleFunction<OutputStatus> value) {
        Gauge.builder("camel.rfid.output." + metric, gateway, valueOf(output, value))
                .description(description)
                .tag("output", output)
                .register(meters);
    }

    private void addCounter(String output, String metric, String description, ToDoubleFunction<OutputStatus> value) {
        FunctionCounter.builder("camel.rfid.output." + metric, gateway, valueOf(output, value))
                .description(description)
                .tag("output", output)
                .register(meters);
    }

    private static ToDoubleFunction<Gateway> valueOf(String output, ToDoubleFunction<OutputStatus> value) {
        return running -> running.outputs().stream()
                .filter(status -> status.name().equals(output))
                .mapToDouble(value)
                .sum();
    }

    @Override
    public void onReads(List<TagEvent> reads) {
        for (TagEvent read : reads) {
            http.onRead(read.reader(), read.read(), read.time().toEpochMilli());
        }
    }

    String url() {
        return http.url();
    }

    @Override
    public void close() {
        http.close();
    }
}
