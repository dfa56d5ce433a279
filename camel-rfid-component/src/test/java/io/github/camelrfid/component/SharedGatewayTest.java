package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.until;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A serial gateway that serves a second client, sends text, or keeps dropping the connection. */
class SharedGatewayTest {
    private static final int MM_GET_MATCH = 0x2C;
    private static final int SOH_INVENTORY = 0x18;
    private static final int SOH_READ_TAG = 0x19;
    private static final byte[] MM_MATCH_ACKNOWLEDGED = MmFrames.sealed("CCFFFF2D0000");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN);

    /** Makes the reader send these bytes just before its reply to each request with this code. */
    private static void interject(SimulatedReader reader, int code, byte[] reply) {
        reader.onRequest(request -> {
            if (request.code() == code) {
                reader.send(reply);
            }
        });
    }

    @Test
    void anotherClientsReplyAbortsAChangeOnMm() {
        MmReader reader = new MmReader().add(tag);
        interject(reader, MM_GET_MATCH, MmFrames.sealed("CCFFFF5000011A"));

        assertThatThrownBy(() ->
                        Desk.open(rig, rig.tcp(reader)).ask("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1)))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
        assertThat(tag.id()).isEqualTo(SGTIN);
        assertThat(rig.logs().problems()).singleElement().asString().contains("nobody here requested");
    }

    @Test
    void anotherClientsReplyAbortsAChangeOnSoh() {
        SohReader reader = new SohReader().bareFraming(true).add(tag);
        interject(reader, SOH_INVENTORY, HexFormat.of().parseHex("02001A00"));
        Desk desk = Desk.open(rig, rig.tcp(reader) + "?framing=bare");

        assertThatThrownBy(() -> desk.ask("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aReadNeverReturnsTheDataOfAnotherClientsReply() {
        SohReader reader = new SohReader().bareFraming(true).add(tag);
        Desk desk = Desk.open(rig, rig.tcp(reader) + "?framing=bare");
        desk.ask("info");
        reader.send(HexFormat.of().parseHex("04001900AAAA"));
        until(() -> !rig.logs().problems().isEmpty());
        interject(reader, SOH_READ_TAG, HexFormat.of().parseHex("04001900AAAA"));

        assertThatThrownBy(() -> desk.ask("read", "{'tagId':'%s','bank':'tid','count':1}", SGTIN))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("another client");
    }

    @Test
    void aChangeIsSentOnceTheOtherClientHasGone() {
        MmReader reader = new MmReader().add(tag);
        Desk desk = Desk.open(rig, rig.tcp(reader));
        desk.ask("info");
        reader.send(MM_MATCH_ACKNOWLEDGED);
        until(() -> !rig.logs().problems().isEmpty());

        desk.ask("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1));

        assertThat(tag.id()).isEqualTo(epc(1));
    }

    /** Accepts connections, sends the bytes on each, and keeps it open or closes it. Returns its port. */
    private int gateway(byte[] greeting, boolean hangsUp, AtomicInteger connections) throws IOException {
        ServerSocket server = rig.own(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        new Thread(() -> {
                    while (!server.isClosed()) {
                        try (Socket client = server.accept()) {
                            connections.incrementAndGet();
                            client.getOutputStream().write(greeting);
                            if (hangsUp) {
                                client.shutdownOutput();
                            }
                            client.getInputStream().readAllBytes();
                        } catch (IOException expected) {
                            // The host resets its connections, and the end of the test closes the server.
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

        rig.consume("rfid:" + protocol + ":tcp:127.0.0.1:" + gateway(greeting, busy, new AtomicInteger())
                + "?timeout=300ms&initialDelay=0");

        until(() -> !rig.logs().containing("is unavailable").isEmpty());
        assertThat(rig.logs().problems())
                .allSatisfy(line -> assertThat(line).contains(cause).doesNotContain("baud"));
    }

    @Test
    void aLinkThatDeliversOneFrameAndClosesIsLoggedAsFlapping() throws IOException {
        AtomicInteger connections = new AtomicInteger();

        Inbox inbox = rig.consume(
                "rfid:mm:tcp:127.0.0.1:" + gateway(MmFrames.reads(0, 1), true, connections) + "?source=push");

        inbox.atLeast(7);
        assertThat(rig.logs().problems()).hasSize(4).last().asString().contains("flapping");
        // Without a growing pause there would be another connection every 50 ms.
        Rig.patiently()
                .atMost(Duration.ofSeconds(30))
                .during(Duration.ofMillis(700))
                .until(new Unchanged(connections)::holds);
    }

    @Test
    void aCutFrameIsDroppedAfterTheTimeoutAndNotCompletedByLaterBytes() {
        MmReader reader = new MmReader().readContinuously(true);
        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=push&timeout=300ms&heartbeat=0");
        MmFrames.awaitSetUp(reader);
        byte[] frame = MmFrames.reads(0, 1);

        reader.send(Arrays.copyOf(frame, 17));
        until(() -> rig.measure(inbox, "badFrames") == 1);
        reader.send(Arrays.copyOfRange(frame, 17, frame.length));
        reader.send(MmFrames.reads(1, 2));

        inbox.atLeast(1);
        assertThat(inbox.ids()).containsExactly(epc(1));
    }

    /** Tells whether a counter still has the value that it had at the call before. */
    private static final class Unchanged {
        private final AtomicInteger counter;
        private int last = -1;

        Unchanged(AtomicInteger counter) {
            this.counter = counter;
        }

        boolean holds() {
            int before = last;
            last = counter.get();
            return last == before;
        }
    }
}
