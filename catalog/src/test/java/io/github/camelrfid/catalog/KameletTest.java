package io.github.camelrfid.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Runs each Kamelet from the class path, against a simulated reader over TCP. */
class KameletTest {
    private static final String NAMED = "3034257BF7194E4000001A85";
    private static final String OTHER = "E28068940000502458951234";

    private final Gen2Tag named = Gen2Tag.of(NAMED);
    private final Gen2Tag other = Gen2Tag.of(OTHER);
    private final MmReader reader = new MmReader();
    private final TcpServer server = reader.add(named, other).serveTcp();
    private final String readerOptions = "?protocol=mm&address=127.0.0.1:" + server.port();
    private final DefaultCamelContext camel = new DefaultCamelContext();

    @AfterEach
    void stop() {
        camel.stop();
        server.close();
        Simulator.reset();
    }

    @Test
    void theReadsSourceEmitsTheReadsThatPassItsFilters() throws Exception {
        run("kamelet:rfid-reads-source" + readerOptions + "&readerName=dock&ids=E2*&delay=10", "seda:events");

        for (int i = 0; i < 3; i++) {
            assertThat(next())
                    .containsEntry("type", "read")
                    .containsEntry("reader", "dock")
                    .containsEntry("tagId", OTHER);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rfid-reads-source", "rfid-presence-source"})
    void aSourceEmitsBatchesWhenAsked(String name) throws Exception {
        run("kamelet:" + name + readerOptions + "&batchSize=2&batchInterval=1h", "seda:events");

        String json = camel.createConsumerTemplate().receiveBody("seda:events", 60_000, String.class);

        assertThat(ProjectFiles.JSON.readTree(json).findValuesAsText("tagId")).containsExactlyInAnyOrder(NAMED, OTHER);
    }

    @Test
    void aSourceNeedsNoAddressWhereItsTransportNeedsNone() throws Exception {
        run("kamelet:rfid-reads-source?protocol=rrhf&transport=sim", "seda:events");

        assertThat(next()).containsEntry("reader", "rrhf-sim");
    }

    @Test
    void theReadsSourcePassesItsLlrpOptionsToTheReader() throws Exception {
        run(
                "kamelet:rfid-reads-source?protocol=llrp&transport=sim&source=push&powerDbm=1:20,2:24&gen2Session=2&readTid=true",
                "seda:events");

        assertThat(next()).containsKey("tid");
        assertThat(Simulator.llrp("default").powerDbm(2)).isEqualTo(24);
        assertThat(Simulator.llrp("default").session(2)).isEqualTo(2);
    }

    @Test
    void thePresenceSourceEmitsArrivalAndDeparture() throws Exception {
        run("kamelet:rfid-presence-source" + readerOptions + "&zone=door&ids=3034*&departAfter=1s", "seda:events");

        assertThat(next())
                .containsEntry("type", "arrived")
                .containsEntry("zone", "door")
                .containsEntry("tagId", NAMED);
        reader.remove(named);
        assertThat(next()).containsEntry("type", "departed").containsEntry("tagId", NAMED);
    }

    @Test
    void thePresenceSourceCanEmitPassages() throws Exception {
        run(
                "kamelet:rfid-presence-source" + readerOptions
                        + "&emit=passages&zones=1:out,2:in&departAfter=500ms&delay=20",
                "seda:events");

        for (int step = 0; step <= 20; step++) {
            reader.clear()
                    .add(
                            named.antenna(1).rssiDbm(-40 - 2 * step),
                            Gen2Tag.of(NAMED).antenna(2).rssiDbm(-80 + 2 * step));
            int polls = reader.requests(0x20).size();
            await().pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> reader.requests(0x20).size() > polls + 1);
        }
        reader.clear();

        assertThat(next())
                .containsEntry("type", "passed")
                .containsEntry("fromZone", "out")
                .containsEntry("zone", "in");
    }

    @Test
    void theSinkTakesItsArgumentsFromTheBodyAndAPasswordFromItsProperties() throws Exception {
        named.accessPassword("00001234").lock(Gen2Tag.Area.USER, Gen2Tag.Lock.LOCKED);
        run("direct:write", "kamelet:rfid-operation-sink" + readerOptions + "&operation=write&accessPassword=00001234");

        camel.createProducerTemplate()
                .sendBody(
                        "direct:write",
                        "{\"tagId\":\"" + NAMED + "\",\"bank\":\"user\",\"offset\":1,\"data\":\"CAFE\"}");

        assertThat(named.memory(Gen2Tag.Bank.USER)).startsWith("0000CAFE");
        assertThat(other.memory(Gen2Tag.Bank.USER)).startsWith("00000000");
    }

    @Test
    void theSinkEnforcesMaxHarm() throws Exception {
        run(
                "direct:kill",
                "kamelet:rfid-operation-sink" + readerOptions
                        + "&operation=kill&killPassword=00001234&maxHarm=changes");

        assertThatThrownBy(() -> camel.createProducerTemplate().sendBody("direct:kill", Map.of("tagId", NAMED)))
                .hasCauseInstanceOf(InvalidRequestException.class)
                .hasStackTraceContaining("maxHarm");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aPipeJoinsASourceToTheSink() throws Exception {
        load("""
                apiVersion: camel.apache.org/v1
                kind: Pipe
                metadata: {name: stamp}
                spec:
                  source:
                    ref: {kind: Kamelet, apiVersion: camel.apache.org/v1, name: rfid-presence-source}
                    properties: {protocol: mm, address: "127.0.0.1:%1$d", ids: "3034*"}
                  sink:
                    ref: {kind: Kamelet, apiVersion: camel.apache.org/v1, name: rfid-operation-sink}
                    properties: {protocol: mm, address: "127.0.0.1:%1$d", operation: write, bank: user, offset: 0, data: "0012"}
                """.formatted(server.port()));

        await().atMost(Duration.ofMinutes(1))
                .until(() -> named.memory(Gen2Tag.Bank.USER).startsWith("0012"));
        assertThat(other.memory(Gen2Tag.Bank.USER)).startsWith("0000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rfid-reads-source", "rfid-presence-source", "rfid-operation-sink"})
    void eachPropertyReachesAnOptionOfTheComponent(String name) throws IOException {
        String text = Files.readString(Path.of("kamelets", name + ".kamelet.yaml"));
        JsonNode spec = ProjectFiles.JSON
                .valueToTree(new Load(LoadSettings.builder().build()).loadFromString(text))
                .get("spec");
        JsonNode options = ProjectFiles.catalogEntry().get("properties");

        assertThat(spec.at("/definition/properties").properties()).isNotEmpty().allSatisfy(property -> {
            String key = property.getKey();
            assertThat(spec.get("template").toString()).containsPattern("\\{\\{\\??" + key + "}}");
            if (!text.contains("arg." + key + ":")) {
                assertThat(options.has(key)).as(key).isTrue();
                JsonNode choices = property.getValue().get("enum");
                if (name.equals("rfid-presence-source") && key.equals("emit")) {
                    assertThat(options.get(key).get("enum")).containsAll(choices);
                } else {
                    assertThat(choices).as(key).isEqualTo(options.get(key).get("enum"));
                }
                assertThat(property.getValue().path("format").asText().equals("password"))
                        .as(key)
                        .isEqualTo(options.get(key).get("secret").asBoolean());
            }
        });
        assertThat(text)
                .contains("camel-rfid-component:"
                        + ProjectFiles.catalogEntry().at("/component/version").asText() + "\n");
    }

    private void run(String from, String to) throws Exception {
        load("- from: {uri: '%s', steps: [{to: '%s'}]}".formatted(from, to));
    }

    private void load(String yaml) throws Exception {
        PluginHelper.getRoutesLoader(camel).loadRoutes(ResourceHelper.fromString("routes.yaml", yaml));
        camel.start();
    }

    private Map<String, Object> next() {
        return camel.createConsumerTemplate()
                .receiveBody("seda:events", 60_000, TagEvent.class)
                .toMap();
    }
}
