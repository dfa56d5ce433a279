package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.parameter;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.simulator.TcpServer;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.EventCollector;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that an LLRP reader's reads reach the route, or are reported as lost, through outages and back pressure. */
@Tag("slow")
class LlrpDeliveryTest extends LlrpEndpointTestBase {
    private TcpServer server;

    @Test
    void aHeldReportIsNotTakenForANewReadAfterTheReadersClockWasSetBack() {
        reader.clear();
        String lastSeenInTheFuture = "840010000000000000";
        reader.onRequest(request -> {
            if (request.code() == MessageType.ENABLE_EVENTS_AND_REPORTS) {
                reader.send(Hex.parse(LlrpTestMessages.report(LlrpTestMessages.entry(epc(1), lastSeenInTheFuture))));
            }
        });
        EventCollector presence = push("emit=presence&holdReports=true");
        awaitUntil(reader::isReading);

        reader.add(tag);

        presence.awaitFirst(SGTIN);
        assertThat(presence.tagIds()).containsExactly(SGTIN);
        assertThat(fixture.logs().containing("ignores the reads")).hasSize(1);
    }

    @Test
    void aHeldReportThatArrivesAfterTheSetupIsKnownByItsTime() {
        reader.clear();
        EventCollector presence = push("emit=presence&holdReports=true");
        awaitUntil(reader::isReading);

        reader.send(Hex.parse(LlrpTestMessages.report(LlrpTestMessages.entry(epc(1), "840004EC2EA8354C09"))));
        reader.add(tag);

        presence.awaitFirst(SGTIN);
        assertThat(presence.tagIds()).containsExactly(SGTIN);
    }

    /** Breaks the connection, lets the reader read a tag, removes the tag, and then lets the host reconnect. */
    private void passTagDuringOutage(EventCollector route, String epc) {
        Gen2Tag passing = Gen2Tag.of(epc);
        server.close();
        awaitOutage(route);
        awaitUntil(() -> reader.openLinks() == 0);
        reader.add(passing);
        awaitUntil(() -> reader.bufferedReads() > 1);
        reader.remove(passing);
        server = fixture.closeAfterTest(reader.serveTcp(server.port()));
    }

    @ParameterizedTest
    @CsvSource({"IMPINJ", "UPTIME_CLOCK", "CLOCK_IN_2000"})
    void heldReportsReachARouteOfReadsButNotPresence(Variant variant) {
        reader.variants(variant);
        server = fixture.closeAfterTest(reader.serveTcp());
        EventCollector presence = fixture.consume(server.uri() + "?source=push&emit=presence");
        EventCollector reads = fixture.consume(server.uri() + "?source=push&holdReports=true&linkEvents=true");
        presence.awaitFirst(SGTIN);
        awaitUntil(() -> reader.requests(MessageType.SET_READER_CONFIG).stream()
                .anyMatch(set -> set.data().endsWith("00E2000580")));
        reads.clear();
        reads.awaitAtLeast(10);

        passTagDuringOutage(reads, epc(1));
        reads.awaitFirst(epc(1));
        reader.add(Gen2Tag.of(epc(2)));

        presence.awaitFirst(epc(2));
        assertThat(presence.tagIds()).doesNotContain(epc(1));
    }

    @Test
    void anOverflowInTheReaderAndAMalformedReportAreDropsOfUnknownSize() {
        push("").awaitFirst(SGTIN);

        reader.send(Hex.parse(LlrpTestMessages.notification(1, parameter(251, ""))));
        awaitUntil(() -> fixture.reportedFailures().size() == 1);
        reader.send(Hex.parse(LlrpTestMessages.report(parameter(240, "810001"))));
        awaitUntil(() -> fixture.reportedFailures().size() == 2);

        assertThat(fixture.reportedFailures())
                .allSatisfy(failure -> assertThat(failure)
                        .hasMessageContaining("an unknown number of reads")
                        .hasFieldOrPropertyWithValue("countExact", false));
        assertThat(fixture.reportedFailures().get(0)).hasMessageContaining("overflowed");
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @Test
    void aBlockedRouteStopsTheInventoryButKeepsTheConnectionAndEveryRead() {
        reader.variants(Variant.ZEBRA);
        ControllableSink sink = new ControllableSink(ControllableSink.Action.HOLD);
        EventCollector route = fixture.consume(
                uri("source=push&queueSize=2&keepalive=500ms&exceptionHandler=#reported"), sink::appendTo);
        awaitUntil(() -> sink.heldCount() > 0 && !reader.isReading());
        int acknowledged = reader.requests(MessageType.KEEPALIVE_ACK).size();
        awaitUntil(() -> reader.requests(MessageType.KEEPALIVE_ACK).size() > acknowledged + 1);
        assertThat(reader.isReading()).isFalse();

        sink.completeAll();
        reader.add(Gen2Tag.of(OTHER_EPC));
        route.awaitFirst(OTHER_EPC);
        fixture.context().stop();

        assertThat(route.tagIds()).hasSize((int) reader.sentReads());
        assertThat(reader.totalLinks()).isEqualTo(1);
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @Test
    void aBurstThatIsFarLargerThanTheQueueArrivesWholeAndInOrder() {
        int count = 60_000;
        reader.clear();
        ControllableSink sink = new ControllableSink(ControllableSink.Action.HOLD);
        EventCollector route = fixture.consume(
                uri("source=push&queueSize=100&maxInFlight=1&keepalive=500ms&exceptionHandler=#reported"),
                sink::appendTo);
        awaitUntil(reader::isReading);
        List<String> sent = IntStream.range(0, count)
                .mapToObj(n -> HexFormat.of().withUpperCase().toHexDigits(n).repeat(3))
                .toList();

        reader.send(Hex.parse(LlrpTestMessages.report(
                sent.stream().map(epc -> "00F000118D" + epc).toArray(String[]::new))));
        awaitUntil(() -> !reader.isReading());
        int acknowledged = reader.requests(MessageType.KEEPALIVE_ACK).size();
        awaitUntil(() -> reader.requests(MessageType.KEEPALIVE_ACK).size() > acknowledged);
        sink.completeAll();

        route.awaitAtLeast(count);
        assertThat(route.tagIds().equals(sent)).isTrue();
        assertThat(reader.totalLinks()).isEqualTo(1);
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @Test
    void theReplyToAStopIsAwaitedForAsLongAsReportsArrive() throws Exception {
        EventCollector route = push("timeout=500ms");
        route.awaitFirst(SGTIN);
        reader.inject(Fault.ignore().on(MessageType.DELETE_ROSPEC));

        fixture.context().getRouteController().suspendRoute(route.routeId());

        awaitUntil(() -> reader.faultCount() == 1);
        long sent = reader.sentReads();
        // Wait for 70 more reads. At one read every 10 ms, that takes longer than the endpoint's reply timeout.
        awaitUntil(() -> reader.sentReads() > sent + 70);
        assertThat(fixture.healthDetail(route, "timeouts")).isZero();
        reader.clear();
        awaitUntil(() -> !reader.isReading());
    }
}
