package io.github.camelrfid.examples.springboot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Starts the packaged application, whose log is in target/application.log. */
class SpringBootIT {
    private static final Path LOG = Path.of("target/application.log");
    private static final Gen2Tag NAMED = Gen2Tag.of("3034257BF7194E4000001A85");
    private static final Gen2Tag OTHER = Gen2Tag.of("3034257BF7194E4000001A86");
    private static final MmReader READER = new MmReader();

    private static TcpServer server;
    private static Process application;
    private static String port;

    @BeforeAll
    static void startWhileTheReaderIsAway() throws Exception {
        Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
        READER.add(NAMED, OTHER);
        server = READER.serveTcp();
        READER.powerOff();
        application = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dreader=" + server.uri(),
                        "-Dserver.port=0",
                        "-jar",
                        "target/tags.jar")
                .redirectErrorStream(true)
                .redirectOutput(LOG.toFile())
                .start();
        Pattern listening = Pattern.compile("started on port (\\d+)\\s");
        await().until(() -> !application.isAlive() || listening.matcher(log()).find());
        assertThat(log()).containsPattern(listening);
        port = listening.matcher(log()).results().findFirst().orElseThrow().group(1);
        await().until(() -> get("/actuator/health/readiness").body().contains("dock"));
        assertThat(get("/actuator/health/readiness").statusCode()).isEqualTo(503);
        READER.powerOn();
    }

    @AfterAll
    static void stop() throws InterruptedException {
        application.destroy();
        application.waitFor();
        server.close();
    }

    @Test
    void readsWithTheOptionsOfTheComponent() throws IOException {
        await().until(() -> log().contains("\"tagId\":\"3034257BF7194E4000001A86\""));

        assertThat(log()).contains("\"reader\":\"dock\"", "urn:epc:id:sgtin:0614141.812345.6790");
    }

    @Test
    void writesToTheNamedTagAlone() {
        await().until(() -> log().contains("Wrote to 3034257BF7194E4000001A85"));

        assertThat(NAMED.memory(Gen2Tag.Bank.USER)).startsWith("CAFE");
        assertThat(OTHER.memory(Gen2Tag.Bank.USER)).startsWith("0000");
    }

    @Test
    void readinessFollowsTheReaderAndLivenessDoesNot() throws Exception {
        await().until(() ->
                log().contains("Wrote to") && get("/actuator/health/readiness").statusCode() == 200);

        READER.powerOff();
        await().until(() -> get("/actuator/health/readiness").statusCode() == 503);
        assertThat(get("/actuator/health/liveness").statusCode()).isEqualTo(200);
        assertThat(get("/actuator/health").statusCode()).isEqualTo(503);

        READER.powerOn();
        await().until(() -> get("/actuator/health/readiness").statusCode() == 200);
    }

    private static String log() throws IOException {
        return Files.readString(LOG);
    }

    private static HttpResponse<String> get(String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }
}
