package io.github.camelrfid.gateway.http;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.time.InstantSource;

/**
 * The HTTP endpoints that {@code rfid serve} has and {@code rfid run} lacks: the API, its OpenAPI description and the
 * status page.
 */
record GatewayApi(
        GatewayStatus view,
        EventLog events,
        SignalHistory signals,
        InstantSource clock,
        MonotonicClock monotonicClock) {

    GatewayApi(GatewayStatus view, InstantSource clock, MonotonicClock monotonicClock) {
        this(view, new EventLog(firstSequence(clock)), new SignalHistory(firstSequence(clock)), clock, monotonicClock);
    }

    /**
     * Returns the number from which the API starts numbering events and reads when the gateway starts. It is the
     * current time in microseconds. Every new number is therefore higher than any number that a client has kept from
     * before a restart.
     */
    private static long firstSequence(InstantSource clock) {
        return clock.millis() * 1000;
    }

    void addTo(Vertx vertx, Router router) {
        new StatusEndpoints(view, clock, monotonicClock).addTo(vertx, router);
        new TagEndpoints(view, signals, events, clock).addTo(router);
        new TagCsvDownloadHandler(view).addTo(router);
        new EventStreams(events, monotonicClock).addTo(vertx, router);
        PageAssets.addTo(router);
    }
}
