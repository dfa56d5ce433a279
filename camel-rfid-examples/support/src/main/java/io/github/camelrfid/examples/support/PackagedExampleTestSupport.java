package io.github.camelrfid.examples.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * The tests that a packaged example must pass on any runtime with HTTP health endpoints. The application's log is
 * written to {@code target/application.log}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class PackagedExampleTestSupport {
    /**
     * Describes how to start a runtime and query its health.
     *
     * @param portProperty the system property that sets the HTTP port
     * @param listening a pattern whose first group captures the HTTP port from the log
     * @param readiness the health paths that reflect the reader's state; the first also reports the reader's name
     * @param liveness a health path that is independent of the reader's state
     */
    public record Application(
            String jar, String portProperty, Pattern listening, List<String> readiness, String liveness) {}

    private static final Path LOG = Path.of("target/application.log");

    private final Application application;
    private final Gen2Tag named = Gen2Tag.of("3034257BF7194E4000001A85");
    private final Gen2Tag other = Gen2Tag.of("3034257BF7194E4000001A86");
    private final MmReader reader = new MmReader().add(named, other);
    private final TcpServer server = reader.serveTcp();
    private final HttpClient http = HttpClient.newHttpClient();
    private @Nullable Process process;
    private String port = "";

    protected PackagedExampleTestSupport(Application application) {
        this.application = application;
    }

    @BeforeAll
    protected void startWhileTheReaderIsOffline() throws IOException {
        reader.powerOff();
        Process started = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dreader=" + server.uri(),
                        "-D" + application.portProperty() + "=0",
                        "-jar",
                        application.jar())
                .redirectErrorStream(true)
                .redirectOutput(LOG.toFile())
                .start();
        process = started;
        Pattern listening = application.listening();
        until(() -> !started.isAlive() || listening.matcher(log()).find());
        assertThat(log()).containsPattern(listening);
        port = listening.matcher(log()).results().findFirst().orElseThrow().group(1);

        until(() -> get(application.readiness().get(0)).body().contains("dock"));
        untilReadinessIs(503);
        reader.powerOn();
    }

    @AfterAll
    protected void stop() throws InterruptedException {
        server.close();
        requireNonNull(process).destroy();
        process.waitFor();
    }

    @Test
    protected void readsWithTheOptionsOfTheComponent() throws IOException {
        until(() -> log().contains("\"tagId\":\"3034257BF7194E4000001A86\""));

        assertThat(log()).contains("\"reader\":\"dock\"", "urn:epc:id:sgtin:0614141.812345.6790");
    }

    @Test
    protected void writesOnlyToTheNamedTag() {
        until(() -> log().contains("Wrote to 3034257BF7194E4000001A85"));

        assertThat(named.memory(Gen2Tag.Bank.USER)).startsWith("CAFE");
        assertThat(other.memory(Gen2Tag.Bank.USER)).startsWith("0000");
    }

    @Test
    protected void readinessFollowsTheReaderAndLivenessDoesNot() throws IOException, InterruptedException {
        until(() -> log().contains("Wrote to"));
        untilReadinessIs(200);

        reader.powerOff();
        untilReadinessIs(503);
        assertThat(get(application.liveness()).statusCode()).isEqualTo(200);

        reader.powerOn();
        untilReadinessIs(200);
    }

    private void untilReadinessIs(int status) {
        application.readiness().forEach(path -> until(() -> get(path).statusCode() == status));
    }

    private static void until(Callable<Boolean> condition) {
        Awaitility.await().atMost(Duration.ofMinutes(2)).until(condition);
    }

    /** Reads the log leniently, because its last character may be only partly written. */
    private static String log() throws IOException {
        return new String(Files.readAllBytes(LOG), UTF_8);
    }

    private HttpResponse<String> get(String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .build();
        return http.send(request, HttpResponse.BodyHandlers.ofString());
    }
}
