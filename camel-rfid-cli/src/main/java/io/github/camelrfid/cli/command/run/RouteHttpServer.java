package io.github.camelrfid.cli.command.run;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.gateway.http.GatewayHttpServer;
import io.github.camelrfid.gateway.http.HttpSettings;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.List;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.MainListenerSupport;
import org.jspecify.annotations.Nullable;

/** Serves health checks, metrics and {@code platform-http} routes for {@code rfid run --port}. */
final class RouteHttpServer extends MainListenerSupport {
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final GatewayHttpServer server;
    private final CliConsole console;

    private RouteHttpServer(HttpSettings settings, CliConsole console) {
        this.server = GatewayHttpServer.forRoutes(settings, meters);
        this.console = console;
    }

    /** Makes the server start with Camel, and returns the action that stops the server. */
    static Runnable install(BaseMainSupport main, String host, int port, @Nullable String token, CliConsole console) {
        RouteHttpServer listener;
        try {
            listener = new RouteHttpServer(new HttpSettings(host, port, null, token, List.of(), null), console);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(e.getMessage() + ". See --port, --host and --token-file", e);
        }
        main.addMainListener(listener);
        return listener.server::close;
    }

    @Override
    public void beforeConfigure(BaseMainSupport main) {
        main.getCamelContext().getRegistry().bind("meterRegistry", meters);
        try {
            server.start(main.getCamelContext());
        } catch (IOException e) {
            throw CliException.failed(String.valueOf(e.getMessage()));
        }
        console.printErr("Health checks and metrics are at " + server.url() + "health/ready and /metrics.");
    }
}
