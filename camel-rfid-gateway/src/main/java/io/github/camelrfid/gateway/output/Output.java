package io.github.camelrfid.gateway.output;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.http.GatewayStatus;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.gateway.site.UriEncoding;
import io.github.camelrfid.internal.camel.monitoring.BacklogStatus;
import io.github.camelrfid.internal.camel.spool.SharedSpools;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One output of a running gateway, such as an MQTT broker or a webhook. It consists of a queue on disk (the backlog),
 * and a route that sends the queued events to the destination in batches.
 *
 * <p>The destination is used only on the output's own thread. A destination that hangs therefore delays neither the
 * other outputs nor the start or the stop of the gateway.
 */
public final class Output {
    private static final Logger LOG = LoggerFactory.getLogger(Output.class);

    /**
     * How often an output checks its destination while it has nothing to send. A check tests the connection. It also
     * recounts the refused events that are kept on disk, because {@code rfid replay} may have removed some.
     */
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    private final SiteConfiguration site;
    private final OutputSettings settings;
    private final Path directory;
    private final CamelContext context;
    private final EndpointClient client;
    private final EventSender sender;
    private final OutputHealth health;
    private final Endpoint backlog;
    private final ScheduledExecutorService thread;
    private volatile CompletableFuture<Void> current = new CompletableFuture<>();
    private volatile long setAside;
    private final AtomicLong delivered = new AtomicLong();
    private boolean batchFailed;
    private int connectFailures;
    private Deadline nextConnect = MonotonicClock.SYSTEM.deadlineAfter(Duration.ZERO);

    /**
     * Prepares an output without connecting to its destination. The context must be started.
     *
     * @param gatewayId identifies this gateway to an MQTT broker
     */
    public Output(SiteConfiguration site, OutputSettings settings, String gatewayId, CamelContext context, Clock clock)
            throws Exception {
        this.site = site;
        this.settings = settings;
        this.directory = OutputDirectories.of(site, settings.name());
        this.context = context;
        this.client = new EndpointClient(context);
        this.sender = createSender(gatewayId, clock);
        this.health = new OutputHealth(settings, site.secrets(), clock);
        this.backlog = createBacklogEndpoint();
        this.thread = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread created = new Thread(task, "RfidOutput-" + settings.name());
            created.setDaemon(true);
            return created;
        });
    }

    private EventSender createSender(String gatewayId, Clock clock) throws Exception {
        OutputDestination destination = settings.destination();
        if (destination instanceof OutputDestination.Mqtt broker) {
            return new MqttSender(settings, broker, gatewayId, client);
        }
        if (destination instanceof OutputDestination.Webhook webhook) {
            return new WebhookSender(
                    settings,
                    new WebhookClient(settings, webhook, site.secrets(), client),
                    new RefusedEventStore(directory),
                    clock);
        }
        if (destination instanceof OutputDestination.Database database) {
            return new SqlSender(settings, database, site.identifiesByTid(), client);
        }
        if (destination instanceof OutputDestination.Kafka kafka) {
            return new KafkaSender(settings, kafka, client);
        }
        return new FileSender(settings, (OutputDestination.Directory) destination, client);
    }

    private Endpoint createBacklogEndpoint() throws Exception {
        return context.getComponent("rfid-spool")
                .createEndpoint("rfid-spool:" + UriEncoding.encode(directory.toString()) + "?maxInFlight=1&batchSize="
                        + settings.batchSize() + "&spoolMaxMegabytes=" + settings.maxBacklogMegabytes());
    }

    /** Returns the endpoint that adds events to this output's queue on disk. */
    public Endpoint backlog() {
        return backlog;
    }

    /** Returns the events whose type this output is configured to receive. */
    public List<RfidEvent> select(List<RfidEvent> events) {
        return events.stream()
                .filter(event -> settings.events().contains(event.type()))
                .toList();
    }

    /** Adds the route that sends the queued events to the destination, and begins to connect in the background. */
    public void start() throws Exception {
        try (AutoCloseable spool = openBacklog()) {
            RouteBuilder.addRoutes(
                    context,
                    routes -> routes.from(backlog)
                            .routeId("output-" + settings.name())
                            .errorHandler(routes.noErrorHandler())
                            .process(this::deliver));
        }
        Future<?> unused =
                thread.scheduleWithFixedDelay(this::check, 0, CHECK_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    /**
     * Opens the output's queue on disk. A damaged queue is moved aside and replaced with an empty queue, so that the
     * damage does not stop the readers and the other outputs.
     */
    private AutoCloseable openBacklog() throws IOException {
        SharedSpools spools = SharedSpools.of(context);
        try {
            return spools.acquire(directory);
        } catch (SpoolException e) {
            if (!e.isDamage()) {
                throw e;
            }
            LOG.debug("The backlog of the {} is damaged", settings, e);
            OutputDirectories.moveDamagedBacklog(directory);
            return spools.acquire(directory);
        }
    }

    private void deliver(Exchange exchange) {
        List<RfidEvent> events = EventBatches.of(exchange);
        CompletableFuture<Void> sent = new CompletableFuture<>();
        current = sent;
        try {
            thread.execute(() -> send(events, sent));
            sent.join();
        } catch (CompletionException | CancellationException | RejectedExecutionException e) {
            if (!(e.getCause() instanceof EventRefusedException)) {
                String retryAfter = e.getCause() instanceof WebhookSender.UnavailableException unavailable
                        ? unavailable.retryAfter
                        : null;
                exchange.setProperty(RfidConstants.RETRY_AFTER, requireNonNullElse(retryAfter, "0"));
            }
            // Mark the exchange for rollback, so that its events stay queued on disk. Throwing an exception would keep
            // them too, but Camel would then log a failure that this class logs itself.
            exchange.setRollbackOnly(true);
        }
    }

    private void send(List<RfidEvent> events, CompletableFuture<Void> sent) {
        try {
            sender.connect();
            delivered.addAndGet(sender.send(events));
            batchFailed = false;
            health.onSuccess();
            sent.complete(null);
        } catch (Exception | LinkageError | OutOfMemoryError e) {
            batchFailed = true;
            onFailure(e);
            sent.completeExceptionally(e);
        }
    }

    private void check() {
        try {
            setAside = sender.setAsideCount();
            // Do not test the connection if the last batch has failed. The queue retries that batch anyway, and the
            // output counts as working again only when a retry succeeds.
            if (!batchFailed && nextConnect.isExpired()) {
                sender.connect();
                connectFailures = 0;
                health.onSuccess();
            }
        } catch (Exception e) {
            nextConnect = MonotonicClock.SYSTEM.deadlineAfter(Backoff.delayAfter(++connectFailures));
            onFailure(e);
        }
    }

    /**
     * Marks the output as failing, unless it is being closed. A request that is interrupted by the closing says nothing
     * about the destination.
     */
    private void onFailure(Throwable failure) {
        if (!thread.isShutdown()) {
            health.onFailure(failure);
        }
    }

    public GatewayStatus.OutputStatus status() {
        Optional<BacklogStatus> spool = SharedSpools.of(context).status(directory);
        String fault = spool.map(BacklogStatus::fault).orElse(null);
        OutputHealth.Failure failure = health.lastFailure();
        String lastError = failure == null ? null : failure.message();
        return new GatewayStatus.OutputStatus(
                settings.name(),
                settings.destination().kind(),
                site.secrets().mask(settings.destination().toString()),
                fault == null && !health.isFailing(),
                spool.map(BacklogStatus::depth).orElse(0L),
                delivered.get(),
                spool.map(BacklogStatus::dropped).orElse(0L),
                setAside,
                fault == null ? lastError : site.secrets().mask(fault),
                failure == null ? null : failure.time());
    }

    /** Stops the delivery and begins to disconnect. A batch that is still being sent stays queued on disk. */
    public void close() {
        thread.execute(() -> {
            try {
                sender.close();
            } catch (Exception e) {
                LOG.debug("Cannot close the {}: {}", settings, site.secrets().mask(FailureMessages.describe(e)));
            } finally {
                client.close();
            }
        });
        thread.shutdown();
    }

    /** Waits until the output has disconnected, and interrupts it if the time runs out. */
    public void awaitClosed(Duration timeout) throws InterruptedException {
        if (!thread.awaitTermination(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
            current.cancel(false);
            thread.shutdownNow();
            client.close();
        }
    }
}
