package io.github.camelrfid.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.health.AbstractHealthCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ServerStartTest {
    @TempDir
    Path folder;

    @Test
    void aConnectionThatNeverFinishesItsRequestIsClosed() throws Exception {
        PlatformHttpListener listener = new PlatformHttpListener(HttpSettings.onLoopback(0), Duration.ofMillis(200));
        listener.open(new DefaultCamelContext(false), (vertx, router) -> {});
        try (Socket socket = HttpServerFixture.connect(listener.getPort(), "GET / HT")) {
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        } finally {
            listener.stop();
        }
    }

    @Test
    void aPortInUseIsExplainedAndAClosedServerFreesItsPort() throws IOException {
        int port;
        try (HttpServerFixture first = new HttpServerFixture()) {
            port = first.http.port();

            assertThatThrownBy(() -> new HttpServerFixture(HttpSettings.onLoopback(port)))
                    .hasMessageStartingWith("Cannot serve HTTP on 127.0.0.1:" + port + ": the port is already in use");
        }
        try (HttpServerFixture second = new HttpServerFixture(HttpSettings.onLoopback(port))) {
            assertThat(second.http.url()).isEqualTo("http://127.0.0.1:" + port + "/");
        }
    }

    @Test
    void tlsServesWithPemFilesAndExplainsUnusableFiles() throws Exception {
        KeyStore store = generateCertificate();
        Path certificate = writePem(
                "server.crt", "CERTIFICATE", store.getCertificate("server").getEncoded());
        Path key = writePem(
                "server.key",
                "PRIVATE KEY",
                store.getKey("server", "changeit".toCharArray()).getEncoded());
        byte[] otherKey = KeyPairGenerator.getInstance("EC")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext ssl = SSLContext.getInstance("TLS");
        ssl.init(null, trust.getTrustManagers(), null);

        try (HttpServerFixture server = withTls(certificate, key)) {
            HttpRequest request = HttpRequest.newBuilder(URI.create(server.http.url() + "health/live"))
                    .build();

            assertThat(HttpClient.newBuilder()
                            .sslContext(ssl)
                            .build()
                            .send(request, HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("UP");
            assertThatThrownBy(() -> server.get("/")).isInstanceOf(IOException.class);
        }
        assertThatThrownBy(() -> withTls(certificate, writePem("other.key", "PRIVATE KEY", otherKey)))
                .hasMessageContaining("other.key does not belong to the certificate");
        assertThatThrownBy(() -> withTls(key, certificate))
                .hasMessageContaining("must be PEM files")
                .hasNoCause();
        assertThatThrownBy(() -> withTls(certificate, folder.resolve("none.key")))
                .hasMessageContaining("Cannot read the TLS file");
    }

    @Test
    void routesGetHealthAndMetricsAndShareThePort() throws Exception {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        try (GatewayHttpServer http =
                        GatewayHttpServer.forRoutes(HttpServerFixture.withSecrets(null, "token"), meters);
                DefaultCamelContext context = new DefaultCamelContext()) {
            String credentials = "Authorization: Bearer token";
            context.getRegistry().bind("meters", meters);
            http.start(context);
            assertThat(HttpServerFixture.get(http.port(), "/health/ready", credentials)
                            .body())
                    .contains("not running");

            RouteBuilder.addRoutes(context, routes -> {
                routes.from("rfid:mm:sim?readerName=dock").stop();
                routes.from("platform-http:/echo").transform().simple("${body}${header.Authorization}");
            });
            context.start();

            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            HttpServerFixture.get(http.port(), "/health/ready").status() == 200);
            assertThat(HttpServerFixture.get(http.port(), "/metrics", credentials)
                            .body())
                    .contains("reader=\"dock\"");
            assertThat(HttpServerFixture.get(http.port(), "/api/tags", credentials)
                            .status())
                    .isEqualTo(404);
            assertThat(HttpServerFixture.get(http.port(), "/echo").status()).isEqualTo(401);
            String post = "POST /echo HTTP/1.0\r\nHost: localhost\r\n" + credentials + "\r\nContent-Length: ";
            assertThat(HttpServerFixture.send(http.port(), post + "2\r\n\r\nhi").body())
                    .isEqualTo("hi");
            assertThat(HttpServerFixture.send(http.port(), post + "2000000\r\n\r\n")
                            .status())
                    .isEqualTo(413);

            HealthCheckRegistry.get(context).register(new AbstractHealthCheck("custom", "database") {
                @Override
                protected void doCall(HealthCheckResultBuilder result, Map<String, Object> options) {
                    result.message("jdbc:x?password=secret").down();
                }
            });
            assertThat(HttpServerFixture.get(http.port(), "/health/ready", credentials)
                            .body())
                    .contains("The health check database is down")
                    .doesNotContain("secret");
        }
    }

    private static HttpServerFixture withTls(Path certificate, Path key) throws IOException {
        return new HttpServerFixture(
                new HttpSettings("127.0.0.1", 0, null, null, List.of(), new HttpSettings.Tls(certificate, key)));
    }

    private KeyStore generateCertificate() throws Exception {
        File file = folder.resolve("server.p12").toFile();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(
                List.of("-genkeypair -alias server -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass changeit"
                        .split(" ")));
        assertThat(new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
        return KeyStore.getInstance(file, "changeit".toCharArray());
    }

    /** Writes the file as a Windows editor saves it, with a byte order mark and CRLF. */
    private Path writePem(String name, String label, byte[] content) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                "\uFEFF-----BEGIN %s-----\r\n%s\r\n-----END %1$s-----\r\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(content)));
    }
}
