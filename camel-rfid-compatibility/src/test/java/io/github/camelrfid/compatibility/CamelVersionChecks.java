package io.github.camelrfid.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.LambdaRouteBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.main.Main;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests everything that depends on Camel's behaviour. {@code InstalledArtifactsIT} copies this class into the test
 * project {@code full.xml} and runs it once for each supported Camel version.
 */
class CamelVersionChecks {
    private static final String ID = "3034257BF7194E4000001A85";
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final Gen2Tag tag = Gen2Tag.of(ID);
    private final MmReader reader = new MmReader();
    private final TcpServer server = reader.add(tag).serveTcp();
    private final String readOnceUri = server.uri() + "?repeatAfter=1h";
    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    private final Main main = new Main();
    private CamelContext camel;

    @BeforeEach
    void start() throws Exception {
        main.addInitialProperty("camel.component.rfid.reader-name", "dock");
        main.addInitialProperty("camel.health.enabled", "true");
        main.addInitialProperty("address", "127.0.0.1:" + server.port());
        main.start();
        camel = main.getCamelContext();
        route(routes -> routes.from("direct:inbox")
                .process(exchange -> inbox.add(exchange.getMessage().copy())));
    }

    @AfterEach
    void stop() {
        main.stop();
        server.close();
    }

    @Test
    void runsOnTheRequestedCamelVersion() {
        assertThat(camel.getVersion()).isEqualTo(System.getProperty("camel.version"));
    }

    @Test
    void aPolledReadArrivesWithTheComponentsOptions() throws Exception {
        route(routes -> routes.from(readOnceUri).to("direct:inbox"));

        assertThat(next().getBody(TagEvent.class).toMap())
                .containsEntry("reader", "dock")
                .containsEntry("tagId", ID);
    }

    @Test
    void aPushedReadArrivesThroughTheSpool(@TempDir Path spool) throws Exception {
        reader.readContinuously(true);
        route(routes -> routes.from(readOnceUri + "&source=push&spoolDirectory=" + spool)
                .to("direct:inbox"));

        assertHeaders(next());
    }

    @Test
    void aProducerWritesTheTagOfAnEvent() throws Exception {
        route(routes -> routes.from(readOnceUri)
                .to(server.uri() + "?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                .setBody(routes.constant(Map.of("tagId", ID, "bank", "user", "offset", 0, "count", 1)))
                .to(server.uri() + "?operation=read")
                .to("direct:inbox"));

        assertThat(next().getBody(String.class)).contains("\"data\":\"CAFE\"");
        assertThat(tag.memory(Gen2Tag.Bank.USER)).startsWith("CAFE");
    }

    @Test
    void aPasswordIsMaskedInEndpointToString() {
        assertThat(camel.getEndpoint(
                                server.uri() + "?operation=kill&killPassword=A1B2C3D4&mifareKeySecret=A1B2C3D4E5F6")
                        .toString())
                .doesNotContain("A1B2");
    }

    static Stream<Named<Consumer<RouteDefinition>>> steps() {
        return Stream.of(
                Named.of("setBody", route -> route.setBody().constant("other").to("direct:inbox")),
                Named.of(
                        "transform",
                        route -> route.transform().constant("other").to("direct:inbox")),
                Named.of(
                        "convertBodyTo",
                        route -> route.convertBodyTo(String.class).to("direct:inbox")),
                Named.of(
                        "setHeader", route -> route.setHeader("own").constant(1).to("direct:inbox")),
                Named.of("removeHeader", route -> route.removeHeader("own").to("direct:inbox")),
                Named.of("wireTap", route -> route.wireTap("direct:inbox")),
                Named.of("multicast", route -> route.multicast().to("direct:inbox", "direct:inbox")),
                Named.of("split", route -> route.split().constant("a,b").to("direct:inbox")),
                Named.of("threads", route -> route.threads(1).to("direct:inbox")),
                Named.of("enrich", route -> route.enrich("direct:inbox")),
                Named.of("toD", route -> route.toD("direct:inbox")),
                Named.of("toD by a header", route -> route.toD("direct:${header.rfidReader.replace('dock','inbox')}")));
    }

    /**
     * The component creates an event's headers lazily, on first access. This test sends a message through each kind of
     * route step before any header has been accessed, and checks that the headers are still available afterwards.
     */
    @ParameterizedTest
    @MethodSource("steps")
    void theHeadersSurviveTheStep(Consumer<RouteDefinition> step) throws Exception {
        route(routes -> step.accept(routes.from(readOnceUri)));

        assertHeaders(next());
    }

    @Test
    void aRemovedHeaderStaysRemovedInACopy() throws Exception {
        route(routes -> routes.from(readOnceUri).removeHeaders("*").wireTap("direct:inbox"));

        assertThat(next().getHeaders()).doesNotContainKeys(RfidConstants.TAG_ID, "rfidReader");
    }

    @ParameterizedTest
    @ValueSource(classes = {String.class, byte[].class, InputStream.class, Map.class})
    void anEventConvertsToAnotherTypeAndBack(Class<?> form) throws Exception {
        route(routes -> routes.from(readOnceUri)
                .convertBodyTo(form)
                .convertBodyTo(TagEvent.class)
                .to("direct:inbox"));

        Message message = next();
        assertThat(message.getBody())
                .isInstanceOfSatisfying(
                        TagEvent.class,
                        event -> assertThat(event.eventId()).isEqualTo(message.getHeader(RfidConstants.EVENT_ID)));
    }

    @Test
    void aSimpleExpressionReadsTheEventsProperties() throws Exception {
        route(routes -> routes.from(readOnceUri)
                .setBody()
                .simple("${body.reader} ${body.tagId} ${body.epc.scheme}")
                .to("direct:inbox"));

        assertThat(next().getBody()).isEqualTo("dock " + ID + " sgtin-96");
    }

    @Test
    void pollEnrichTakesAFreshInventory() throws Exception {
        route(routes -> routes.from("direct:till").pollEnrich(server.uri() + "?emit=rounds", TIMEOUT.toMillis()));
        ProducerTemplate till = camel.createProducerTemplate();

        assertThat(till.requestBody("direct:till", "", TagRound.class).tags()).hasSize(1);
        reader.remove(tag);
        assertThat(till.requestBody("direct:till", "", TagRound.class).tags()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"rfid:epcis, EPCISDocument", "rfid:cloudevents, io.github.camelrfid.read"})
    void aDataTypeTransforms(String type, String text) throws Exception {
        String step = camel.getVersion().startsWith("4.14.") ? "transform" : "transformDataType";
        yaml("- from: {uri: '%s', steps: [{%s: {toType: '%s'}}, {to: 'direct:inbox'}]}"
                .formatted(readOnceUri, step, type));

        assertThat(next().getBody(String.class)).contains(text, "urn:epc:id:sgtin:0614141.812345.6789");
    }

    @Test
    void aBatchPassesThroughABacklogAndItsPartsHaveHeaders(@TempDir Path backlog) throws Exception {
        yaml("""
                - from: {uri: '%1$s&batchSize=10', steps: [{to: 'rfid-spool:%2$s'}]}
                - from:
                    uri: 'rfid-spool:%2$s?batchSize=10'
                    steps: [{split: {expression: {simple: '${body}'}, steps: [{to: 'direct:inbox'}]}}]
                """.formatted(readOnceUri, backlog));

        Message part = next();

        assertThat(part.getHeader("CamelRfidTagId"))
                .isEqualTo(part.getBody(TagEvent.class).tagId().toString());
    }

    @Test
    void readinessFollowsTheReader() throws Exception {
        route(routes -> routes.from(readOnceUri).routeId("door").to("direct:inbox"));

        awaitReadiness(HealthCheck.State.UP);
        reader.powerOff();
        awaitReadiness(HealthCheck.State.DOWN);
        assertThat(HealthCheckHelper.invokeLiveness(camel))
                .noneMatch(result -> result.getState() == HealthCheck.State.DOWN);
        reader.powerOn();
        awaitReadiness(HealthCheck.State.UP);
    }

    @Test
    void yamlTakesAnEndpointAsParameters() throws Exception {
        yaml("""
                - from:
                    uri: rfid
                    parameters: {protocol: mm, transport: tcp, address: "{{address}}", repeatAfter: 1h, ids: "3034*,urn:epc:raw:*"}
                    steps:
                      - to:
                          uri: rfid
                          parameters:
                            protocol: mm
                            transport: tcp
                            address: 127.0.0.1:%d
                            operation: write
                            arg.bank: user
                            arg.offset: 0
                            arg.data: 0012
                      - setBody: {constant: "{}"}
                      - to: {uri: rfid, parameters: {protocol: rrhf, transport: sim, operation: inventory}}
                      - to: direct:inbox
                """.formatted(server.port()));

        assertThat(next().getBody(String.class)).contains("E004015012345678");
        assertThat(tag.memory(Gen2Tag.Bank.USER)).startsWith("0012");
    }

    @Test
    @Tag("kamelets")
    void theKameletsReadAndWrite() throws Exception {
        yaml("""
                - from:
                    uri: kamelet:rfid-presence-source?protocol=mm&address={{address}}
                    steps:
                      - to: kamelet:rfid-operation-sink?protocol=mm&address={{address}}&operation=write&bank=user&offset=0&data=CAFE
                - from: {uri: "kamelet:rfid-reads-source?protocol=rrhf&transport=sim", steps: [{to: "direct:inbox"}]}
                """);

        assertThat(next().getHeader("rfidType")).isEqualTo("read");
        await().atMost(TIMEOUT).until(() -> tag.memory(Gen2Tag.Bank.USER).startsWith("CAFE"));
    }

    private void awaitReadiness(HealthCheck.State state) {
        await().atMost(TIMEOUT)
                .untilAsserted(() -> assertThat(HealthCheckHelper.invokeReadiness(camel, "full"))
                        .filteredOn(result -> result.getCheck().getId().equals("consumer:door"))
                        .singleElement()
                        .satisfies(result -> assertThat(result.getState()).isEqualTo(state)));
    }

    private static void assertHeaders(Message message) {
        assertThat(message.getHeaders())
                .containsEntry(RfidConstants.TAG_ID, ID)
                .containsEntry(RfidConstants.READER, "dock")
                .containsEntry("rfidType", "read");
    }

    private void route(LambdaRouteBuilder routes) throws Exception {
        RouteBuilder.addRoutes(camel, routes);
    }

    private void yaml(String routes) throws Exception {
        PluginHelper.getRoutesLoader(camel).loadRoutes(ResourceHelper.fromString("routes.yaml", routes));
    }

    private Message next() throws InterruptedException {
        Message message = inbox.poll(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        assertThat(message).as("a message").isNotNull();
        return message;
    }
}
