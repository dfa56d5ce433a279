package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs each operation's examples through a proxy that corrupts the content of replies and recomputes their checksums.
 * Every operation must return a result or throw a documented exception.
 */
@Tag("slow")
class ReplyFuzzTest {
    private static final int PASSES = Integer.getInteger("runs", 25);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @EnumSource(names = {"soh", "mm", "llrp"})
    void corruptedRepliesCauseOnlyDocumentedExceptions(RfidProtocol protocol) throws IOException {
        UhfProtocolFixture.shortenInventories(fixture);
        SimulatedReader reader = Simulator.reader(protocol.name(), "default");
        // Run fewer passes for LLRP, because its operations exchange many messages and its inventories take real time.
        int passes = protocol == RfidProtocol.llrp ? Math.max(1, PASSES / 8) : PASSES;
        ServerSocket gateway = fixture.closeAfterTest(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        new Thread(() -> serve(gateway, reader)).start();
        OperationClient client = OperationClient.allowingAll(
                fixture, "rfid:" + protocol + ":tcp:127.0.0.1:" + gateway.getLocalPort() + "?timeout=100ms");
        Set<String> outcomes = new TreeSet<>();

        for (int pass = 0; pass < passes; pass++) {
            reader.clear();
            Stream.of(SGTIN, "3034257BF7194E4000001A86", "3174257BF4499602D2000000", "E28068940000502458951234")
                    .forEach(epc -> reader.add(Gen2Tag.of(epc).killPassword("87654321")));
            for (OperationInfo operation : protocol.operations()) {
                // Restarting a reader is slow, so restart and resetConfig run only in the first pass of the fuzz loop.
                boolean slow =
                        operation.name().equals("restart") || operation.name().equals("resetConfig");
                for (Map<String, Object> example :
                        slow && pass > 0 ? List.<Map<String, Object>>of() : operation.examples()) {
                    try {
                        Map<String, Object> result = client.send(operation.name(), example);
                        assertThat(Json.readObject(result.toString()).keySet()).isSubsetOf(operation.results());
                        outcomes.add("success");
                    } catch (RfidException e) {
                        outcomes.add(e.error());
                    }
                }
            }
        }

        assertThat(outcomes).contains("success", "readerUnavailable");
        if (protocol != RfidProtocol.llrp) {
            assertThat(outcomes).contains("refused", "verificationFailed");
        }
    }

    private static void serve(ServerSocket gateway, SimulatedReader reader) {
        SplittableRandom random = new SplittableRandom(1);
        while (!gateway.isClosed()) {
            try (Socket socket = gateway.accept();
                    Attachment link = reader.attach(new ReplyCorrupter(socket, reader.protocol(), random))) {
                socket.setTcpNoDelay(true);
                byte[] buffer = new byte[8192];
                for (int count; (count = socket.getInputStream().read(buffer)) > 0; ) {
                    link.write(Arrays.copyOf(buffer, count));
                }
            } catch (IOException ended) {
                // The proxy's connection was closed, either because the component is reconnecting or because the test
                // has ended.
            }
        }
    }

    private record ReplyCorrupter(Socket socket, String protocol, SplittableRandom random) implements Host {
        @Override
        public void received(byte[] frames) {
            try {
                for (int at = 0; at < frames.length; ) {
                    int end = switch (protocol) {
                        case "mm" -> at + 7 + (frames[at + 5] & 0xFF);
                        case "llrp" -> at + ByteBuffer.wrap(frames).getInt(at + 2);
                        default -> new String(frames, ISO_8859_1).indexOf('\r', at) + 1;
                    };
                    socket.getOutputStream().write(sometimesCorrupt(Arrays.copyOfRange(frames, at, end)));
                    at = end;
                }
            } catch (IOException e) {
                disconnected();
            }
        }

        private byte[] sometimesCorrupt(byte[] frame) {
            return switch (protocol) {
                case "mm" -> random.nextInt(5) > 0 ? frame : corruptMm(frame);
                case "llrp" -> random.nextInt(20) > 0 ? frame : corruptLlrp(frame);
                default -> random.nextInt(5) > 0 ? frame : corruptSoh(frame);
            };
        }

        private byte[] corruptLlrp(byte[] frame) {
            byte[] body = corrupt(Arrays.copyOfRange(frame, 10, frame.length));
            return ByteBuffer.allocate(10 + body.length)
                    .put(frame, 0, 10)
                    .put(body)
                    .putInt(2, 10 + body.length)
                    .array();
        }

        private byte[] corruptMm(byte[] frame) {
            byte[] data = corrupt(Arrays.copyOfRange(frame, 6, frame.length - 1));
            ByteBuffer corrupted = ByteBuffer.allocate(7 + data.length)
                    .put(frame, 0, 4)
                    .put(random.nextInt(6) == 0 ? (byte) random.nextInt(3) : frame[4])
                    .put((byte) data.length)
                    .put(data);
            int sum =
                    IntStream.range(0, corrupted.position()).map(corrupted::get).sum();
            return corrupted.put((byte) -sum).array();
        }

        private byte[] corruptSoh(byte[] frame) {
            String text = new String(frame, ISO_8859_1);
            byte[] data = corrupt(HexFormat.of().parseHex(text, 12, text.length() - 3));
            String status = random.nextInt(6) == 0 ? "0" + random.nextInt(5) : text.substring(10, 12);
            int length = data.length + 2;
            String body =
                    text.substring(0, 4) + "%02X%02X".formatted(length & 0xFF, length >> 8) + text.substring(8, 10)
                            + status + HexFormat.of().withUpperCase().formatHex(data) + "\3";
            int xor = body.chars().reduce(0, (a, b) -> a ^ b);
            return (body + (char) (xor == 1 || xor == 4 || xor == 13 ? xor + 1 : xor) + "\r").getBytes(ISO_8859_1);
        }

        private byte[] corrupt(byte[] data) {
            int length = random.nextBoolean() ? data.length : random.nextInt(data.length + 8);
            byte[] corrupted = Arrays.copyOf(data, Math.min(length, 255));
            if (random.nextInt(3) == 0) {
                random.nextBytes(corrupted);
            } else if (corrupted.length > 0) {
                corrupted[random.nextInt(corrupted.length)] = (byte) random.nextInt(256);
            }
            return corrupted;
        }

        @Override
        public void disconnected() {
            try {
                socket.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
