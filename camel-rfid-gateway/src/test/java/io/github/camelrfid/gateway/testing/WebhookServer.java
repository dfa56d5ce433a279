package io.github.camelrfid.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.text.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** A webhook on loopback that records its requests. */
public final class WebhookServer implements AutoCloseable {
    /** A request, and the status with which it was answered. */
    public record Request(String target, Headers headers, String body, int status, long nanoTime) {}

    public final List<Request> requests = new CopyOnWriteArrayList<>();
    public final Map<String, String> replyHeaders = new ConcurrentHashMap<>();
    public volatile ToIntFunction<String> statusOfBody = body -> 200;
    public volatile String replyBody = "";

    private final HttpServer server;

    public WebhookServer() throws IOException {
        this(HttpServer.create());
    }

    /** Creates a webhook that uses TLS, and requires a client certificate. */
    public static WebhookServer secure(SSLContext tls) throws IOException {
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters ssl = tls.getDefaultSSLParameters();
                ssl.setNeedClientAuth(true);
                parameters.setSSLParameters(ssl);
            }
        });
        return new WebhookServer(server);
    }

    private WebhookServer(HttpServer server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            int status = statusOfBody.applyAsInt(body);
            String target = exchange.getRequestMethod() + " " + exchange.getRequestURI();
            requests.add(new Request(target, exchange.getRequestHeaders(), body, status, System.nanoTime()));
            replyHeaders.forEach(exchange.getResponseHeaders()::set);
            byte[] reply = replyBody.getBytes(UTF_8);
            exchange.sendResponseHeaders(status, reply.length == 0 ? -1 : reply.length);
            exchange.getResponseBody().write(reply);
        }
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + "/hook";
    }

    /** Returns the events of the accepted requests, whose bodies must be JSON arrays. */
    public List<RfidEvent> accepted() {
        return requests.stream()
                .filter(request -> request.status() / 100 == 2)
                .flatMap(request -> ((List<?>) Json.readObject("{\"a\":" + request.body() + "}")
                                .get("a"))
                        .stream())
                .map(fields -> RfidEvent.fromJson(Json.write(fields)))
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
