package io.github.camelrfid.examples.karaf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.simulator.Dialer;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts the Karaf installation in {@code target/karaf} and controls it through its console. */
@EnabledOnOs({OS.LINUX, OS.MAC})
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KarafIT {
    private static final String EXAMPLE = "io.github.camelrfid.examples.karaf";
    private static final String COMPONENT = "io.github.camelrfid";
    private static final Path CONSOLE = Path.of("target/console.log");
    private static final Gen2Tag TAG = Gen2Tag.of("3034257BF7194E4000001A85");
    private static final MmReader READER = new MmReader();

    private static TcpServer server;
    private static Process karaf;
    private static Path log;
    private static int port;
    private static int commands;

    @BeforeAll
    static void start() throws IOException {
        Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
        READER.add(TAG);
        server = READER.serveTcp();
        try (ServerSocket free = listen(0)) {
            port = free.getLocalPort();
        }
        Path data = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "data");
        Files.createDirectory(data.resolve("tmp"));
        log = Files.createFile(Files.createDirectory(data.resolve("log")).resolve("karaf.log"));
        ProcessBuilder script = new ProcessBuilder("target/karaf/bin/karaf");
        script.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "KARAF_DATA",
                        data.toString(),
                        "KARAF_EXEC",
                        "exec",
                        "EXTRA_JAVA_OPTS",
                        "-XX:TieredStopAtLevel=1 -Dreader=" + server.uri() + " -Dport=" + port));
        karaf = script.redirectErrorStream(true)
                .redirectOutput(CONSOLE.toFile())
                .start();
        await().until(() -> log().contains("Wrote to") || log().contains("| ERROR |") || !karaf.isAlive());
        assertThat(log()).contains("Wrote to").doesNotContain("| ERROR |");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        karaf.descendants().forEach(ProcessHandle::destroyForcibly);
        karaf.destroyForcibly().waitFor();
        server.close();
    }

    @Test
    void aRouteReadsAndWrites() throws IOException {
        assertThat(log()).contains("\"uri\":\"urn:epc:id:sgtin:0614141.812345.6789\"");
        assertThat(TAG.memory(Gen2Tag.Bank.USER)).startsWith("CAFE");
        assertThat(log.resolveSibling("../spool")).isNotEmptyDirectory();
    }

    @Test
    void aReaderConnectsToTheHost() {
        MmReader incoming = new MmReader();
        incoming.add(Gen2Tag.of("ABCD0001"));
        try (Dialer dialer = incoming.dial(port)) {
            await().untilAsserted(() -> assertThat(log()).containsPattern("An incoming reader read .*ABCD0001"));
        }
    }

    @Test
    void theComponentExportsItsApiAndNothingElse() throws IOException {
        assertThat(runCommand("package:exports --no-format"))
                .contains("io.github.camelrfid.component", "io.github.camelrfid.event", "io.github.camelrfid.gs1")
                .doesNotContainPattern("camelrfid\\S*internal");
    }

    @ParameterizedTest
    @ValueSource(strings = {EXAMPLE, COMPONENT})
    void stoppingABundleFreesThreadsLinkAndPortUntilItStartsAgain(String bundle) throws IOException {
        await().until(() -> READER.openLinks() == 1);
        assertThat(threads()).anyMatch(name -> name.contains("Rfid"));
        assertThat(portIsFree()).isFalse();

        runCommand("bundle:stop " + bundle);
        await().untilAsserted(() -> assertThat(threads()).noneMatch(name -> name.matches(".*(Rfid|Camel).*")));
        await().until(() -> READER.openLinks() == 0);
        assertThat(portIsFree()).isTrue();

        awaitAfter("bundle:start " + bundle, "Wrote to");
    }

    /**
     * This test runs last, because the USB feature installs JNA, which restarts the Karaf console that all tests use.
     * The USB device FFFF:FFFF does not exist.
     */
    @Test
    @Order(Integer.MAX_VALUE)
    void theSimulatorAndUsbComeWithTheirFeatures() throws IOException {
        awaitAfter(restartOn("rfid:soh:sim"), "\"reader\":\"soh-sim\"");
        awaitAfter(restartOn("rfid:mm:usb:FFFF:FFFF"), "needs the artifact org.hid4java:hid4java");

        assertThat(awaitAfter("feature:install camel-rfid-usb", "(usb:FFFF:FFFF) is unavailable"))
                .doesNotContain("NoClassDefFoundError");
    }

    private static String restartOn(String reader) {
        return "system:property reader " + reader + "; bundle:restart " + EXAMPLE;
    }

    /** Runs a console command, waits until the log contains the text, and returns the new part of the log. */
    private static String awaitAfter(String command, String text) throws IOException {
        int before = log().length();
        enter(command);
        await().untilAsserted(() -> assertThat(log().substring(before)).contains(text));
        return log().substring(before);
    }

    /**
     * Runs a console command and returns its output. To detect the end of the output, the method then makes the shell
     * print a marker such as "done1001". The marker is typed as a sum, {@code done%(1+1000)}. Otherwise the console's
     * echo of the typed line would be mistaken for the marker.
     */
    private static String runCommand(String command) throws IOException {
        int before = Files.readString(CONSOLE).length();
        int mark = ++commands;
        enter(command + "\necho done%(" + mark + "+1000)");
        await().until(() -> Files.readString(CONSOLE).contains("done" + (mark + 1000)));
        String printed = Files.readString(CONSOLE).substring(before);
        assertThat(printed).doesNotContain("Error executing command", "Command not found");
        return printed;
    }

    private static void enter(String line) throws IOException {
        karaf.getOutputStream().write((line + "\n").getBytes(UTF_8));
        karaf.getOutputStream().flush();
    }

    private static List<String> threads() throws IOException {
        return runCommand("shell:threads --list --no-format").lines().toList();
    }

    private static boolean portIsFree() throws IOException {
        try (ServerSocket socket = listen(port)) {
            return true;
        } catch (BindException e) {
            return false;
        }
    }

    private static ServerSocket listen(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    }

    private static String log() throws IOException {
        return Files.readString(log);
    }
}
