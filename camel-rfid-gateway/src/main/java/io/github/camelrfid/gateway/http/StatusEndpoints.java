package io.github.camelrfid.gateway.http;

import io.github.camelrfid.gateway.http.GatewayStatus.OutputStatus;
import io.github.camelrfid.gateway.http.GatewayStatus.ReaderStatus;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;

/** The HTTP endpoints that report the status of the gateway, its readers and its outputs. */
final class StatusEndpoints {
    private final GatewayStatus site;
    private final InstantSource clock;
    private final ReadRates rates;

    StatusEndpoints(GatewayStatus site, InstantSource clock, MonotonicClock monotonicClock) {
        this.site = site;
        this.clock = clock;
        this.rates = new ReadRates(monotonicClock);
    }

    void addTo(Vertx vertx, Router router) {
        vertx.setPeriodic(1000, timer -> vertx.executeBlocking(Executors.callable(() -> rates.sample(site.readers()))));
        HttpResponses.addJson(router, "/api/status", query -> status());
        HttpResponses.addJson(
                router,
                "/api/readers",
                query -> new JsonObjectBuilder()
                        .with(
                                "readers",
                                site.readers().stream().map(this::describe).toList()));
        HttpResponses.addJson(
                router,
                "/api/outputs",
                query -> new JsonObjectBuilder()
                        .with(
                                "outputs",
                                site.outputs().stream()
                                        .map(StatusEndpoints::describe)
                                        .toList()));
    }

    private JsonObjectBuilder status() {
        List<String> problems = site.problems();
        return new JsonObjectBuilder()
                .with("time", clock.instant())
                .with("ready", problems.isEmpty())
                .with("reasons", problems)
                .with(
                        "zones",
                        site.countsByZone().entrySet().stream()
                                .map(zone -> new JsonObjectBuilder()
                                        .with("name", zone.getKey())
                                        .with("tags", zone.getValue()))
                                .toList());
    }

    private JsonObjectBuilder describe(ReaderStatus reader) {
        return new JsonObjectBuilder()
                .with("name", reader.name())
                .with("link", reader.link())
                .with("state", reader.state().name().toLowerCase(Locale.ROOT))
                .with("since", reader.since())
                .with("problem", reader.problem())
                .with("reads", reader.reads())
                .with("readsPerSecond", rates.perSecond(reader.name()));
    }

    private static JsonObjectBuilder describe(OutputStatus output) {
        return new JsonObjectBuilder()
                .with("name", output.name())
                .with("kind", output.kind())
                .with("target", output.target())
                .with("state", output.up() ? "up" : "down")
                .with("backlog", output.backlog())
                .with("delivered", output.delivered())
                .with("dropped", output.dropped())
                .with("rejected", output.rejected())
                .with("lastError", output.lastError())
                .with("lastErrorTime", output.lastErrorTime());
    }
}
