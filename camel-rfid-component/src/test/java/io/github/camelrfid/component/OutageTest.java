package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.patiently;
import static io.github.camelrfid.testing.Rig.until;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutageTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static SimulatedTag newTag(String protocol) {
        return protocol.equals("rrhf") ? Iso15693Tag.icode("E004015000000001") : Gen2Tag.of(OTHER);
    }

    private static void awaitLinkEvents(Inbox inbox, EventType... types) {
        patiently()
                .untilAsserted(() -> assertThat(inbox.events(LinkEvent.class))
                        .extracting(LinkEvent::type)
                        .containsExactly(types));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void readsResumeAfterAReaderWasAwayAtStartAndLostPowerLater(String protocol) {
        SimulatedReader reader = Simulator.reader(protocol, "dock");
        String uri = rig.tcp(reader);
        reader.powerOff();

        Inbox inbox = rig.consume(uri + "?linkEvents=true&linkTimeout=200ms&delay=10");
        awaitLinkEvents(inbox, EventType.LINK_DOWN);
        reader.powerOn();
        awaitLinkEvents(inbox, EventType.LINK_DOWN, EventType.LINK_UP);
        reader.powerOff();
        awaitLinkEvents(inbox, EventType.LINK_DOWN, EventType.LINK_UP, EventType.LINK_DOWN);
        reader.clear().add(newTag(protocol)).powerOn();

        inbox.first(protocol.equals("rrhf") ? "E004015000000001" : OTHER);
        assertThat(rig.logs().problems())
                .hasSize(2)
                .allMatch(line -> line.contains("is unavailable") && !line.contains("\n"));
        assertThat(rig.logs().containing("is back")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"soh,inventory", "mm,inventory", "rrhf,inventory", "mm,push", "rrhf,push"})
    void aReaderThatGoesSilentWithoutClosingItsSocketIsRedialled(String protocol, String source) {
        SimulatedReader reader = Simulator.reader(protocol, "dock").clear().readContinuously(source.equals("push"));
        Inbox inbox = rig.consume(rig.tcp(reader) + "?linkEvents=true&timeout=500ms&heartbeat=200ms&source=" + source);
        awaitLinkEvents(inbox, EventType.LINK_UP);

        reader.inject(Fault.silence());

        awaitLinkEvents(inbox, EventType.LINK_UP, EventType.LINK_DOWN, EventType.LINK_UP);
        reader.add(newTag(protocol));
        inbox.first(TagEvent.class, any -> true);
        assertThat(reader.totalLinks()).isEqualTo(2);
        assertThat(rig.logs().problems()).singleElement().asString().contains("does not answer");
    }

    @Test
    void oneLostReplyIsNoOutage() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        reader.inject(Fault.drop().on(0x18));

        rig.consume(rig.tcp(reader) + "?timeout=500ms").first(SGTIN);

        assertThat(reader.totalLinks()).isEqualTo(1);
        assertThat(rig.logs().problems()).isEmpty();
    }

    @Test
    void theReadsOfALateReplyAreNotLost() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        reader.inject(Fault.late().on(0x18));

        Inbox inbox = rig.consume(rig.tcp(reader) + "?timeout=500ms&repeatCount=1");

        assertThat(inbox.first(SGTIN).type()).isEqualTo(EventType.READ);
        assertThat(reader.requests(0x18)).hasSize(1);
    }

    @Test
    void aReplyThatIsHeldWhileTheRouteRestartsDoesNotAnswerTheNextCommand() throws Exception {
        SohReader reader = new SohReader().readContinuously(true);
        reader.inject(Fault.late().on(0x07));
        String uri = rig.tcp(reader) + "?operation=countDatabase&timeout=1m";
        RouteBuilder.addRoutes(
                rig.context(), routes -> routes.from("direct:count").id("count").to(uri));
        Desk desk = new Desk(rig, "direct:count");
        CompletableFuture<?> first = CompletableFuture.runAsync(() -> desk.send(null, null));
        until(() -> !reader.requests(0x07).isEmpty());

        rig.context().getRouteController().stopRoute("count", 1, TimeUnit.MILLISECONDS);
        assertThat(first).failsWithin(1, TimeUnit.MINUTES).withThrowableThat().withMessageContaining("stopped during");
        reader.store(Rig.tags(0, 3));
        rig.context().getRouteController().startRoute("count");

        assertThat(desk.send(null, null)).hasToString("{\"count\":3}");
    }

    @Test
    void inventoriesThatAreNeverAnsweredAreReportedAlthoughTheLinkIsUp() {
        MmReader reader = new MmReader();
        reader.inject(Fault.ignore().on(0x20).always());

        rig.consume(rig.tcp(reader) + "?timeout=300ms&delay=1");

        until(() -> reader.requests(0x20).size() >= 5);
        assertThat(rig.logs().containing("no valid answer to command 20")).hasSize(1);
    }

    @Test
    void anAdapterThatIsRepluggedUnderTheSameSymlinkIsFoundAgain(@TempDir Path folder) {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        PseudoTerminal port = rig.own(reader.openPty(folder.resolve("reader")));
        Inbox inbox = rig.consume(port.uri() + "?linkEvents=true");
        inbox.first(SGTIN);

        port.unplug();
        awaitLinkEvents(inbox, EventType.LINK_UP, EventType.LINK_DOWN);
        reader.add(Gen2Tag.of(OTHER));
        port.replug();

        assertThat(inbox.first(OTHER).reader())
                .isEqualTo(folder.resolve("reader").toString());
    }

    @Test
    void aPortThatIsMissingOrNoPortIsNamedWithTheFix(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("file"));

        rig.consume("rfid:mm:serial:" + folder.resolve("ttyUSB0"));
        rig.consume("rfid:mm:serial:" + file);

        patiently()
                .untilAsserted(() -> assertThat(rig.logs().problems())
                        .anySatisfy(line -> assertThat(line).contains("ttyUSB0", "does not exist", "rfid probe"))
                        .anySatisfy(line -> assertThat(line).contains(file.toString(), "no serial port")));
    }

    @Test
    void aFailedPollReachesTheRoutesErrorHandlerWhenBridged() {
        MmReader reader = new MmReader();
        String uri = rig.tcp(reader);
        reader.powerOff();
        BlockingQueue<Exception> caught = new LinkedBlockingQueue<>();

        rig.consume(
                uri + "?bridgeErrorHandler=true&linkTimeout=100ms",
                route -> route.onException(ReaderUnavailableException.class)
                        .handled(true)
                        .process(exchange ->
                                caught.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)))
                        .end());

        until(() -> !caught.isEmpty());
        assertThat(caught.peek()).hasMessageContaining("is unavailable");
    }
}
