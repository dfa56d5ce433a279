package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests a serial gateway that serves a second client, sends text, or keeps dropping the connection. */
@Tag("slow")
class SerialGatewayInterferenceTest {
    private static final int MM_GET_MATCH = 0x2C;
    private static final int SOH_INVENTORY = 0x18;
    private static final int SOH_READ_TAG = 0x19;
    private static final byte[] MM_MATCH_ACKNOWLEDGED = MmFrames.withChecksum("CCFFFF2D0000");

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN);

    /** Makes the reader send the given bytes just before its reply to each request with the given command code. */
    private static void sendBeforeReply(SimulatedReader reader, int code, byte[] reply) {
        reader.onRequest(request -> {
            if (request.code() == code) {
                reader.send(reply);
            }
        });
    }

    @Test
    void anotherClientsReplyAbortsAChangeOnMm() {
        MmReader reader = new MmReader().add(tag);
        sendBeforeReply(reader, MM_GET_MATCH, MmFrames.withChecksum("CCFFFF5000011A"));

        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1)))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
        assertThat(tag.id()).isEqualTo(SGTIN);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("sent an unsolicited reply");
    }

    @Test
    void anotherClientsReplyAbortsAChangeOnSoh() {
        SohReader reader = new SohReader().bareFraming(true).add(tag);
        sendBeforeReply(reader, SOH_INVENTORY, HexFormat.of().parseHex("02001A00"));
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?framing=bare");

        assertThatThrownBy(() -> client.call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aReadNeverReturnsTheDataOfAnotherClientsReply() {
        SohReader reader = new SohReader().bareFraming(true).add(tag);
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?framing=bare");
        client.call("info");
        reader.send(HexFormat.of().parseHex("04001900AAAA"));
        awaitUntil(() -> !fixture.logs().warningsAndErrors().isEmpty());
        sendBeforeReply(reader, SOH_READ_TAG, HexFormat.of().parseHex("04001900AAAA"));

        assertThatThrownBy(() -> client.call("read", "{'tagId':'%s','bank':'tid','count':1}", SGTIN))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
    }

    @Test
    void aChangeIsSentOnceTheOtherClientHasGone() {
        MmReader reader = new MmReader().add(tag);
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        client.call("info");
        reader.send(MM_MATCH_ACKNOWLEDGED);
        awaitUntil(() -> !fixture.logs().warningsAndErrors().isEmpty());

        client.call("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1));

        assertThat(tag.id()).isEqualTo(epc(1));
    }

    /**
     * Starts a server that sends the greeting on each connection and then optionally closes it. Returns the server's
     * port.
     */
    private int gateway(byte[] greeting, boolean closes, AtomicInteger connections) throws IOException {
        ServerSocket server = fixture.closeAfterTest(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        new Thread(() -> {
                    while (!server.isClosed()) {
                        try (Socket client = server.accept()) {
                            connections.incrementAndGet();
                            client.getOutputStream().write(greeting);
                            if (closes) {
                                client.shutdownOutput();
                            }
                            client.getInputStream().readAllBytes();
                        } catch (IOException expected) {
                            // This is expected when the component resets a connection, and when the server is closed at
                            // the end of the test.
                        }
                    }
                })
                .start();
        return server.getLocalPort();
    }

    @ParameterizedTest
    @CsvSource({"mm,true", "soh,true", "rrhf,true", "mm,false", "soh,false", "rrhf,false"})
    void theLogNamesAGatewaysMessageOrTelnetAndNotTheBaudRate(String protocol, boolean busy) throws IOException {
        byte[] greeting = busy
                ? "Port already in use\r\n".getBytes(ISO_8859_1)
                : HexFormat.of().parseHex("FFFB03FFFB01FFFD00");
        String cause = busy ? "\"Port already in use\"" : "telnet";

        fixture.consume("rfid:" + protocol + ":tcp:127.0.0.1:" + gateway(greeting, busy, new AtomicInteger())
                + "?timeout=300ms&initialDelay=0");

        awaitUntil(() -> !fixture.logs().containing("is unavailable").isEmpty());
        assertThat(fixture.logs().warningsAndErrors())
                .allSatisfy(line -> assertThat(line).contains(cause).doesNotContain("baud"));
    }

    @Test
    void aLinkThatDeliversOneFrameAndClosesIsLoggedAsFlapping() throws IOException {
        AtomicInteger connections = new AtomicInteger();

        EventCollector collector = fixture.consume(
                "rfid:mm:tcp:127.0.0.1:" + gateway(MmFrames.reads(0, 1), true, connections) + "?source=push");

        collector.awaitAtLeast(7);
        assertThat(fixture.logs().warningsAndErrors())
                .hasSize(4)
                .last()
                .asString()
                .contains("flapping");
        // Without exponential backoff, the component would reconnect every 50 ms.
        CamelRfidExtension.await()
                .atMost(Duration.ofSeconds(30))
                .during(Duration.ofMillis(700))
                .until(new CounterWatcher(connections)::isUnchanged);
    }

    @Test
    void aTruncatedFrameIsDroppedAfterTheTimeoutAndNotCompletedByLaterBytes() {
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?source=push&timeout=300ms&heartbeat=0");
        MmFrames.awaitPushSetup(reader);
        byte[] frame = MmFrames.reads(0, 1);

        reader.send(Arrays.copyOf(frame, 17));
        awaitUntil(() -> fixture.healthDetail(collector, "badFrames") == 1);
        reader.send(Arrays.copyOfRange(frame, 17, frame.length));
        reader.send(MmFrames.reads(1, 2));

        collector.awaitAtLeast(1);
        assertThat(collector.tagIds()).containsExactly(epc(1));
    }

    /** Reports whether a counter has the same value as at the previous call. */
    private static final class CounterWatcher {
        private final AtomicInteger counter;
        private int last = -1;

        CounterWatcher(AtomicInteger counter) {
            this.counter = counter;
        }

        boolean isUnchanged() {
            int before = last;
            last = counter.get();
            return last == before;
        }
    }
}
