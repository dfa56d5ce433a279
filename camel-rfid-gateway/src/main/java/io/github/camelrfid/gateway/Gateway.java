package io.github.camelrfid.gateway;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.http.GatewayStatus;
import io.github.camelrfid.gateway.output.EventBatches;
import io.github.camelrfid.gateway.output.Output;
import io.github.camelrfid.gateway.output.OutputDirectories;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.ReaderSettings;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.RouteStartupOrder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running gateway, as {@code rfid serve} starts it. Each reader has a Camel route, which adds the reader's events to
 * a queue on disk (the backlog) for every output, such as an MQTT broker or a webhook.
 */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final String EVENTS = "RfidGatewayEvents";

    // These three timeouts must add up to less than 6.5 s, which is how long 'rfid serve' waits for the gateway to stop
    // after a signal such as SIGTERM.
    private static final Duration READER_STOP_TIMEOUT = Duration.ofSeconds(3);
    private static final Duration DELIVERY_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration DISCONNECT_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration RECHECK_INTERVAL = Duration.ofMillis(10);

    private final SiteConfiguration site;
    private final CamelContext context = new DefaultCamelContext();
    private final List<Output> outputs = new CopyOnWriteArrayList<>();
    private final List<Consumer<RfidEvent>> listeners = new CopyOnWriteArrayList<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile Map<Path, String> abandonedBacklogs = Map.of();
    private @Nullable DataDirectory dataDirectory;
    private @Nullable GatewayWebServer webServer;

    private Gateway(SiteConfiguration site) {
        this.site = site;
        context.getShutdownStrategy().setTimeout(READER_STOP_TIMEOUT.toSeconds());
    }

    /**
     * Validates the readers' options without opening a reader, an output or a port, and returns any warnings.
     *
     * @throws SiteFileException if an option is invalid
     */
    public static List<String> check(SiteConfiguration site) throws IOException {
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            context.start();
            new ReaderEndpoints(site, context).createAll();
        }
        return List.copyOf(OutputDirectories.findAbandoned(site).values());
    }

    /**
     * Starts a gateway. Readers and outputs connect in the background, so those that are down do not delay the start.
     *
     * @throws SiteFileException if an option is invalid
     */
    public static Gateway start(SiteConfiguration site) throws Exception {
        Gateway gateway = new Gateway(site);
        try {
            gateway.open();
            return gateway;
        } catch (Exception e) {
            gateway.close();
            throw e;
        }
    }

    private void open() throws Exception {
        context.build();
        Map<ReaderSettings, RfidEndpoint> readers = new ReaderEndpoints(site, context).createAll();
        dataDirectory = DataDirectory.lock(site.dataDirectory());

        webServer = new GatewayWebServer(this);
        webServer.start();
        context.start();
        for (OutputSettings settings : site.outputs()) {
            Output output = new Output(site, settings, dataDirectory.gatewayId(), context, Clock.systemUTC());
            outputs.add(output);
            output.start();
        }
        abandonedBacklogs = OutputDirectories.findAbandoned(site);
        abandonedBacklogs.values().forEach(warning -> LOG.warn("{}", warning));
        RouteBuilder.addRoutes(
                context, routes -> readers.forEach((reader, endpoint) -> addReaderRoute(routes, reader, endpoint)));
    }

    /**
     * Adds the route that copies a reader's events into every output's queue on disk. The exchange completes when each
     * queue has stored the events, or has dropped them because it is full. A crash during the copying loses no presence
     * event, because the component keeps presence events on disk until their exchange has completed.
     */
    private void addReaderRoute(RouteBuilder routes, ReaderSettings reader, RfidEndpoint endpoint) {
        RouteDefinition route = routes.from(endpoint).routeId(reader.routeId());
        route.errorHandler(routes.noErrorHandler()).process(exchange -> {
            List<RfidEvent> events = EventBatches.of(exchange);
            exchange.setProperty(EVENTS, events);
            listeners.forEach(events::forEach);
        });
        for (Output output : outputs) {
            route.process(exchange -> {
                        exchange.getMessage().setBody(exchange.getProperty(EVENTS));
                        exchange.getMessage().setBody(output.select(EventBatches.of(exchange)));
                    })
                    .to(output.backlog());
        }
    }

    public SiteConfiguration site() {
        return site;
    }

    /**
     * Returns the URL of the gateway's web page. If port 0 was configured, the URL has the port that the system chose.
     */
    public String url() {
        return requireNonNull(webServer).url();
    }

    public CamelContext camelContext() {
        return context;
    }

    /** Returns the status of each output, in the order of the site file. */
    public List<GatewayStatus.OutputStatus> outputs() {
        return outputs.stream().map(Output::status).toList();
    }

    /**
     * Returns a message for each output that cannot deliver its events. There is also a message for each directory of
     * queued events that no output will send, because the directory is damaged or its output was renamed or removed.
     */
    public List<String> problems() {
        return Stream.concat(
                        outputs().stream()
                                .filter(output -> !output.up())
                                .map(output ->
                                        "The output " + output.name() + " cannot deliver: " + output.lastError()),
                        abandonedBacklogs.entrySet().stream()
                                .filter(backlog -> Files.exists(backlog.getKey()))
                                .map(backlog -> mask(backlog.getValue())))
                .toList();
    }

    /** Adds a listener for the events of all readers. It runs on the readers' routes, and must not block. */
    public void addEventListener(Consumer<RfidEvent> listener) {
        listeners.add(listener);
    }

    /** Masks every password and token of the gateway's configuration that occurs in the text. */
    public String mask(String text) {
        return site.secrets().mask(text);
    }

    /** Stops the readers, lets the working outputs deliver the last events, and keeps all other events on disk. */
    @Override
    public void close() throws IOException {
        if (closed.getAndSet(true)) {
            return;
        }
        try (DataDirectory locked = dataDirectory;
                GatewayWebServer serving = webServer) {
            try {
                stopReaders();
                stopOutputs();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                context.stop();
            }
        }
    }

    private void stopReaders() {
        List<RouteStartupOrder> readers = context.getCamelContextExtension().getRouteStartupOrder().stream()
                .filter(order -> order.getRoute().getEndpoint() instanceof RfidEndpoint)
                .collect(Collectors.toList());
        try {
            context.getShutdownStrategy().shutdown(context, readers);
        } catch (Exception e) {
            LOG.warn("Cannot stop the readers in order", e);
        }
    }

    private void stopOutputs() throws InterruptedException {
        Deadline delivered = MonotonicClock.SYSTEM.deadlineAfter(DELIVERY_TIMEOUT);
        while (!delivered.isExpired() && outputs().stream().anyMatch(output -> output.up() && output.backlog() > 0)) {
            Thread.sleep(RECHECK_INTERVAL.toMillis());
        }
        outputs.forEach(Output::close);
        Deadline disconnected = MonotonicClock.SYSTEM.deadlineAfter(DISCONNECT_TIMEOUT);
        for (Output output : outputs) {
            output.awaitClosed(Duration.ofNanos(disconnected.remainingNanos()));
        }
    }
}
