package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.freePort;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListenTransportTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final int port = freePort();
    private final String uri = "rfid:mm:listen:127.0.0.1:" + port;

    private MmReader dialling(String from, String epc) {
        MmReader reader = new MmReader().add(Gen2Tag.of(epc));
        fixture.closeAfterTest(reader.dial(port, from));
        return reader;
    }

    private Socket call(String from) throws IOException {
        Socket socket = fixture.closeAfterTest(
                new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0));
        socket.setSoTimeout(60_000);
        return socket;
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void fiftyReadersDialInAndEachKeepsItsName(String source) {
        EventCollector collector =
                fixture.consume(uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate&repeatAfter=1h&source=" + source);

        Map<String, String> expected = new HashMap<>();
        for (int n = 2; n < 52; n++) {
            dialling("127.0.0." + n, epc(n)).holdOffSeconds(0).readContinuously(source.equals("push"));
            expected.put(epc(n), n == 2 ? "dock" : n == 3 ? "gate" : "127.0.0." + n);
        }

        collector.awaitAtLeast(50);
        assertThat(collector.events(TagEvent.class).stream()
                        .collect(Collectors.toMap(read -> read.tagId().toString(), TagEvent::reader)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"soh," + SGTIN, "rrhf," + ISO15693_UID})
    void theOtherFamiliesDialInToo(String protocol, String tagId) {
        EventCollector collector = fixture.consume("rfid:" + protocol + ":listen:127.0.0.1:" + port);

        fixture.closeAfterTest(Simulator.reader(protocol, "caller").dial(port));

        assertThat(collector.awaitFirst(tagId).reader()).isEqualTo("127.0.0.1");
    }

    @Test
    void aStrangerIsClosedBeforeAByteIsSentOrParsed() throws IOException {
        EventCollector collector = fixture.consume(uri + "?allowedPeers=127.0.0.2,127.0.1.0/24");

        assertThat(call("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        MmReader stranger = dialling("127.0.2.1", OTHER_EPC).holdOffSeconds(0).readContinuously(true);
        dialling("127.0.1.200", SGTIN);

        collector.awaitFirst(SGTIN);
        awaitUntil(() -> stranger.totalLinks() > 2);
        assertThat(collector.tagIds()).containsOnly(SGTIN);
        assertThat(stranger.requests()).isEmpty();
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("127.0.0.3", "allowedPeers");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aReaderThatRedialsReplacesItsDeadConnection(String source) throws IOException {
        EventCollector collector = fixture.consume(uri + "?timeout=500ms&source=" + source);
        Socket dead = call("127.0.0.2");
        dead.getOutputStream().write(Hex.parse("CCFFFF200510003000E2806915000050042B3611EEB885"));
        collector.awaitAtLeast(1);

        dialling("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));

        assertThat(collector.awaitFirst(SGTIN).reader()).isEqualTo("127.0.0.2");
        assertThat(dead.getInputStream().read())
                .as("what was asked before it was closed")
                .isNotNegative();
        awaitUntil(() -> hasEnded(dead));
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aSecondLiveReaderBehindOneAddressIsRefused(String source) {
        EventCollector collector = fixture.consume(uri + "?source=" + source);
        MmReader first = dialling("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));
        collector.awaitFirst(SGTIN);

        MmReader twin = dialling("127.0.0.2", OTHER_EPC).holdOffSeconds(0).readContinuously(source.equals("push"));

        awaitUntil(() -> twin.totalLinks() > 2);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("second connection", "cannot be told apart");
        assertThat(collector.tagIds()).containsOnly(SGTIN);
        assertThat(first.totalLinks()).isEqualTo(1);
    }

    @Test
    void pastTheLimitAReaderIsRefusedUntilAnotherHasHungUp() throws IOException {
        EventCollector collector = fixture.consume(uri + "?maxConnections=1");
        MmReader first = dialling("127.0.0.2", SGTIN);
        collector.awaitFirst(SGTIN);

        assertThat(call("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("maxConnections");
        first.powerOff();
        dialling("127.0.0.3", OTHER_EPC);

        assertThat(collector.awaitFirst(OTHER_EPC).reader()).isEqualTo("127.0.0.3");
    }

    @Test
    void aCallerThatNoEndpointServesMakesRoomForAReader() throws IOException {
        EventCollector collector = fixture.consume(uri + "?maxConnections=1&readerName=127.0.0.2");
        fixture.logs().enableTrace("io.github.camelrfid.internal.link");
        Socket unserved = call("127.0.0.3");
        awaitUntil(() -> !fixture.logs().containing("Accepted a connection").isEmpty());

        dialling("127.0.0.2", SGTIN);

        collector.awaitFirst(SGTIN);
        awaitUntil(() -> hasEnded(unserved));
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("127.0.0.3", "without reading");
    }

    @Test
    void everyReadOfAGatewayThatConnectsForEachBurstArrivesInOrder() throws IOException {
        EventCollector collector = fixture.consume(uri + "?source=push");

        sendOnShortConnections(0, 100);

        collector.awaitAtLeast(100);
        assertThat(collector.tagIds()).isEqualTo(CamelRfidExtension.epcs(0, 100));
        assertThat(fixture.logs().warningsAndErrors())
                .as("flapping is summarised")
                .hasSizeLessThan(6);
    }

    @Test
    void shortConnectionsToASuspendedRouteAreDeliveredAfterTheResume() throws Exception {
        EventCollector collector = fixture.consume(uri + "?source=push");
        fixture.suspend(collector).get();

        sendOnShortConnections(0, 100);
        fixture.context().getRouteController().resumeRoute(collector.routeId());

        collector.awaitAtLeast(100);
        assertThat(collector.tagIds()).isEqualTo(CamelRfidExtension.epcs(0, 100));
    }

    @Test
    void readersThatConnectDuringAResumeAreAllRead() throws Exception {
        EventCollector collector = fixture.consume(uri + "?source=push&heartbeat=0");
        for (int n = 0; n < 10; n++) {
            fixture.suspend(collector).get();
            int round = n;
            CompletableFuture<Void> connecting = CompletableFuture.runAsync(() -> {
                for (int reader = 5 * round; reader < 5 * round + 5; reader++) {
                    try {
                        call("127.0.0." + (2 + reader)).getOutputStream().write(MmFrames.reads(reader, reader + 1));
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }
            });
            fixture.context().getRouteController().resumeRoute(collector.routeId());
            connecting.get();
            collector.awaitAtLeast(5 * round + 5);
        }

        assertThat(collector.tagIds()).containsExactlyInAnyOrderElementsOf(CamelRfidExtension.epcs(0, 50));
    }

    private void sendOnShortConnections(int from, int to) throws IOException {
        for (int n = from; n < to; n++) {
            Socket socket = call("127.0.0.2");
            socket.getOutputStream().write(MmFrames.reads(n, n + 1));
            socket.shutdownOutput();
        }
    }

    private static boolean hasEnded(Socket call) {
        try {
            call.setSoTimeout(1);
            return call.getInputStream().read() < 0;
        } catch (SocketTimeoutException e) {
            return false;
        } catch (IOException reset) {
            return true;
        }
    }

    @Test
    void aReaderThatNeverAnswersDoesNotHoldUpThePollsOfOthers() throws IOException {
        EventCollector collector = fixture.consume(uri + "?timeout=1h&delay=1");
        Socket mute = call("127.0.0.3");
        assertThat(mute.getInputStream().read()).isEqualTo(0x7C);

        dialling("127.0.0.2", SGTIN);

        assertThat(collector.awaitAtLeast(5)).allMatch(read -> read.reader().equals("127.0.0.2"));
        mute.close();
    }

    @Test
    void readerNameChoosesOneOfThoseThatDial() {
        EventCollector all = fixture.consume(uri + "?readerNames=127.0.0.2:dock");
        EventCollector one = fixture.consume(uri + "?readerNames=127.0.0.2:dock&readerName=dock");

        dialling("127.0.0.2", SGTIN);
        dialling("127.0.0.3", OTHER_EPC);

        all.awaitFirst(OTHER_EPC);
        one.awaitAtLeast(3);
        assertThat(one.tagIds()).containsOnly(SGTIN);
    }

    @Test
    void aProducerReachesOnlyTheReaderThatItNamesBesideAConsumerOfAll() {
        String named = uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate";
        EventCollector all = fixture.consume(named);
        MmReader dock = dialling("127.0.0.2", SGTIN);
        MmReader gate = dialling("127.0.0.3", OTHER_EPC);
        all.awaitFirst(SGTIN);
        all.awaitFirst(OTHER_EPC);

        OperationClient.allowingAll(fixture, named + "&readerName=gate")
                .call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", OTHER_EPC);

        assertThat(gate.changes()).isNotEmpty();
        assertThat(dock.changes()).isEmpty();
    }

    @Test
    void aPortThatIsTakenIsNamedAndOneThatWasOursIsFreeAfterAStop() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> fixture.consume("rfid:mm:listen:127.0.0.1:" + taken.getLocalPort()))
                    .hasStackTraceContaining("Cannot open listen:127.0.0.1:" + taken.getLocalPort());
        }
        EventCollector collector = fixture.consume(uri);
        dialling("127.0.0.2", SGTIN);
        collector.awaitFirst(SGTIN);

        fixture.context().getRouteController().stopRoute(collector.routeId());
        collector.clear();
        fixture.context().getRouteController().startRoute(collector.routeId());

        collector.awaitFirst(SGTIN);
    }
}
