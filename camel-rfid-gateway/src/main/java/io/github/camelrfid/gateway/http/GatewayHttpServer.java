package io.github.camelrfid.gateway.http;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.util.NetUtil;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.time.InstantSource;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server of {@code rfid serve} and {@code rfid run}. Its endpoints are handlers on the router of Camel's
 * platform-http, like Camel's own health endpoints, so they are not counted among the application's routes.
 */
public final class GatewayHttpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayHttpServer.class);

    private final HttpSettings settings;
    private final @Nullable GatewayApi site;
    private final PrometheusMeterRegistry meters;
    private final MonotonicClock monotonicClock;
    private final PlatformHttpListener listener;

    GatewayHttpServer(
            HttpSettings settings,
            @Nullable GatewayStatus view,
            PrometheusMeterRegistry meters,
            InstantSource clock,
            MonotonicClock monotonicClock) {
        this.settings = settings;
        this.site = view == null ? null : new GatewayApi(view, clock, monotonicClock);
        this.meters = meters;
        this.monotonicClock = monotonicClock;
        this.listener = new PlatformHttpListener(settings, PlatformHttpListener.IDLE_TIMEOUT);
    }

    /** Creates the server of {@code rfid serve}, with health checks, metrics, the JSON API and the web page. */
    public static GatewayHttpServer forSite(HttpSettings settings, GatewayStatus site, PrometheusMeterRegistry meters) {
        return new GatewayHttpServer(settings, site, meters, InstantSource.system(), MonotonicClock.SYSTEM);
    }

    /** Creates a server with Camel's health checks and metrics. Routes from {@code platform-http:} share its port. */
    public static GatewayHttpServer forRoutes(HttpSettings settings, PrometheusMeterRegistry meters) {
        return new GatewayHttpServer(settings, null, meters, InstantSource.system(), MonotonicClock.SYSTEM);
    }

    /**
     * Opens the port. Call this method before the context starts.
     *
     * @throws IOException if the port cannot be opened, or if the certificate or key cannot be used
     */
    public void start(CamelContext context) throws IOException {
        listener.open(context, (vertx, router) -> addEndpoints(context, vertx, router));
        if (!settings.isLoopback() && settings.tls() == null) {
            LOG.warn("The HTTP server on {} does not use TLS, so its password travels unencrypted", settings);
        }
    }

    private void addEndpoints(CamelContext context, Vertx vertx, Router router) {
        Authenticator authenticator = new Authenticator(settings, monotonicClock);
        HealthEndpoints health =
                new HealthEndpoints(site == null ? () -> HealthEndpoints.problemsOf(context) : site.view()::problems);
        HttpResponses.addErrorHandlers(router);
        router.route().handler(new RequestGuard(settings, site != null));
        router.route().handler(authenticator::identify);
        // Supervisors and load balancers often cannot send credentials, so the health checks need none.
        health.addTo(router);
        router.route().handler(Authenticator::requireCredentials);
        HttpResponses.addRead(
                router, "/metrics", "text/plain; version=0.0.4; charset=utf-8", request -> meters.scrape());
        if (site != null) {
            site.addTo(vertx, router);
        }
    }

    /** Returns the port that the server listens on. */
    public int port() {
        return listener.getPort();
    }

    /** Returns the address at which a browser on this machine reaches the server. */
    public String url() {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(settings.host());
        String host = address != null && address.isAnyLocalAddress() ? "localhost" : settings.host();
        return (settings.tls() == null ? "http://" : "https://") + NetUtil.toSocketAddressString(host, port()) + "/";
    }

    /** Adds an event to the event stream. This method never waits for a client. */
    public void onEvent(RfidEvent event) {
        if (site != null) {
            site.events().add(event);
        }
    }

    /** Records a read for the web page's chart of signal strength. This method never waits for a client. */
    public void onRead(String reader, TagRead read, long epochMillis) {
        if (site != null) {
            site.signals().add(reader, read, epochMillis);
        }
    }

    @Override
    public void close() {
        listener.stop();
    }
}
