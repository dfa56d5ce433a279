package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.SocketAddress;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.apache.camel.CamelContext;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Camel's platform-http server with limits on connections and request sizes. Camel's own class opens its port with
 * Vert.x's default options, which cannot be configured.
 */
final class PlatformHttpListener extends VertxPlatformHttpServer {
    static final int MAX_CONNECTIONS = 128;
    static final Duration IDLE_TIMEOUT = Duration.ofSeconds(60);
    static final int MAX_REQUEST_LINE_BYTES = 4096;
    static final int MAX_HEADER_BYTES = 16_384;
    static final long MAX_ROUTE_BODY_BYTES = 1 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(PlatformHttpListener.class);

    private static final int WORKER_THREADS = 4;

    private final HttpSettings settings;
    private final Duration idleTimeout;
    private final AtomicInteger connections = new AtomicInteger();
    private final LogThrottle warnings = new LogThrottle();
    private @Nullable Vertx ownVertx;
    private volatile @Nullable HttpServer server;

    PlatformHttpListener(HttpSettings settings, Duration idleTimeout) {
        super(configuration(settings));
        this.settings = settings;
        this.idleTimeout = idleTimeout;
    }

    private static VertxPlatformHttpServerConfiguration configuration(HttpSettings settings) {
        VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
        configuration.setBindHost(settings.host());
        configuration.setBindPort(settings.port());
        configuration.setMaxBodySize(MAX_ROUTE_BODY_BYTES);
        configuration.getBodyHandler().setHandleFileUploads(false);
        return configuration;
    }

    /** Creates the router, lets {@code endpoints} add its handlers, and then opens the port. */
    void open(CamelContext context, BiConsumer<Vertx, Router> endpoints) throws IOException {
        setCamelContext(context);
        start();
        try {
            Router router = VertxPlatformHttpRouter.lookup(
                    context, VertxPlatformHttpRouter.getRouterNameFromPort(settings.port()));
            endpoints.accept(getVertx(), router);
            listen(router);
        } catch (IOException | RuntimeException e) {
            stop();
            throw e;
        }
    }

    private void listen(Router router) throws IOException {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setMaxInitialLineLength(MAX_REQUEST_LINE_BYTES)
                .setMaxHeaderSize(MAX_HEADER_BYTES)
                .setIdleTimeoutUnit(TimeUnit.MILLISECONDS)
                .setIdleTimeout((int) idleTimeout.toMillis());
        if (settings.tls() != null) {
            options.setSsl(true).setKeyCertOptions(ServerCertificate.load(getVertx(), settings.tls()));
        }
        try {
            InetSocketAddress address = new InetSocketAddress(InetAddress.getByName(settings.host()), settings.port());
            server = getVertx()
                    .createHttpServer(options)
                    .connectionHandler(this::onConnection)
                    .exceptionHandler(error -> LOG.debug("An HTTP connection failed: {}", error.getClass()))
                    .requestHandler(router)
                    .listen(SocketAddress.inetSocketAddress(address))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (UnknownHostException e) {
            throw cannotListen("the host name is unknown. Use an IP address of this machine", e);
        } catch (CompletionException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw cannotListen(explain(String.valueOf(cause.getMessage())), cause);
        }
    }

    private static String explain(String message) {
        if (message.contains("already in use")) {
            return "the port is already in use. Stop the program that uses it, or choose another port";
        }
        if (message.contains("Permission denied")) {
            return "this user may not open the port. Choose a port above 1023";
        }
        return message + ". Check that the host is an address of this machine, and that the port is free";
    }

    private IOException cannotListen(String reason, Throwable cause) {
        IOException error = new IOException("Cannot serve HTTP on " + settings + ": " + reason);
        // Attach the original exception as suppressed, not as the cause. The command line prints the message of each
        // cause, and would show the same reason twice.
        error.addSuppressed(cause);
        return error;
    }

    private void onConnection(HttpConnection connection) {
        connection.closeHandler(closed -> connections.decrementAndGet());
        connection.exceptionHandler(error -> LOG.debug("An HTTP connection failed: {}", error.getClass()));
        if (connections.incrementAndGet() > MAX_CONNECTIONS) {
            connection.close();
            if (warnings.tryAcquire()) {
                LOG.warn("Refused an HTTP connection, because {} connections are already open", MAX_CONNECTIONS);
            }
        }
    }

    @Override
    protected Vertx lookupVertx() {
        if (ownVertx == null) {
            // Without these file options, Vert.x would create a cache folder in the temporary directory.
            ownVertx = Vertx.vertx(new VertxOptions()
                    .setEventLoopPoolSize(1)
                    .setWorkerPoolSize(WORKER_THREADS)
                    .setInternalBlockingPoolSize(1)
                    .setFileSystemOptions(new FileSystemOptions()
                            .setClassPathResolvingEnabled(false)
                            .setFileCachingEnabled(false)));
        }
        return ownVertx;
    }

    /**
     * Does nothing. Camel would open the port here, before the access checks are installed. {@link #open} opens it
     * afterwards instead.
     */
    @Override
    protected void startServer() {}

    @Override
    protected void stopVertx() {
        if (ownVertx == null) {
            return;
        }
        try {
            ownVertx.close().toCompletionStage().toCompletableFuture().get(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Cannot stop the HTTP server on {}: {}", settings, e.toString());
        }
    }

    @Override
    public @Nullable HttpServer getServer() {
        return server;
    }

    @Override
    public int getPort() {
        HttpServer listening = server;
        return listening == null ? settings.port() : listening.actualPort();
    }
}
