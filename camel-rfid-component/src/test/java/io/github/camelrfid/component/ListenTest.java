package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.freePort;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.Rig;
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

class ListenTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = freePort();
    private final String uri = "rfid:mm:listen:127.0.0.1:" + port;

    private MmReader dialling(String from, String epc) {
        MmReader reader = new MmReader().add(Gen2Tag.of(epc));
        rig.own(reader.dial(port, from));
        return reader;
    }

    private Socket call(String from) throws IOException {
        Socket socket = rig.own(new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0));
        socket.setSoTimeout(60_000);
        return socket;
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void fiftyReadersDialInAndEachKeepsItsName(String source) {
        Inbox inbox = rig.consume(uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate&repeatAfter=1h&source=" + source);

        Map<String, String> expected = new HashMap<>();
        for (int n = 2; n < 52; n++) {
            dialling("127.0.0." + n, epc(n)).holdOffSeconds(0).readContinuously(source.equals("push"));
            expected.put(epc(n), n == 2 ? "dock" : n == 3 ? "gate" : "127.0.0." + n);
        }

        inbox.atLeast(50);
        assertThat(inbox.events(TagEvent.class).stream()
                        .collect(Collectors.toMap(read -> read.tagId().toString(), TagEvent::reader)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"soh," + SGTIN, "rrhf," + LABEL})
    void theOtherFamiliesDialInToo(String protocol, String tagId) {
        Inbox inbox = rig.consume("rfid:" + protocol + ":listen:127.0.0.1:" + port);

        rig.own(Simulator.reader(protocol, "caller").dial(port));

        assertThat(inbox.first(tagId).reader()).isEqualTo("127.0.0.1");
    }

    @Test
    void aStrangerIsClosedBeforeAByteIsSentOrParsed() throws IOException {
        Inbox inbox = rig.consume(uri + "?allowedPeers=127.0.0.2,127.0.1.0/24");

        assertThat(call("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        MmReader stranger = dialling("127.0.2.1", OTHER).holdOffSeconds(0).readContinuously(true);
        dialling("127.0.1.200", SGTIN);

        inbox.first(SGTIN);
        until(() -> stranger.totalLinks() > 2);
        assertThat(inbox.ids()).containsOnly(SGTIN);
        assertThat(stranger.requests()).isEmpty();
        assertThat(rig.logs().problems()).singleElement().asString().contains("127.0.0.3", "allowedPeers");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aReaderThatRedialsReplacesItsDeadConnection(String source) throws IOException {
        Inbox inbox = rig.consume(uri + "?timeout=500ms&source=" + source);
        Socket dead = call("127.0.0.2");
        dead.getOutputStream().write(Hex.parse("CCFFFF200510003000E2806915000050042B3611EEB885"));
        inbox.atLeast(1);

        dialling("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));

        assertThat(inbox.first(SGTIN).reader()).isEqualTo("127.0.0.2");
        assertThat(dead.getInputStream().read())
                .as("what was asked before it was closed")
                .isNotNegative();
        until(() -> hasEnded(dead));
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aSecondLiveReaderBehindOneAddressIsRefused(String source) {
        Inbox inbox = rig.consume(uri + "?source=" + source);
        MmReader first = dialling("127.0.0.2", SGTIN).holdOffSeconds(0).readContinuously(source.equals("push"));
        inbox.first(SGTIN);

        MmReader twin = dialling("127.0.0.2", OTHER).holdOffSeconds(0).readContinuously(source.equals("push"));

        until(() -> twin.totalLinks() > 2);
        assertThat(rig.logs().problems())
                .singleElement()
                .asString()
                .contains("second connection", "cannot be told apart");
        assertThat(inbox.ids()).containsOnly(SGTIN);
        assertThat(first.totalLinks()).isEqualTo(1);
    }

    @Test
    void pastTheLimitAReaderIsRefusedUntilAnotherHasHungUp() throws IOException {
        Inbox inbox = rig.consume(uri + "?maxConnections=1");
        MmReader first = dialling("127.0.0.2", SGTIN);
        inbox.first(SGTIN);

        assertThat(call("127.0.0.3").getInputStream().read()).isEqualTo(-1);
        assertThat(rig.logs().problems()).singleElement().asString().contains("maxConnections");
        first.powerOff();
        dialling("127.0.0.3", OTHER);

        assertThat(inbox.first(OTHER).reader()).isEqualTo("127.0.0.3");
    }

    @Test
    void aCallerThatNoEndpointServesMakesRoomForAReader() throws IOException {
        Inbox inbox = rig.consume(uri + "?maxConnections=1&readerName=127.0.0.2");
        rig.logs().trace("io.github.camelrfid.internal.link");
        Socket unserved = call("127.0.0.3");
        until(() -> !rig.logs().containing("Accepted a connection").isEmpty());

        dialling("127.0.0.2", SGTIN);

        inbox.first(SGTIN);
        until(() -> hasEnded(unserved));
        assertThat(rig.logs().problems()).singleElement().asString().contains("127.0.0.3", "without reading");
    }

    @Test
    void everyReadOfAGatewayThatConnectsForEachBurstArrivesInOrder() throws IOException {
        Inbox inbox = rig.consume(uri + "?source=push");

        sendOnShortConnections(0, 100);

        inbox.atLeast(100);
        assertThat(inbox.ids()).isEqualTo(Rig.epcs(0, 100));
        assertThat(rig.logs().problems()).as("flapping is summarised").hasSizeLessThan(6);
    }

    @Test
    void shortConnectionsToASuspendedRouteAreDeliveredAfterTheResume() throws Exception {
        Inbox inbox = rig.consume(uri + "?source=push");
        rig.suspend(inbox).get();

        sendOnShortConnections(0, 100);
        rig.context().getRouteController().resumeRoute(inbox.routeId());

        inbox.atLeast(100);
        assertThat(inbox.ids()).isEqualTo(Rig.epcs(0, 100));
    }

    @Test
    void readersThatConnectDuringAResumeAreAllRead() throws Exception {
        Inbox inbox = rig.consume(uri + "?source=push&heartbeat=0");
        for (int n = 0; n < 10; n++) {
            rig.suspend(inbox).get();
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
            rig.context().getRouteController().resumeRoute(inbox.routeId());
            connecting.get();
            inbox.atLeast(5 * round + 5);
        }

        assertThat(inbox.ids()).containsExactlyInAnyOrderElementsOf(Rig.epcs(0, 50));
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
        Inbox inbox = rig.consume(uri + "?timeout=1h&delay=1");
        Socket mute = call("127.0.0.3");
        assertThat(mute.getInputStream().read()).isEqualTo(0x7C);

        dialling("127.0.0.2", SGTIN);

        assertThat(inbox.atLeast(5)).allMatch(read -> read.reader().equals("127.0.0.2"));
        mute.close();
    }

    @Test
    void readerNameChoosesOneOfThoseThatDial() {
        Inbox all = rig.consume(uri + "?readerNames=127.0.0.2:dock");
        Inbox one = rig.consume(uri + "?readerNames=127.0.0.2:dock&readerName=dock");

        dialling("127.0.0.2", SGTIN);
        dialling("127.0.0.3", OTHER);

        all.first(OTHER);
        one.atLeast(3);
        assertThat(one.ids()).containsOnly(SGTIN);
    }

    @Test
    void aProducerReachesOnlyTheReaderThatItNamesBesideAConsumerOfAll() {
        String named = uri + "?readerNames=127.0.0.2:dock,127.0.0.3:gate";
        Inbox all = rig.consume(named);
        MmReader dock = dialling("127.0.0.2", SGTIN);
        MmReader gate = dialling("127.0.0.3", OTHER);
        all.first(SGTIN);
        all.first(OTHER);

        Desk.open(rig, named + "&readerName=gate").ask("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", OTHER);

        assertThat(gate.changes()).isNotEmpty();
        assertThat(dock.changes()).isEmpty();
    }

    @Test
    void aPortThatIsTakenIsNamedAndOneThatWasOursIsFreeAfterAStop() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> rig.consume("rfid:mm:listen:127.0.0.1:" + taken.getLocalPort()))
                    .hasStackTraceContaining("Cannot open listen:127.0.0.1:" + taken.getLocalPort());
        }
        Inbox inbox = rig.consume(uri);
        dialling("127.0.0.2", SGTIN);
        inbox.first(SGTIN);

        rig.context().getRouteController().stopRoute(inbox.routeId());
        inbox.clear();
        rig.context().getRouteController().startRoute(inbox.routeId());

        inbox.first(SGTIN);
    }
}
