package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.TcpServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged jar in a separate process. */
@Tag("slow")
class JarIT {
    static final Path JAR = Path.of("target", "rfid.jar").toAbsolutePath();

    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    @TempDir
    Path folder;

    private Process process;

    @AfterEach
    void end() {
        if (process != null) {
            process.destroyForcibly();
        }
    }

    @Test
    void printsItsVersion() throws Exception {
        assertThat(output(rfid("--version"))).matches("rfid \\d+\\.\\d+\\.\\d+\\S*\n");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void acceptsAndWritesUtf8InAnAsciiLocale() throws Exception {
        ProcessBuilder builder = command(
                "sh",
                "-c",
                "exec \"$0\" -jar \"$1\" watch \"$(printf 'rfid:mm:sim?readerName=T\\303\\274r')\" --count 1",
                JAVA,
                JAR.toString());
        builder.environment().put("LC_ALL", "C");

        assertThat(output(builder)).contains("\"reader\":\"Tür\"");
        assertThat(log()).contains("Tür").doesNotContain("WARN", "ERROR");
    }

    @Test
    void watchLoadsNoClassOfTheGatewayOrItsLibraries() throws Exception {
        output(command(
                JAVA,
                "-Xlog:class+load:file=classes.txt",
                "-jar",
                JAR.toString(),
                "watch",
                "rfid:mm:sim",
                "--count",
                "1"));

        assertThat(Files.readAllLines(folder.resolve("classes.txt")))
                .anyMatch(line -> line.contains("WatchCommand"))
                .noneMatch(Pattern.compile(
                                "camelrfid\\.gateway|vertx|micrometer\\.|springframework|paho|apache\\.hc\\.|kafka\\.")
                        .asPredicate());
    }

    /**
     * The gateway's outputs find their JDBC drivers and the MQTT network module through files in META-INF/services.
     * This test fails if the build does not merge those files into the jar.
     */
    @Test
    void servesASiteWithEveryKindOfOutput() throws Exception {
        int closedPort;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = socket.getLocalPort();
        }
        Files.writeString(folder.resolve("site.yaml"), """
                http: {port: 0}
                readers: {dock: 'rfid:mm:sim?emit=presence'}
                outputs:
                  broker: mqtt://127.0.0.1:%d/events
                  erp: http://127.0.0.1:%1$d/events
                  stock: jdbc:postgresql://127.0.0.1:%1$d/stock
                  stream: kafka://127.0.0.1:%1$d/tags
                  local: jdbc:sqlite:stock.db
                  archive: file:events
                """.formatted(closedPort));
        process = rfid("serve", "site.yaml").start();

        CliRun.awaitUntil(() -> log().lines()
                                .filter(line -> line.matches(".*cannot deliver.*refused.*"))
                                .count()
                        == 3
                || !process.isAlive());
        process.destroy();
        process.waitFor();

        assertThat(log()).contains("Serving 1 reader").doesNotContain("ERROR", "output local", "output archive");
        assertThat(Files.readString(
                        folder.resolve("events").toFile().listFiles()[0].toPath()))
                .contains(SGTIN);
    }

    /** The routes need type converters from several jars, SQLite's native library, and the Kafka client. */
    @Test
    void runsRoutesThatUseTheBundledComponents() throws Exception {
        Files.writeString(folder.resolve("routes.yaml"), """
                - from:
                    uri: rfid:mm:sim?spoolDirectory=spool&repeatAfter=1h
                    steps:
                      - to: file:reads?fileName=${header.CamelRfidTagId}.json
                - from:
                    uri: file:reads?initialDelay=0&delay=50
                    steps:
                      - convertBodyTo: io.github.camelrfid.event.TagEvent
                      - marshal:
                          json: {}
                      - to: kamelet:log-sink
                - from:
                    uri: direct:unused
                    steps:
                      - to: kafka:tags?brokers=127.0.0.1:1&lazyStartProducer=true
                """);
        process = rfid("run", "routes.yaml").start();

        CliRun.awaitUntil(() -> log().contains("\"tagId\":\"" + SGTIN) || !process.isAlive());
        assertThat(log()).contains(SGTIN).doesNotContain("WARN", "ERROR");
    }

    @Test
    void watchesAFloodOfNewTagsInASmallHeapUntilItsPipeCloses() throws Exception {
        int count = 200_000;
        MmReader reader = new MmReader().readContinuously(true);
        try (TcpServer server = reader.serveTcp()) {
            process = rfid("watch", server.uri() + "?source=push").start();
            CliRun.awaitUntil(() -> reader.openLinks() == 1);
            CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> IntStream.range(0, count / 100)
                    .forEach(batch -> reader.push(IntStream.range(100 * batch, 100 * batch + 100)
                            .mapToObj(n -> Gen2Tag.of(CliRun.epc(n)))
                            .toArray(Gen2Tag[]::new))));
            try (BufferedReader lines = process.inputReader(UTF_8)) {
                for (int n = 0; n < count; n++) {
                    assertThat(lines.readLine()).contains(CliRun.epc(n));
                }
            }
            pushing.get();
            reader.push(Gen2Tag.of(SGTIN));

            assertThat(status()).isZero();
        }
        assertThat(log()).doesNotContain("WARN", "ERROR", "rfid:");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aSignalEndsItEvenWhileNobodyReadsItsOutput() throws Exception {
        MmReader reader = new MmReader();
        IntStream.range(0, 500).forEach(n -> reader.add(Gen2Tag.of(CliRun.epc(n))));
        try (TcpServer server = reader.serveTcp()) {
            process = rfid("watch", server.uri() + "?delay=1").start();
            CliRun.awaitUntil(() -> reader.requests(0x20).size() > 5);
            process.toHandle().destroy();

            assertThat(status()).isEqualTo(143);
        }
        assertThat(log()).doesNotContain("\tat ");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aSignalIsNotLoggedAsASerialPortOutage() throws Exception {
        MmReader reader = new MmReader();
        try (PseudoTerminal port = reader.openPty()) {
            process = rfid("watch", port.uri() + "?delay=1").start();
            CliRun.awaitUntil(() -> reader.requests(0x20).size() > 5);
            process.toHandle().destroy();

            assertThat(status()).isEqualTo(143);
        }
        assertThat(log()).contains("answers").doesNotContain("WARN", "ERROR");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void onARealTerminalItDrawsTheTableAndASignalRestoresTheScreen() throws Exception {
        assumeTrue(
                Files.isExecutable(Path.of("/usr/bin/script")), "The program script is needed to give it a terminal");
        Path screen = folder.resolve("screen");
        ProcessBuilder builder = command(
                "/usr/bin/script",
                "-qec",
                "stty cols 42 rows 6; exec '" + JAVA + "' -jar '" + JAR + "' watch rfid:mm:sim",
                "/dev/null");
        builder.environment().putAll(Map.of("TERM", "xterm", "SHELL", "/bin/sh"));
        process = builder.redirectOutput(screen.toFile()).start();
        CliRun.awaitUntil(() -> new String(Files.readAllBytes(screen), UTF_8).contains("… and 2 more"));
        process.descendants().forEach(ProcessHandle::destroy);
        status();

        assertThat(Files.readString(screen))
                .contains("\033[?1049h", SGTIN, "\033[?1049l")
                .doesNotContain("IDENTITY");
    }

    private ProcessBuilder rfid(String... args) {
        return command(Stream.concat(
                        Stream.of(JAVA, "-Xmx64m", "-XX:TieredStopAtLevel=1", "-jar", JAR.toString()), Stream.of(args))
                .toArray(String[]::new));
    }

    private ProcessBuilder command(String... words) {
        return new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectError(folder.resolve("log").toFile());
    }

    private String output(ProcessBuilder builder) throws Exception {
        process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(status()).as(log()).isZero();
        return output;
    }

    private int status() throws InterruptedException {
        assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
        return process.exitValue();
    }

    private String log() throws IOException {
        return new String(Files.readAllBytes(folder.resolve("log")), UTF_8);
    }
}
