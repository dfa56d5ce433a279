package io.github.camelrfid.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.impl.DefaultCamelContext;

/**
 * Runs the gateway's HTTP server on loopback with a {@link FakeSite}. Also provides a client that sends exactly the
 * given bytes.
 */
final class HttpServerFixture implements AutoCloseable {
    static final ObjectMapper JSON = new ObjectMapper();

    /** An HTTP response. {@code head} holds the status line and the headers in lower case. The body is not chunked. */
    record Response(int status, String head, String body) {
        JsonNode json() throws IOException {
            return JSON.readTree(body);
        }
    }

    final FakeSite site = new FakeSite();
    final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    final AtomicLong skippedNanos = new AtomicLong();
    final GatewayHttpServer http;

    HttpServerFixture() throws IOException {
        this(HttpSettings.onLoopback(0));
    }

    HttpServerFixture(HttpSettings settings) throws IOException {
        http = new GatewayHttpServer(
                settings, site, meters, InstantSource.system(), () -> System.nanoTime() + skippedNanos.get());
        http.start(new DefaultCamelContext(false));
    }

    static HttpSettings withSecrets(String password, String token) {
        return new HttpSettings("127.0.0.1", 0, password, token, List.of(), null);
    }

    Response get(String path, String... headers) throws IOException {
        return get(http.port(), path, headers);
    }

    /** Uses HTTP/1.0, for which the server sends a plain body and then closes the connection. */
    static Response get(int port, String path, String... headers) throws IOException {
        String lines = Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
        return send(
                port,
                "GET " + path + " HTTP/1.0\r\n" + (lines.contains("Host:") ? "" : "Host: localhost\r\n") + lines
                        + "\r\n");
    }

    static Response send(int port, String request) throws IOException {
        try (Socket socket = connect(port, request)) {
            String[] parts = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            if (parts.length < 2) {
                throw new IOException("The server closed the connection without a response");
            }
            return new Response(
                    Integer.parseInt(parts[0].substring(9, 12)), parts[0].toLowerCase(Locale.ROOT), parts[1]);
        }
    }

    static Socket connect(int port, String request) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(60_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    @Override
    public void close() {
        http.close();
    }
}
