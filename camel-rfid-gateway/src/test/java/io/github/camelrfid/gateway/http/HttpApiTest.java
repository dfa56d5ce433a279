package io.github.camelrfid.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks each endpoint's content, and validates each response against the OpenAPI description that is served. */
@Tag("slow")
class HttpApiTest {
    private HttpServerFixture server;
    private JsonNode description;

    @BeforeEach
    void start() throws IOException {
        server = new HttpServerFixture();
        description = server.get("/api/openapi.json").json();
        // Make the OpenAPI schemas strict, so that a response with an undocumented field fails this test. The published
        // schemas allow unknown fields, because clients must tolerate new fields.
        forbidOtherFields(description);
    }

    private static void forbidOtherFields(JsonNode node) {
        if (node.has("properties") && !node.has("additionalProperties")) {
            ((ObjectNode) node).put("additionalProperties", false);
        }
        node.forEach(HttpApiTest::forbidOtherFields);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void everyDescribedPathAnswersWithItsContentType() throws IOException {
        assertThat(description.get("paths")).hasSize(11);
        for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
            String type = path.getValue()
                    .at("/get/responses/200/content")
                    .fieldNames()
                    .next();
            String target = path.getKey().replace("{tagId}", FakeSite.SGTIN);
            HttpServerFixture.Response head = HttpServerFixture.send(
                    server.http.port(), "HEAD " + target + " HTTP/1.0\r\nHost: localhost\r\n\r\n");

            assertThat(head.head()).as(target).contains(" 200 ", "content-type: " + type);
            assertThat(head.body()).isEmpty();
        }
    }

    @Test
    void readinessGivesTheReasonsWhileLivenessStaysUp() throws IOException {
        assertThat(get("/health/ready", 200)).hasToString("{\"status\":\"UP\"}");

        server.site.problems = List.of("The reader dock-1 is unavailable");

        assertThat(get("/health/ready", 503).at("/reasons/0").asText()).isEqualTo("The reader dock-1 is unavailable");
        assertThat(get("/health/live", 200).get("status").asText()).isEqualTo("UP");
        assertThat(get("/api/status", 200).get("ready").asBoolean(true)).isFalse();
    }

    @Test
    void readersHaveTheirStateReasonAndRate() throws IOException {
        server.site.readers = List.of(FakeSite.up("dock-1", 0), FakeSite.down("dock-2", "Connection refused"));
        AtomicLong reads = new AtomicLong();

        JsonNode down = get("/api/readers", 200).at("/readers/1");

        assertThat(down.get("state").asText()).isEqualTo("down");
        assertThat(down.get("problem").asText()).isEqualTo("Connection refused");
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            server.site.readers = List.of(FakeSite.up("dock-1", reads.addAndGet(100)));
            return get("/api/readers", 200).at("/readers/0/readsPerSecond").asDouble() > 0;
        });
    }

    @Test
    void outputsHaveTheirBacklogAndLastError() throws IOException {
        server.site.outputs = List.of(FakeSite.failing("erp", "HTTP 503"));

        assertThat(get("/api/outputs", 200).at("/outputs/0").toString())
                .contains("\"state\":\"down\",\"backlog\":1234,\"delivered\":56,\"dropped\":7,\"rejected\":8")
                .contains("\"lastError\":\"HTTP 503\"");
    }

    @Test
    void pagesListEachOfTenThousandTagsOnce() throws IOException {
        IntStream.range(0, 10_000).forEach(n -> server.site.put(FakeSite.sgtin(n), n < 300 ? "dock" : "shelf"));
        List<String> listed = new ArrayList<>();
        String after = "";
        for (int page = 0; page < 10; page++) {
            JsonNode json = server.get("/api/tags?limit=1000&after=" + after).json();
            listed.addAll(json.findValuesAsText("tagId"));
            after = json.path("next").asText();
        }

        assertThat(after).isEmpty();
        assertThat(listed).isEqualTo(List.copyOf(server.site.tags.keySet()));
        assertThat(get("/api/tags", 200).get("tags")).hasSize(100);
        assertThat(server.get("/api/tags?zone=dock&limit=1000").json().get("tags"))
                .hasSize(300);
        assertThat(get("/api/tags?q=(21)9999", 200).findValuesAsText("tagId")).containsExactly(FakeSite.sgtin(9999));
        assertThat(get("/api/status", 200).get("zones"))
                .hasToString("[{\"name\":\"dock\",\"tags\":300},{\"name\":\"shelf\",\"tags\":9700}]");
        assertThat(server.get("/api/tags.csv").body().lines()).hasSize(10_001).doesNotHaveDuplicates();
        assertThat(server.get("/api/tags.csv?zone=dock&q=(21)299").body().lines())
                .hasSize(2);
    }

    @Test
    void aTagHasItsReadsByAntennaAndItsEvents() throws IOException {
        String path = "/api/tags/" + FakeSite.SGTIN;
        server.site.put(FakeSite.SGTIN, "dock");
        server.http.onRead("dock-1", FakeSite.read(FakeSite.SGTIN, 1, -60), 1000);
        server.http.onRead("gate", FakeSite.read(FakeSite.SGTIN, null, null), 1500);
        server.http.onRead("dock-1", FakeSite.read(FakeSite.SGTIN, 1, -50), 2000);
        server.http.onRead("dock-1", FakeSite.read(FakeSite.sgtin(1), 1, -40), 3000);
        server.http.onEvent(FakeSite.readEvent(FakeSite.SGTIN));
        server.http.onEvent(FakeSite.readEvent(FakeSite.SGTIN).arrived("dock"));
        server.http.onEvent(FakeSite.readEvent(FakeSite.sgtin(1)).arrived("dock"));

        JsonNode tag = get(path, 200);
        server.http.onRead("dock-1", FakeSite.read(FakeSite.SGTIN, 2, -70), 4000);

        assertThat(tag.get("antennas"))
                .hasToString("[{\"reader\":\"dock-1\",\"antenna\":1,\"epochMillis\":[1000,2000],\"rssiDbm\":[-60,-50]},"
                        + "{\"reader\":\"gate\",\"epochMillis\":[1500],\"rssiDbm\":[null]}]");
        assertThat(tag.get("events").findValuesAsText("type")).containsExactly("arrived");
        assertThat(tag.at("/present/0/epc/serial").asText()).isEqualTo("6789");
        assertThat(tag.at("/present/0/signal/rssiDbm").asInt()).isEqualTo(-50);
        assertThat(get(path + "?from=" + tag.get("next"), 200).findValues("epochMillis"))
                .hasToString("[[4000]]");
        assertThat(get("/api/tags/ABCD", 200).get("present")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/api/tags?limit=0, 'limit'' must be a whole number from 1 to 1000'",
        "/api/tags?limit=1001, limit",
        "/api/tags?limit=99999999999999999999, limit",
        "/api/tags/XYZ, tag id in hex",
        "/api/tags/ABCD?from=-1, from",
        "/api/events?latest=x, latest",
        "/api/tags?q=%zz, malformed"
    })
    void anInvalidParameterIsNamed(String path, String message) throws IOException {
        assertThat(get(path, 400).get("error").asText()).contains(message);
    }

    @Test
    void anUnexpectedFailureRevealsNothing() throws IOException {
        server.site.problems = null;

        assertThat(get("/api/status", 500).toString()).doesNotContain("secret-in-an-exception");
    }

    @Test
    void metricsAreInPrometheusFormat() throws IOException {
        server.meters.counter("camel.rfid.reads", "reader", "dock-1").increment(3);

        assertThat(server.get("/metrics").body()).contains("camel_rfid_reads_total{reader=\"dock-1\"} 3.0");
    }

    private JsonNode get(String path, int status) throws IOException {
        HttpServerFixture.Response response = server.get(path);
        JsonNode responses = description
                .get("paths")
                .get(path.split("\\?", 2)[0].replaceFirst("/tags/.+", "/tags/{tagId}"))
                .at("/get/responses");
        JsonNode described = responses.has("" + status)
                ? responses.get("" + status)
                : description.at(responses.at("/default/$ref").asText().substring(1));
        ObjectNode schema = described.at("/content/application~1json/schema").deepCopy();
        schema.set("components", description.get("components"));

        assertThat(response.status()).isEqualTo(status);
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(schema)
                        .validate(response.json()))
                .isEmpty();
        return response.json();
    }
}
