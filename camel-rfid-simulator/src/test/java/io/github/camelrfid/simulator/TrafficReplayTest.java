package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.mmReply;
import static io.github.camelrfid.simulator.HexStringTestClient.mmRequest;
import static io.github.camelrfid.simulator.HexStringTestClient.sohFrame;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TrafficReplayTest {

    private static final String INVENTORY = "7CFFFF20000066";
    private static final String NO_TAG = "CCFFFF20010115FF";
    private static final String END_OF_ROUND = "CCFFFF200002000113";
    private static final String RECORDING = """
            # camel-rfid recording 1 mm
            0.010 > 7C FF FF 20 00 00 66
            0.030 < CC FF FF 20 01 01 15 FF
            # a heartbeat, at the café
            0.100 > 7C FF FF 50 00 00 36
            0.120 < CC FF FF 50 00 01 1A CB
            0.200 > 7C FF FF 20 00 00 66
            0.220 < CC FF FF 20 00
            0.300 < 02 00 01 13
            """;

    @TempDir
    Path folder;

    private Replay replay(byte[] content) throws IOException {
        return Replay.of(Files.write(folder.resolve("dock.txt"), content));
    }

    private Replay replay(String text) throws IOException {
        return replay(text.getBytes(UTF_8));
    }

    @Test
    void requestGetsRepliesOfFirstUnplayedMatchAndLeftoversAreReported() throws IOException {
        Replay replay = replay(RECORDING);
        try (HexStringTestClient codec = HexStringTestClient.attach(replay)) {
            assertThat(codec.exchange("7CFF")).isEmpty();
            assertThat(codec.exchange("FF20000066")).isEqualTo(NO_TAG);
            assertThat(codec.exchange(mmRequest("5200"))).isEmpty();
        }
        try (HexStringTestClient codec = HexStringTestClient.attach(replay)) {
            assertThat(codec.exchange(INVENTORY)).isEqualTo(END_OF_ROUND);
            assertThat(codec.exchange(INVENTORY)).isEmpty();
        }
        assertThat(replay.unplayedLines()).containsExactly(5, 6);
        assertThat(replay.unansweredRequests()).containsExactly(mmRequest("5200"), INVENTORY);
    }

    @Test
    void aTrialReadRecordedWithAZeroPasswordMatchesAnyPassword() throws IOException {
        Replay replay = replay("# camel-rfid recording 1 mm\n0.1 > 7CFFFF210007000000000101015B\n0.2 < " + NO_TAG);
        try (HexStringTestClient codec = HexStringTestClient.attach(replay)) {
            assertThat(codec.exchange("7CFFFF210007000000010101015A")).isEqualTo(NO_TAG);
        }
    }

    @Test
    void whatWasPushedBeforeAnyRequestIsServedOnTcp() throws IOException {
        try (TcpServer server = replay("# camel-rfid recording 1 rrhf\n0.5 < 0102\n900 < 03")
                        .serveTcp();
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(30_000);
            assertThat(server.uri()).startsWith("rfid:rrhf:tcp:");
            assertThat(socket.getInputStream().readNBytes(3)).containsExactly(1, 2, 3);
        }
    }

    @Test
    void realTimeKeepsThePauses() throws IOException {
        try (HexStringTestClient codec =
                HexStringTestClient.attach(replay(RECORDING).realTime(true))) {
            long start = System.nanoTime();
            codec.write(INVENTORY + INVENTORY);
            codec.awaitBytes(NO_TAG + END_OF_ROUND);
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(120));
        }
    }

    static Stream<Arguments> framesWithSecrets() {
        return Stream.of(
                Arguments.of(
                        "mm",
                        (UnaryOperator<String>) HexStringTestClient::mmRequest,
                        (UnaryOperator<String>) HexStringTestClient::mmReply,
                        "2100",
                        "12345678"),
                Arguments.of(
                        "rrhf",
                        (UnaryOperator<String>) HexStringTestClient::rrhfFrame,
                        (UnaryOperator<String>) HexStringTestClient::rrhfFrame,
                        "F0230000",
                        "12345678"),
                Arguments.of(
                        "soh",
                        (UnaryOperator<String>) body -> sohFrame("FF", body),
                        (UnaryOperator<String>) body -> sohFrame("FF", body),
                        "1900",
                        "3132333435363738"));
    }

    @ParameterizedTest
    @MethodSource("framesWithSecrets")
    void maskedBytesMatchAnyRequestAndBecomeZerosInValidReply(
            String protocol, UnaryOperator<String> request, UnaryOperator<String> reply, String start, String onWire)
            throws IOException {
        String stars = "*".repeat(onWire.length());
        String sent = request.apply(start + "12345678 01").replace(onWire, stars);
        String damaged = reply.apply(start + "AB").replaceFirst("....$", "7E0D");
        String answer = damaged + reply.apply(start + "12345678 01").replace(onWire, stars);
        int cut = answer.indexOf('*') + 2;
        Replay replay = replay("# camel-rfid recording 1 %s\n0 > %s\n0 < %s\n0 < %s"
                .formatted(protocol, sent, answer.substring(0, cut), answer.substring(cut)));
        try (HexStringTestClient codec = HexStringTestClient.attach(replay)) {
            assertThat(codec.exchange(request.apply(start + "CAFEF00D 02"))).isEmpty();
            assertThat(codec.exchange(request.apply(start + "CAFEF00D 01")))
                    .isEqualTo(damaged + reply.apply(start + "00000000 01"));
        }
    }

    static Stream<byte[]> encodingAndWhitespaceVariants() {
        Stream<byte[]> encodings = Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
                .map(Charset::forName)
                .flatMap(charset -> Stream.of(RECORDING.getBytes(charset), ("\uFEFF" + RECORDING).getBytes(charset)));
        Stream<String> edits = Stream.of(
                RECORDING.replace("\n", "\r\n"),
                RECORDING.replace("\n", "\r"),
                "\n" + RECORDING.replace("\n", " \n\n  "),
                RECORDING.strip(),
                RECORDING.replace(' ', '\t'),
                RECORDING.replace(' ', '\u00A0'),
                RECORDING.replace('.', ','),
                RECORDING.toLowerCase(Locale.ROOT),
                RECORDING.replace("66\n", "66 # poll\n"));
        return Stream.of(encodings, edits.map(text -> text.getBytes(UTF_8)), Stream.of(RECORDING.getBytes(ISO_8859_1)))
                .flatMap(files -> files);
    }

    @ParameterizedTest
    @MethodSource("encodingAndWhitespaceVariants")
    void encodingAndWhitespaceDoNotAffectReplay(byte[] content) throws IOException {
        try (HexStringTestClient codec = HexStringTestClient.attach(replay(content))) {
            assertThat(codec.exchange(INVENTORY + mmRequest("5000") + INVENTORY))
                    .isEqualTo(NO_TAG + mmReply("5000 1A") + END_OF_ROUND);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.4 > 7C F FF | byte 2 must be two hex digits",
                "0.4 > 7CFG | byte 2 must be",
                "0.4 < *7 | byte 1 must be",
                "0.4 > | there are no bytes",
                "0.4 = 7C | expected '<seconds> > HEX'",
                "-1 > 7C | expected",
                "'# camel-rfid recording 1 soh' | a recording of another protocol"
            })
    void errorNamesInvalidLine(String line, String cause) {
        assertThatThrownBy(() -> replay(RECORDING + "\n" + line))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("dock.txt, line 11: " + cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'' | is empty",
                "0 > 7C | line 1: a recording must begin with",
                "'# camel-rfid recording 2 mm' | reads version 1, not 2",
                "'# camel-rfid recording 1 zpl' | one of soh, mm, rrhf, llrp, not zpl"
            })
    void fileWithoutValidHeaderIsRejected(String text, String cause) {
        assertThatThrownBy(() -> replay(text)).hasMessageContaining(cause);
    }

    @Test
    void errorNamesMissingOrOversizedFile() {
        assertThatThrownBy(() -> Replay.of(folder.resolve("none.txt")))
                .hasMessageContainingAll("no recording", "none.txt");
        assertThatThrownBy(() -> replay(new byte[(16 << 20) + 1]))
                .hasMessageContaining("dock.txt is larger than 16 MiB");
    }
}
