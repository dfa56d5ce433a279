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

/** Tests the {@code listen} transport, in which readers connect to the host. */
class ListenTransportTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final int port = freePort();
    private final String uri = "rfid:mm:listen:127.0.0.1:" + port;

    private MmReader connectReader(String from, String epc) {
        MmReader reader = new MmReader().add(Gen2Tag.of(epc));
        fixture.closeAfterTest(reader.dial(port, from));
        return reader;
    }

    private Socket connectSocket(String from) throws IOException {
        Socket socket = fixture.closeAfterTest(
                new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0));
        socket.setSoTimeout(60_000);
        return socket;
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void fiftyReadersConnectAndEachHasItsOwnName(String source) {
        EventCollector collector =
                fixture.consume(uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate&repeatAfter=1h&source=" + source);

        Map<String, String> expected = new HashMap<>();
        for (int n = 2; n < 52; n++) {
            connectReader("127.0.0." + n, epc(n)).holdOffSeconds(0).readContinuously(source.equals("push"));
            expected.put(epc(n), n == 2 ? "dock" : n == 3 ? "gate" : "127.0.0." + n);
        }

        collector.awaitAtLeast(50);
        assertThat(collector.events(TagEvent.class).stream()
                        .collect(Collectors.toMap(read -> read.tagId().toString(), TagEvent::reader)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"soh," + SGTIN, "rrhf," + ISO15693_UID, "llrp," + SGTIN})
    void readersOfTheOtherProtocolsCanConnectToo(String protocol, String tagId) {
        EventCollector collector = fixture.consume("rfid:" + protocol + ":listen:127.0.0.1:" + port);

        fixture.closeAfterTest(Simulator.reader(protocol, "caller").dial(port));

        assertThat(collector.awaitFirst(tagId).reader()).isEqualTo("127.0.0.1");
    }

    @Test
    void aPeerOutsideAllowedPeersIsDisconnectedBeforeAnyByteIsSentOrParsed() throws IOException {
        EventCollector collector = fixture.consume(uri + "?allowedPeers=127.0.0.2,127.0.1.0/24");

        assertThat(connectSocket("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        MmReader unlisted =
                connectReader("127.0.2.1", OTHER_EPC).holdOffSeconds(0).readContinuously(true);
        connectReader("127.0.1.200", SGTIN);

        collector.awaitFirst(SGTIN);
        awaitUntil(() -> unlisted.totalLinks() > 2);
        assertThat(collector.tagIds()).containsOnly(SGTIN);
        assertThat(unlisted.requests()).isEmpty();
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("127.0.0.3", "allowedPeers");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aReconnectingReaderReplacesItsDeadConnection(String source) throws IOException {
        EventCollector collector = fixture.consume(uri + "?timeout=500ms&source=" + source);
        Socket dead = connectSocket("127.0.0.2");
        dead.getOutputStream().write(Hex.parse("CCFFFF200510003000E2806915000050042B3611EEB885"));
        collector.awaitAtLeast(1);

        connectReader("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));

        assertThat(collector.awaitFirst(SGTIN).reader()).isEqualTo("127.0.0.2");
        assertThat(dead.getInputStream().read())
                .as("the probe that is sent before the connection is closed")
                .isNotNegative();
        awaitUntil(() -> isClosedByHost(dead));
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aSecondLiveReaderBehindOneAddressIsRefused(String source) {
        EventCollector collector = fixture.consume(uri + "?source=" + source);
        MmReader first = connectReader("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));
        collector.awaitFirst(SGTIN);

        MmReader second =
                connectReader("127.0.0.2", OTHER_EPC).holdOffSeconds(0).readContinuously(source.equals("push"));

        awaitUntil(() -> second.totalLinks() > 2);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("second connection", "cannot be told apart");
        assertThat(collector.tagIds()).containsOnly(SGTIN);
        assertThat(first.totalLinks()).isEqualTo(1);
    }

    @Test
    void aReaderBeyondMaxConnectionsIsRefusedUntilAnotherDisconnects() throws IOException {
        EventCollector collector = fixture.consume(uri + "?maxConnections=1");
        MmReader first = connectReader("127.0.0.2", SGTIN);
        collector.awaitFirst(SGTIN);

        assertThat(connectSocket("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("maxConnections");
        first.powerOff();
        connectReader("127.0.0.3", OTHER_EPC);

        assertThat(collector.awaitFirst(OTHER_EPC).reader()).isEqualTo("127.0.0.3");
    }

    @Test
    void aConnectionThatNoEndpointUsesIsClosedToMakeRoomForAReader() throws IOException {
        EventCollector collector = fixture.consume(uri + "?maxConnections=1&readerName=127.0.0.2");
        fixture.logs().enableTrace("io.github.camelrfid.internal.link");
        Socket unserved = connectSocket("127.0.0.3");
        awaitUntil(() -> !fixture.logs().containing("Accepted a connection").isEmpty());

        connectReader("127.0.0.2", SGTIN);

        collector.awaitFirst(SGTIN);
        awaitUntil(() -> isClosedByHost(unserved));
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
                        connectSocket("127.0.0." + (2 + reader))
                                .getOutputStream()
                                .write(MmFrames.reads(reader, reader + 1));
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
            Socket socket = connectSocket("127.0.0.2");
            socket.getOutputStream().write(MmFrames.reads(n, n + 1));
            socket.shutdownOutput();
        }
    }

    private static boolean isClosedByHost(Socket socket) {
        try {
            socket.setSoTimeout(1);
            return socket.getInputStream().read() < 0;
        } catch (SocketTimeoutException e) {
            return false;
        } catch (IOException reset) {
            return true;
        }
    }

    @Test
    void anUnresponsiveReaderDoesNotDelayThePollsOfOtherReaders() throws IOException {
        EventCollector collector = fixture.consume(uri + "?timeout=1h&delay=1");
        Socket unresponsive = connectSocket("127.0.0.3");
        assertThat(unresponsive.getInputStream().read()).isEqualTo(0x7C);

        connectReader("127.0.0.2", SGTIN);

        assertThat(collector.awaitAtLeast(5)).allMatch(read -> read.reader().equals("127.0.0.2"));
        unresponsive.close();
    }

    @Test
    void readerNameSelectsOneOfTheConnectedReaders() {
        EventCollector all = fixture.consume(uri + "?readerNames=127.0.0.2:dock");
        EventCollector one = fixture.consume(uri + "?readerNames=127.0.0.2:dock&readerName=dock");

        connectReader("127.0.0.2", SGTIN);
        connectReader("127.0.0.3", OTHER_EPC);

        all.awaitFirst(OTHER_EPC);
        one.awaitAtLeast(3);
        assertThat(one.tagIds()).containsOnly(SGTIN);
    }

    @Test
    void aProducerReachesOnlyItsNamedReaderWhileAConsumerReadsAll() {
        String named = uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate";
        EventCollector all = fixture.consume(named);
        MmReader dock = connectReader("127.0.0.2", SGTIN);
        MmReader gate = connectReader("127.0.0.3", OTHER_EPC);
        all.awaitFirst(SGTIN);
        all.awaitFirst(OTHER_EPC);

        OperationClient.allowingAll(fixture, named + "&readerName=gate")
                .call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", OTHER_EPC);

        assertThat(gate.changes()).isNotEmpty();
        assertThat(dock.changes()).isEmpty();
    }

    @Test
    void aPortInUseIsReportedAndAStopReleasesThePort() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> fixture.consume("rfid:mm:listen:127.0.0.1:" + taken.getLocalPort()))
                    .hasStackTraceContaining("Cannot open listen:127.0.0.1:" + taken.getLocalPort());
        }
        EventCollector collector = fixture.consume(uri);
        connectReader("127.0.0.2", SGTIN);
        collector.awaitFirst(SGTIN);

        fixture.context().getRouteController().stopRoute(collector.routeId());
        collector.clear();
        fixture.context().getRouteController().startRoute(collector.routeId());

        collector.awaitFirst(SGTIN);
    }
}
