package io.github.camelrfid.cli.command.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the gateway's components and the HTTP server in {@code rfid run}. */
@Tag("slow")
class RunHttpTest {
    @TempDir
    Path folder;

    @AfterEach
    void removeReaders() {
        Simulator.reset();
    }

    private String routes(String yaml) throws IOException {
        return Files.writeString(folder.resolve("routes.yaml"), yaml).toString();
    }

    private static HttpResponse<String> get(String url) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void withAPortHealthMetricsAndHttpRoutesAreServed() throws Exception {
        String routes = routes("""
                - from: {uri: 'rfid:mm:sim:run?readerName=dock', steps: [{to: 'log:reads?level=OFF'}]}
                - from: {uri: 'platform-http:/hello', steps: [{setBody: {constant: Hello}}]}
                """);
        try (CliRun run = CliRun.start("run", routes, "--port", "0")) {
            CliRun.awaitUntil(() -> run.err().contains("Ctrl-C") || run.hasEnded());
            Matcher url = Pattern.compile("http://127.0.0.1:\\d+/").matcher(run.err());
            assertThat(url.find()).as(run.err()).isTrue();

            CliRun.awaitUntil(() -> get(url.group() + "health/ready").statusCode() == 200);
            assertThat(get(url.group() + "metrics").body()).contains("reader=\"dock\"");
            assertThat(get(url.group() + "hello").body()).isEqualTo("Hello");
            Simulator.mm("run").powerOff();
            CliRun.awaitUntil(() -> get(url.group() + "health/ready").statusCode() == 503);
        }
    }

    @Test
    void withoutAPortNoServerExistsAndOffLoopbackATokenIsRequired() throws IOException {
        String routes = routes("- from: {uri: 'platform-http:/hello', steps: [{log: called}]}");

        assertThat(CliRun.run("run", routes, "--seconds", "0.1").err()).contains("--port");
        CliRun open = CliRun.run("run", routes, "--port", "0", "--host", "0.0.0.0");
        assertThat(open.status()).isEqualTo(2);
        assertThat(open.err()).contains("--token-file");
    }

    @Test
    void routesCanUseTheComponentsOfTheGatewaysOutputs() throws Exception {
        String database = "jdbc:sqlite:" + folder.resolve("stock.db");
        String routes = routes("""
                - beans:
                    - name: stock
                      type: org.springframework.jdbc.datasource.DriverManagerDataSource
                      properties: {url: '%s'}
                - from:
                    uri: rfid:mm:sim:run
                    steps:
                      - to: sql:CREATE TABLE IF NOT EXISTS seen (id TEXT)
                      - log: stored
                - from:
                    uri: direct:unused
                    steps:
                      - to: http://127.0.0.1:1/events
                      - to: paho-mqtt5:events?brokerUrl=tcp://127.0.0.1:1&lazyStartProducer=true
                      - to: micrometer:counter:events
                """.formatted(database));
        try (CliRun run = CliRun.start("run", routes)) {
            CliRun.awaitUntil(() -> run.err().contains("stored") || run.hasEnded());

            assertThat(run.err()).contains("Running 2 routes", "stored");
        }
    }
}
