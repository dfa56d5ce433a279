package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs operations against a reader that loses, repeats or corrupts its replies. */
@Tag("slow")
class RrhfFaultyReaderTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void underRandomFaultsAWriteIsCorrectOrFailsAndIsNeverRepeatedOrMisdirected(long seed) {
        RrhfFixture rrhf = new RrhfFixture();
        Random random = new Random(seed);
        List<Fault> faults = List.of(
                Fault.ignore(),
                Fault.drop(),
                Fault.late(),
                Fault.doubled(),
                Fault.split(),
                Fault.corrupt(),
                Fault.truncate(),
                Fault.noise(),
                Fault.disconnect(),
                Fault.refuse(),
                Fault.forgetWrite(),
                Fault.tagLeaves());
        faults.forEach(fault -> rrhf.reader.inject(fault.randomly(0.004, random.nextLong())));
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(rrhf.reader) + "?timeout=150ms");
        Set<Class<?>> failures = new HashSet<>();
        int successes = 0;

        for (int round = 0; round < 60; round++) {
            int kind = round % 3;
            int blocks = 1 + random.nextInt(List.of(30, 3, 6).get(kind));
            byte[] bytes = new byte[blocks * List.of(4, 16, 4).get(kind)];
            random.nextBytes(bytes);
            String data = Hex.format(bytes);
            SimulatedTag tag = List.of(rrhf.icode, rrhf.card, rrhf.ntag).get(kind);
            rrhf.reader.remove(tag);
            rrhf.reader.add(tag);
            try {
                client.call("write", "{'tagId':'%s','offset':4,'data':'%s'}", tag.id(), data);
                assertThat(
                                kind == 0
                                        ? rrhf.icode.memory(4, blocks)
                                        : kind == 1 ? rrhf.card.memory(4, blocks) : rrhf.ntag.memory(4, blocks))
                        .isEqualTo(data);
                assertThat(client.call("read", "{'tagId':'%s','offset':4,'count':%d}", tag.id(), blocks))
                        .containsEntry("data", data);
                successes++;
            } catch (RfidException e) {
                failures.add(e.getClass());
            }
        }

        rrhf.assertOtherTagsUnchanged();
        assertThat(rrhf.reader.changes()).map(request -> request.data()).doesNotHaveDuplicates();
        assertThat(successes).isPositive();
        assertThat(failures).isNotEmpty().doesNotContain(InvalidRequestException.class);
    }

    @Test
    void randomRepliesProduceAResultOrAnRfidException() throws IOException {
        RrhfReader reader = new RrhfReader();
        Random random = new Random(4);
        OperationClient client = OperationClient.allowingAll(fixture, serveTampered(reader, (code, data) -> {
            if (random.nextInt(4) != 0) {
                return frame(code, data);
            }
            byte[] garbage =
                    new byte[random.nextBoolean() ? data.length : random.nextInt(random.nextBoolean() ? 12 : 251)];
            random.nextBytes(garbage);
            // Avoid one case: a reply with 15 data bytes to command 2102 (Mifare read). Firmware may declare 15 bytes
            // there but send 16, so the decoder would wait for a 16th byte. The operation would time out, and the
            // garbage would never be parsed.
            return frame(code, code == 0x2102 && garbage.length == 15 ? data : garbage);
        }));
        Set<String> outcomes = new HashSet<>();

        for (OperationInfo operation : RfidProtocol.rrhf.operations()) {
            // Skip the operations that restart the reader, which are slow and have no reply data to decode.
            for (int run = 0; run < 12 && !Set.of("restart", "resetConfig").contains(operation.name()); run++) {
                RrhfOperationsTest.resetTags(reader);
                Map<String, Object> example =
                        operation.examples().get(run % operation.examples().size());
                try {
                    client.send(operation.name(), example);
                    outcomes.add("result");
                } catch (RfidException e) {
                    outcomes.add(e.getClass().getSimpleName());
                }
            }
        }

        assertThat(outcomes).contains("result", "ReaderUnavailableException", "VerificationFailedException");
    }

    @Test
    void mifareReadReplyWithTheShortLengthIsAccepted() throws IOException {
        RrhfFixture rrhf = new RrhfFixture();
        rrhf.card.memory(4, RrhfFixture.bytes(16));
        OperationClient client = OperationClient.allowingAll(
                fixture,
                serveTampered(rrhf.reader, (code, data) -> frame(code, data, code == 0x2102 ? 0x14 : 5 + data.length)));

        assertThat(client.call("read", "{'tagId':'%s','offset':4,'count':1}", CARD_UID))
                .containsEntry("data", RrhfFixture.bytes(16));
    }

    @Test
    void duplicatedReplyIsNotMistakenForTheNextBlocks() throws IOException {
        RrhfFixture rrhf = new RrhfFixture();
        rrhf.icode.memory(0, RrhfFixture.bytes(4 * 42));
        ByteArrayOutputStream pending = new ByteArrayOutputStream();
        OperationClient client = OperationClient.allowingAll(fixture, serveTampered(rrhf.reader, (code, data) -> {
            pending.writeBytes(frame(code, data));
            byte[] both = pending.toByteArray();
            pending.reset();
            pending.writeBytes(code == 0x1009 ? frame(code, data) : new byte[0]);
            return both;
        }));

        assertThat(client.call("read", "{'tagId':'%s','count':42}", ISO15693_UID))
                .containsEntry("data", RrhfFixture.bytes(4 * 42));
    }

    @Test
    void tagErrorFlagIsReportedAsARefusal() throws IOException {
        OperationClient client = OperationClient.allowingAll(
                fixture,
                serveTampered(
                        new RrhfFixture().reader,
                        (code, data) -> frame(code, code == 0x1006 ? Hex.parse("0110000000") : data)));

        assertThatThrownBy(() -> client.call("read", "{'tagId':'%s','count':1}", ISO15693_UID))
                .isInstanceOf(RefusedException.class);
    }

    @Test
    void repeatedUidListGivesEachTagOnceAndAnIncompleteResult() throws IOException {
        RrhfReader reader = new RrhfReader();
        RrhfOperationsTest.resetTags(reader);
        OperationClient client = OperationClient.allowingAll(
                fixture,
                serveTampered(
                        reader, (code, data) -> frame(code, code == 0xF002 ? Hex.parse("02 78563412500104E0") : data)));

        Map<String, Object> result = client.call("inventoryLabels");

        assertThat(result).containsEntry("incomplete", true);
        assertThat((List<?>) result.get("tags")).hasSize(31);
    }

    @ParameterizedTest
    @CsvSource({
        "F007, startLabelAutoInventory, 00 0000000000000000,",
        "F008, startCardAutoInventory, 00 E3580128,",
        "2F01, inventoryCards, 04 E3580128 000000000000, E3580128",
        "2F01, inventoryCards, 01 E3580128, E3580128"
    })
    void paddingInAnInventoryReplyIsNotATag(String code, String operation, String body, String tagId)
            throws IOException {
        OperationClient client = OperationClient.allowingAll(
                fixture,
                serveTampered(
                        new RrhfFixture().reader,
                        (sent, data) -> frame(sent, sent == Integer.parseInt(code, 16) ? Hex.parse(body) : data)));

        assertThat((List<?>) client.call(operation).get("tags"))
                .extracting("tagId")
                .isEqualTo(Stream.ofNullable(tagId).toList());
    }

    @Test
    void systemInformationOfAnotherTagDoesNotVerifyAChange() throws IOException {
        RrhfFixture rrhf = new RrhfFixture();
        rrhf.reader.inject(Fault.forgetWrite());
        OperationClient client = OperationClient.allowingAll(
                fixture,
                serveTampered(
                        rrhf.reader,
                        (code, data) -> frame(
                                code, code == 0x100E ? Hex.parse("00 0F D4C3B2A1500104E0 00 07 4F03 01") : data)));

        assertThat(client.call("writeAfi", "{'tagId':'%s','afi':'07'}", ISO15693_UID))
                .containsEntry("verified", false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            write           | 'offset':4,'data':'01020304'
            permalock       | 'offset':4
            writeOneWayPage | 'page':3,'data':'01020304'
            """)
    void ultralightIsNotChangedIfAnotherCardAnswers(String operation, String arguments) throws IOException {
        RrhfFixture rrhf = new RrhfFixture();
        byte[] otherHeader = Hex.parse(rrhf.otherNtag.memory(0, 4));
        OperationClient client = OperationClient.allowingAll(
                fixture, serveTampered(rrhf.reader, (code, data) -> frame(code, code == 0x2201 ? otherHeader : data)));

        assertThatThrownBy(() -> client.call(operation, "{'tagId':'%s',%s}", RrhfFixture.NTAG, arguments))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("the card " + rrhf.otherNtag.id() + " answered instead");
        assertThat(rrhf.reader.changes()).isEmpty();
    }

    private static byte[] frame(int code, byte[] data) {
        return frame(code, data, 5 + data.length);
    }

    private static byte[] frame(int code, byte[] data, int length) {
        ByteBuffer frame = ByteBuffer.allocate(7 + data.length)
                .put((byte) length)
                .putShort((short) code)
                .putShort((short) 0)
                .put(data);
        return frame.putShort((short) RrhfCodec.crc(frame.array(), 0, frame.position()))
                .array();
    }

    /**
     * Serves the reader on a TCP port, and returns the endpoint URI. Each successful reply is replaced by the bytes
     * that {@code change} builds from its code and data.
     */
    private String serveTampered(RrhfReader reader, BiFunction<Integer, byte[], byte[]> change) throws IOException {
        ServerSocket server = fixture.closeAfterTest(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        Thread serving = new Thread(() -> {
            try (Socket socket = server.accept();
                    Attachment link = reader.attach(new TamperingHost(socket, change))) {
                socket.setTcpNoDelay(true);
                byte[] buffer = new byte[512];
                for (int count; (count = socket.getInputStream().read(buffer)) > 0; ) {
                    link.write(Arrays.copyOf(buffer, count));
                }
            } catch (IOException e) {
                // The connection was closed. That is expected at the end of the test. If it happens earlier, the test
                // fails anyway, because its reader is gone.
            }
        });
        serving.setDaemon(true);
        serving.start();
        return "rfid:rrhf:tcp:127.0.0.1:" + server.getLocalPort();
    }

    private static final class TamperingHost implements Host, FrameDecoder.Sink {
        private final FrameDecoder decoder = new RrhfCodec(true).newFrameDecoder();
        private final Socket socket;
        private final BiFunction<Integer, byte[], byte[]> change;

        TamperingHost(Socket socket, BiFunction<Integer, byte[], byte[]> change) {
            this.socket = socket;
            this.change = change;
        }

        @Override
        public void received(byte[] bytes) {
            decoder.feed(bytes, this);
            // If the last bytes of a reply look like the start of another frame, the decoder waits for the line to
            // become idle before it passes the reply on. The simulator sends whole replies, so tell the decoder that
            // the line is idle now.
            decoder.onIdle(this);
        }

        @Override
        public void onFrame(Frame reply) {
            try {
                socket.getOutputStream()
                        .write(RrhfErrors.isOk(reply) ? change.apply(reply.code(), reply.data()) : reply.raw());
            } catch (IOException e) {
                // The component has closed the connection, so the reply is no longer needed.
            }
        }

        @Override
        public void onNoise(byte[] bytes, int from, int to) {}

        @Override
        public void disconnected() {}
    }
}
