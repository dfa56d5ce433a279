package io.github.camelrfid.benchmarks.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicLong;

/** A webhook that accepts every request, and counts the events in it. */
public final class CountingWebhook implements Closeable {
    private static final String EVENT_FIELD = "\"eventId\"";

    private final HttpServer server;
    private final AtomicLong events = new AtomicLong();

    public CountingWebhook() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                for (int at = body.indexOf(EVENT_FIELD); at >= 0; at = body.indexOf(EVENT_FIELD, at + 1)) {
                    events.incrementAndGet();
                }
                exchange.sendResponseHeaders(204, -1);
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    public long events() {
        return events.get();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
