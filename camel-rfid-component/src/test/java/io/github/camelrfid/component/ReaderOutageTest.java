package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.await;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests reconnection, link events and logging when a reader goes offline or loses replies. */
@Tag("slow")
class ReaderOutageTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private static SimulatedTag newTag(String protocol) {
        return protocol.equals("rrhf") ? Iso15693Tag.icode("E004015000000001") : Gen2Tag.of(OTHER_EPC);
    }

    private static void awaitLinkEvents(EventCollector collector, EventType... types) {
        await().untilAsserted(() -> assertThat(collector.events(LinkEvent.class))
                .extracting(LinkEvent::type)
                .containsExactly(types));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf", "llrp"})
    void readsResumeAfterAnOutageAtStartupAndAfterALaterPowerCut(String protocol) {
        SimulatedReader reader = Simulator.reader(protocol, "dock");
        String uri = fixture.serveTcp(reader);
        reader.powerOff();

        EventCollector collector = fixture.consume(uri + "?linkEvents=true&linkTimeout=200ms&delay=10");
        awaitLinkEvents(collector, EventType.LINK_DOWN);
        reader.powerOn();
        awaitLinkEvents(collector, EventType.LINK_DOWN, EventType.LINK_UP);
        reader.powerOff();
        awaitLinkEvents(collector, EventType.LINK_DOWN, EventType.LINK_UP, EventType.LINK_DOWN);
        reader.clear().add(newTag(protocol)).powerOn();

        collector.awaitFirst(protocol.equals("rrhf") ? "E004015000000001" : OTHER_EPC);
        assertThat(fixture.logs().warningsAndErrors())
                .hasSize(2)
                .allMatch(line -> line.contains("is unavailable") && !line.contains("\n"));
        assertThat(fixture.logs().containing("is back")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"soh,inventory", "mm,inventory", "rrhf,inventory", "mm,push", "rrhf,push"})
    void aSilentReaderWithAnOpenSocketIsReconnected(String protocol, String source) {
        SimulatedReader reader = Simulator.reader(protocol, "dock").clear().readContinuously(source.equals("push"));
        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + "?linkEvents=true&timeout=500ms&heartbeat=200ms&source=" + source);
        awaitLinkEvents(collector, EventType.LINK_UP);

        reader.inject(Fault.silence());

        awaitLinkEvents(collector, EventType.LINK_UP, EventType.LINK_DOWN, EventType.LINK_UP);
        reader.add(newTag(protocol));
        collector.awaitFirst(TagEvent.class, any -> true);
        assertThat(reader.totalLinks()).isEqualTo(2);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("does not answer");
    }

    /**
     * The reader falls silent at one LLRP message type: 41 (DELETE_ACCESSSPEC) is the driver's first request, 3
     * (SET_READER_CONFIG) is its first setting, and 24 (ENABLE_ROSPEC) starts the inventory.
     */
    @ParameterizedTest
    @ValueSource(ints = {41, 3, 24})
    void anLlrpLinkThatGoesSilentDuringItsSetupIsReconnected(int messageType) {
        SimulatedReader reader = Simulator.llrp("dock");
        reader.inject(Fault.silence().on(messageType));

        fixture.consume(fixture.serveTcp(reader) + "?source=push&timeout=200ms&keepalive=1h")
                .awaitFirst(TagEvent.class, any -> true);

        assertThat(reader.totalLinks()).isGreaterThan(1);
    }

    @Test
    void oneLostReplyIsNotAnOutage() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        reader.inject(Fault.drop().on(0x18));

        fixture.consume(fixture.serveTcp(reader) + "?timeout=500ms").awaitFirst(SGTIN);

        assertThat(reader.totalLinks()).isEqualTo(1);
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void theReadsOfALateReplyAreNotLost() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        reader.inject(Fault.late().on(0x18));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?timeout=500ms&repeatCount=1");

        assertThat(collector.awaitFirst(SGTIN).type()).isEqualTo(EventType.READ);
        assertThat(reader.requests(0x18)).hasSize(1);
    }

    @Test
    void aReplyDelayedAcrossARouteRestartDoesNotAnswerTheNextCommand() throws Exception {
        SohReader reader = new SohReader().readContinuously(true);
        reader.inject(Fault.late().on(0x07));
        String uri = fixture.serveTcp(reader) + "?operation=countDatabase&timeout=1m";
        RouteBuilder.addRoutes(
                fixture.context(),
                routes -> routes.from("direct:count").id("count").to(uri));
        OperationClient client = new OperationClient(fixture, "direct:count");
        CompletableFuture<?> first = CompletableFuture.runAsync(() -> client.send(null, null));
        awaitUntil(() -> !reader.requests(0x07).isEmpty());

        fixture.context().getRouteController().stopRoute("count", 1, TimeUnit.MILLISECONDS);
        assertThat(first).failsWithin(1, TimeUnit.MINUTES).withThrowableThat().withMessageContaining("stopped during");
        reader.store(CamelRfidExtension.tags(0, 3));
        fixture.context().getRouteController().startRoute("count");

        assertThat(client.send(null, null)).hasToString("{\"count\":3}");
    }

    @Test
    void inventoriesThatAreNeverAnsweredAreReportedAlthoughTheLinkIsUp() {
        MmReader reader = new MmReader();
        reader.inject(Fault.ignore().on(0x20).always());

        fixture.consume(fixture.serveTcp(reader) + "?timeout=300ms&delay=1");

        awaitUntil(() -> reader.requests(0x20).size() >= 5);
        assertThat(fixture.logs().containing("no valid answer to command 20")).hasSize(1);
    }

    @Test
    void anAdapterThatIsRepluggedUnderTheSameSymlinkIsFoundAgain(@TempDir Path folder) {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        PseudoTerminal port = fixture.closeAfterTest(reader.openPty(folder.resolve("reader")));
        EventCollector collector = fixture.consume(port.uri() + "?linkEvents=true");
        collector.awaitFirst(SGTIN);

        port.unplug();
        awaitLinkEvents(collector, EventType.LINK_UP, EventType.LINK_DOWN);
        reader.add(Gen2Tag.of(OTHER_EPC));
        port.replug();

        assertThat(collector.awaitFirst(OTHER_EPC).reader())
                .isEqualTo(folder.resolve("reader").toString());
    }

    @Test
    void aMissingOrInvalidSerialPortIsReportedWithTheFix(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("file"));

        fixture.consume("rfid:mm:serial:" + folder.resolve("ttyUSB0"));
        fixture.consume("rfid:mm:serial:" + file);

        await().untilAsserted(() -> assertThat(fixture.logs().warningsAndErrors())
                .anySatisfy(line -> assertThat(line).contains("ttyUSB0", "does not exist", "rfid probe"))
                .anySatisfy(line -> assertThat(line).contains(file.toString(), "not a serial port")));
    }

    @Test
    void aFailedPollReachesTheRoutesErrorHandlerWhenBridged() {
        MmReader reader = new MmReader();
        String uri = fixture.serveTcp(reader);
        reader.powerOff();
        BlockingQueue<Exception> caught = new LinkedBlockingQueue<>();

        fixture.consume(
                uri + "?bridgeErrorHandler=true&linkTimeout=100ms",
                route -> route.onException(ReaderUnavailableException.class)
                        .handled(true)
                        .process(exchange ->
                                caught.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)))
                        .end());

        awaitUntil(() -> !caught.isEmpty());
        assertThat(caught.peek()).hasMessageContaining("is unavailable");
    }
}
