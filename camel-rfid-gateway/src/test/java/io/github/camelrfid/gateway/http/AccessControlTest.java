package io.github.camelrfid.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class AccessControlTest {
    private static final String PASSWORD = "grün:password";
    private static final String TOKEN = "a-long-token";

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.168.1.5", "gateway.example", "127.0.0.1.example", ""})
    void aHostOffLoopbackNeedsAPasswordOrToken(String host) {
        assertThatThrownBy(() -> new HttpSettings(host, 8080, null, null, List.of(), null))
                .hasMessageContaining("needs a password or a token");
        assertThatThrownBy(() -> new HttpSettings(host, 8080, " ", null, List.of(), null))
                .hasMessageContaining("is empty");
        assertThat(new HttpSettings(host, 8080, PASSWORD, TOKEN, List.of(), null).toString())
                .doesNotContain(PASSWORD, TOKEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "127.0.0.2", "::1", "localhost"})
    void loopbackNeedsNoPassword(String host) {
        assertThat(new HttpSettings(host, 8080, null, null, List.of(), null).isLoopback())
                .isTrue();
    }

    @Test
    void everythingExceptTheHealthStatusNeedsCredentials() throws IOException {
        try (HttpServerFixture server = new HttpServerFixture(HttpServerFixture.withSecrets(PASSWORD, TOKEN))) {
            server.site.problems = List.of("The reader dock-1 is unavailable");

            for (String path : List.of(
                    "/", "/assets/main.js", "/metrics", "/api/tags", "/api/events", "/health/../api/tags", "/none")) {
                assertThat(server.get(path).head()).as(path).contains(" 401 ", "www-authenticate: basic");
            }
            for (String header :
                    List.of(basic("x:" + PASSWORD), basic(":" + TOKEN), "Authorization: bearer " + TOKEN)) {
                assertThat(server.get("/api/readers", header).status()).isEqualTo(200);
                assertThat(server.get("/health/ready", header).body()).contains("dock-1");
            }
            for (String header : List.of(
                    basic(PASSWORD), basic(TOKEN), basic("x:"), "Authorization: Basic !", "Authorization: " + TOKEN)) {
                assertThat(server.get("/api/readers", header).status()).isEqualTo(401);
            }
            assertThat(server.get("/health/live").status()).isEqualTo(200);
            assertThat(server.get("/health/ready"))
                    .returns(503, HttpServerFixture.Response::status)
                    .returns("{\"status\":\"DOWN\"}", HttpServerFixture.Response::body);
        }
    }

    @Test
    void guessingIsStoppedForAMinuteButARepeatedOldPasswordIsNot() throws IOException {
        try (HttpServerFixture server = new HttpServerFixture(HttpServerFixture.withSecrets(PASSWORD, null))) {
            for (int n = 0; n < 2 * Authenticator.MAX_WRONG_GUESSES; n++) {
                assertThat(server.get("/", basic("x:old")).status()).isEqualTo(401);
            }
            for (int n = 1; n < Authenticator.MAX_WRONG_GUESSES; n++) {
                assertThat(server.get("/", basic("x:" + n)).status()).isEqualTo(401);
            }

            assertThat(server.get("/", basic("x:" + PASSWORD)).head()).contains(" 429 ", "retry-after: 60");
            server.skippedNanos.set(Authenticator.GUESS_WINDOW.toNanos());
            assertThat(server.get("/", basic("x:" + PASSWORD)).status()).isEqualTo(200);
        }
    }

    @Test
    void aRandomAuthorizationHeaderNeverGivesThePassword() {
        Random random = new Random(18);
        List<String> parts = List.of("Basic", "Bearer", " ", ":", "=", "eDo", "é", "\0", "====", "Zm9v", "\t");
        for (int n = 0; n < 20_000; n++) {
            String header = random.ints(random.nextInt(6), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining());

            assertThat(Authenticator.secretOf(header))
                    .hasSizeLessThanOrEqualTo(header.length())
                    .isNotEqualTo(PASSWORD);
        }
    }

    @Test
    void onlyKnownHostNamesAreServed() throws IOException {
        try (HttpServerFixture server =
                new HttpServerFixture(new HttpSettings("127.0.0.1", 0, null, null, List.of("Rfid.example"), null))) {
            for (String host : List.of("localhost:8080", "127.0.0.1", "[::1]:80", "rfid.EXAMPLE.:443")) {
                assertThat(server.get("/", "Host: " + host).status()).as(host).isEqualTo(200);
            }
            for (String host : List.of("other.example", "localhost.other.example", "127.0.0.1.other.example")) {
                assertThat(server.get("/health/live", "Host: " + host).status())
                        .as(host)
                        .isEqualTo(403);
            }
            assertThat(HttpServerFixture.send(server.http.port(), "GET / HTTP/1.0\r\n\r\n")
                            .status())
                    .isEqualTo(403);
        }
    }

    @Test
    void theApiIsReadOnlyAndRequestsAreSmall() throws IOException {
        try (HttpServerFixture server = new HttpServerFixture()) {
            for (String method : List.of("POST", "PUT", "DELETE", "PATCH", "TRACE", "OPTIONS")) {
                assertThat(HttpServerFixture.send(
                                        server.http.port(), method + " /api/tags HTTP/1.1\r\nHost: localhost\r\n\r\n")
                                .head())
                        .contains(" 405 ", "allow: get, head")
                        .doesNotContain("access-control");
            }
            assertThat(server.get("/", "Content-Length: 1000000000").status()).isEqualTo(413);
            assertThat(server.get("/?" + "x".repeat(PlatformHttpListener.MAX_REQUEST_LINE_BYTES))
                            .status())
                    .isEqualTo(414);
            assertThat(server.get("/", "X: " + "x".repeat(PlatformHttpListener.MAX_HEADER_BYTES))
                            .status())
                    .isEqualTo(431);
            assertThat(server.get("/api/tags?q=" + "x".repeat(RequestParameters.MAX_TEXT_LENGTH + 1))
                            .status())
                    .isEqualTo(400);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/, 200",
        "/assets/uplot.js, 200",
        "/api/tags, 200",
        "/assets/none.js, 404",
        "/assets/..%2FPageAssets.class, 404"
    })
    void onlyThePagesFilesAreServedAndEveryResponseHasThePolicy(String path, int status) throws IOException {
        try (HttpServerFixture server = new HttpServerFixture()) {
            assertThat(server.get(path).head())
                    .contains(" " + status + " ", "content-security-policy: default-src 'none'", "nosniff")
                    .doesNotContain("unsafe-");
        }
    }

    @Test
    void connectionsBeyondTheLimitAreClosedUntilOthersEnd() throws IOException {
        List<Socket> idle = new ArrayList<>();
        try (HttpServerFixture server = new HttpServerFixture()) {
            try {
                for (int n = 0; n < PlatformHttpListener.MAX_CONNECTIONS; n++) {
                    idle.add(HttpServerFixture.connect(server.http.port(), ""));
                }
                assertThatThrownBy(() -> server.get("/")).isInstanceOf(IOException.class);
            } finally {
                for (Socket socket : idle) {
                    socket.close();
                }
            }
            await().ignoreExceptions().until(() -> server.get("/").status() == 200);
        }
    }

    private static String basic(String credentials) {
        return "Authorization: Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
    }
}
