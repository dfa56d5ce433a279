package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.Rig.CARD;
import static io.github.camelrfid.testing.Rig.LABEL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadReaderTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void underFaultsAWriteIsTrueOrFailsAndNeverGoesTwiceOrAstray(long seed) {
        Bench bench = new Bench();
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
        faults.forEach(fault -> bench.reader.inject(fault.randomly(0.004, random.nextLong())));
        Desk desk = Desk.open(rig, rig.tcp(bench.reader) + "?timeout=150ms");
        Set<Class<?>> failures = new HashSet<>();
        int successes = 0;

        for (int round = 0; round < 60; round++) {
            int kind = round % 3;
            int blocks = 1 + random.nextInt(List.of(30, 3, 6).get(kind));
            byte[] bytes = new byte[blocks * List.of(4, 16, 4).get(kind)];
            random.nextBytes(bytes);
            String data = Hex.format(bytes);
            SimulatedTag tag = List.of(bench.label, bench.card, bench.ntag).get(kind);
            bench.reader.remove(tag);
            bench.reader.add(tag);
            try {
                desk.ask("write", "{'tagId':'%s','offset':4,'data':'%s'}", tag.id(), data);
                assertThat(
                                kind == 0
                                        ? bench.label.memory(4, blocks)
                                        : kind == 1 ? bench.card.memory(4, blocks) : bench.ntag.memory(4, blocks))
                        .isEqualTo(data);
                assertThat(desk.ask("read", "{'tagId':'%s','offset':4,'count':%d}", tag.id(), blocks))
                        .containsEntry("data", data);
                successes++;
            } catch (RfidException e) {
                failures.add(e.getClass());
            }
        }

        bench.assertBystandersUntouched();
        assertThat(bench.reader.changes()).map(request -> request.data()).doesNotHaveDuplicates();
        assertThat(successes).isPositive();
        assertThat(failures).isNotEmpty().doesNotContain(InvalidRequestException.class);
    }

    @Test
    void repliesOfAnyLengthAndContentGiveAResultOrOneOfOurFailures() throws IOException {
        RrhfReader reader = new RrhfReader();
        Random random = new Random(4);
        Desk desk = Desk.open(rig, tampering(reader, (code, data) -> {
            if (random.nextInt(4) != 0) {
                return frame(code, data);
            }
            byte[] odd = new byte[random.nextBoolean() ? data.length : random.nextInt(random.nextBoolean() ? 12 : 251)];
            random.nextBytes(odd);
            // A reply to 2102 of this length stands for a longer one, and would only cost a timeout.
            return frame(code, code == 0x2102 && odd.length == 15 ? data : odd);
        }));
        Set<String> outcomes = new HashSet<>();

        for (OperationInfo operation : RfidProtocol.rrhf.operations()) {
            // These have no reply to decode, and take their time.
            for (int run = 0; run < 12 && !Set.of("restart", "resetConfig").contains(operation.name()); run++) {
                CommandTableTest.restock(reader);
                Map<String, Object> example =
                        operation.examples().get(run % operation.examples().size());
                try {
                    desk.send(operation.name(), example);
                    outcomes.add("result");
                } catch (RfidException e) {
                    outcomes.add(e.getClass().getSimpleName());
                }
            }
        }

        assertThat(outcomes).contains("result", "ReaderUnavailableException", "VerificationFailedException");
    }

    @Test
    void aMifareReadWithTheManualsShortLengthIsTaken() throws IOException {
        Bench bench = new Bench();
        bench.card.memory(4, Bench.bytes(16));
        Desk desk = Desk.open(
                rig,
                tampering(bench.reader, (code, data) -> frame(code, data, code == 0x2102 ? 0x14 : 5 + data.length)));

        assertThat(desk.ask("read", "{'tagId':'%s','offset':4,'count':1}", CARD))
                .containsEntry("data", Bench.bytes(16));
    }

    @Test
    void aRepeatedReplyIsNeverTakenForTheNextBlocks() throws IOException {
        Bench bench = new Bench();
        bench.label.memory(0, Bench.bytes(4 * 42));
        ByteArrayOutputStream owed = new ByteArrayOutputStream();
        Desk desk = Desk.open(rig, tampering(bench.reader, (code, data) -> {
            owed.writeBytes(frame(code, data));
            byte[] both = owed.toByteArray();
            owed.reset();
            owed.writeBytes(code == 0x1009 ? frame(code, data) : new byte[0]);
            return both;
        }));

        assertThat(desk.ask("read", "{'tagId':'%s','count':42}", LABEL)).containsEntry("data", Bench.bytes(4 * 42));
    }

    @Test
    void aLabelsOwnErrorFlagIsARefusalAndNeverData() throws IOException {
        Desk desk = Desk.open(
                rig,
                tampering(
                        new Bench().reader,
                        (code, data) -> frame(code, code == 0x1006 ? Hex.parse("0110000000") : data)));

        assertThatThrownBy(() -> desk.ask("read", "{'tagId':'%s','count':1}", LABEL))
                .isInstanceOf(RefusedException.class);
    }

    @Test
    void aReaderThatRepeatsAPageOfUidsGivesEachOnceAndAnIncompleteRound() throws IOException {
        RrhfReader reader = new RrhfReader();
        CommandTableTest.restock(reader);
        Desk desk = Desk.open(
                rig,
                tampering(
                        reader, (code, data) -> frame(code, code == 0xF002 ? Hex.parse("02 78563412500104E0") : data)));

        Map<String, Object> result = desk.ask("inventoryLabels");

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
    void paddingInAListOfTagsIsNoTag(String code, String operation, String body, String tagId) throws IOException {
        Desk desk = Desk.open(
                rig,
                tampering(
                        new Bench().reader,
                        (sent, data) -> frame(sent, sent == Integer.parseInt(code, 16) ? Hex.parse(body) : data)));

        assertThat((List<?>) desk.ask(operation).get("tags"))
                .extracting("tagId")
                .isEqualTo(Stream.ofNullable(tagId).toList());
    }

    @Test
    void anotherLabelsSystemInformationVerifiesNothing() throws IOException {
        Bench bench = new Bench();
        bench.reader.inject(Fault.forgetWrite());
        Desk desk = Desk.open(
                rig,
                tampering(
                        bench.reader,
                        (code, data) -> frame(
                                code, code == 0x100E ? Hex.parse("00 0F D4C3B2A1500104E0 00 07 4F03 01") : data)));

        assertThat(desk.ask("writeAfi", "{'tagId':'%s','afi':'07'}", LABEL)).containsEntry("verified", false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            write           | 'offset':4,'data':'01020304'
            permalock       | 'offset':4
            writeOneWayPage | 'page':3,'data':'01020304'
            """)
    void anUltralightIsNotChangedWhileAnotherAnswersInItsPlace(String operation, String arguments) throws IOException {
        Bench bench = new Bench();
        byte[] neighbours = Hex.parse(bench.otherNtag.memory(0, 4));
        Desk desk = Desk.open(
                rig, tampering(bench.reader, (code, data) -> frame(code, code == 0x2201 ? neighbours : data)));

        assertThatThrownBy(() -> desk.ask(operation, "{'tagId':'%s',%s}", Bench.NTAG, arguments))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("the card " + bench.otherNtag.id() + " answers in its place");
        assertThat(bench.reader.changes()).isEmpty();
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
        return frame.putShort((short) RrhfWire.crc(frame.array(), 0, frame.position()))
                .array();
    }

    /** Serves the reader to one connection, with each success's code and data made into the frame that goes instead. */
    private String tampering(RrhfReader reader, BiFunction<Integer, byte[], byte[]> change) throws IOException {
        ServerSocket server = rig.own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        Thread serving = new Thread(() -> {
            try (Socket socket = server.accept();
                    Attachment link = reader.attach(new Tamperer(socket, change))) {
                socket.setTcpNoDelay(true);
                byte[] buffer = new byte[512];
                for (int count; (count = socket.getInputStream().read(buffer)) > 0; ) {
                    link.write(Arrays.copyOf(buffer, count));
                }
            } catch (IOException e) {
                // The test is over, or will fail for want of a reader.
            }
        });
        serving.setDaemon(true);
        serving.start();
        return "rfid:rrhf:tcp:127.0.0.1:" + server.getLocalPort();
    }

    private static final class Tamperer implements Host, FrameDecoder.Sink {
        private final FrameDecoder decoder = new RrhfFramer(true);
        private final Socket socket;
        private final BiFunction<Integer, byte[], byte[]> change;

        Tamperer(Socket socket, BiFunction<Integer, byte[], byte[]> change) {
            this.socket = socket;
            this.change = change;
        }

        @Override
        public void received(byte[] bytes) {
            decoder.feed(bytes, this);
            // The simulator sends whole replies. A reply that ends like the start of a frame is held until the line is
            // idle.
            decoder.onIdle(this);
        }

        @Override
        public void onFrame(Frame reply) {
            try {
                socket.getOutputStream()
                        .write(RrhfErrors.isOk(reply) ? change.apply(reply.code(), reply.data()) : reply.raw());
            } catch (IOException e) {
                // The host has closed its end.
            }
        }

        @Override
        public void onNoise(byte[] bytes, int from, int to) {}

        @Override
        public void disconnected() {}
    }
}
