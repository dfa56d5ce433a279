package io.github.camelrfid.examples.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the YAML routes in a separate process, using the packaged jars. */
class YamlIT {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);
    private static final Path ROUTES = Path.of("src/main/resources/routes.yaml");

    enum Runner {
        CAMEL_MAIN,
        RFID_RUN
    }

    private final Gen2Tag named = Gen2Tag.of("3034257BF7194E4000001A85");
    private final Gen2Tag other = Gen2Tag.of("3034257BF7194E4000001A86");
    private final MmReader reader = new MmReader();
    private final TcpServer server = reader.add(named, other).serveTcp();

    @TempDir
    Path folder;

    private Process process;

    @AfterEach
    void stop() throws InterruptedException {
        process.destroyForcibly().waitFor();
        server.close();
    }

    @ParameterizedTest
    @EnumSource
    void theRoutesReadAllTagsAndWriteTheNamedOne(Runner runner) throws IOException {
        start(runner, ROUTES);

        assertReadsAndWrites();
    }

    @ParameterizedTest
    @EnumSource
    void aFileWithAByteOrderMarkAndCrlfRuns(Runner runner) throws IOException {
        start(runner, save("\uFEFF" + Files.readString(ROUTES).replace("\n", "\r\n")));

        assertReadsAndWrites();
    }

    @ParameterizedTest
    @EnumSource
    void aSyntaxErrorIsReportedWithFileAndLine(Runner runner) throws IOException {
        start(runner, save(Files.readString(ROUTES).replace("        - log: \"Read", "\t- log: \"Read")));

        await().atMost(TIMEOUT).until(() -> !process.isAlive());
        assertThat(process.exitValue()).isNotZero();
        assertThat(log()).contains("saved.yaml").containsPattern("line 7\\b|saved.yaml:7\\b");
    }

    private void assertReadsAndWrites() throws IOException {
        String read = "\"reader\":\"dock\",\"tagType\":\"gen2\",\"tagId\":\"3034257BF7194E4000001A86\"";
        await().atMost(TIMEOUT).until(() -> !process.isAlive() || (log().contains("Wrote to") && log().contains(read)));

        assertThat(log()).contains("Wrote to 3034257BF7194E4000001A85", read);
        assertThat(named.memory(Gen2Tag.Bank.USER)).startsWith("00CAFE00");
        assertThat(other.memory(Gen2Tag.Bank.USER)).startsWith("00000000");
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    private Path save(String routes) throws IOException {
        Files.copy(ROUTES.resolveSibling("application.properties"), folder.resolve("application.properties"));
        return Files.writeString(folder.resolve("saved.yaml"), routes);
    }

    private void start(Runner runner, Path routes) throws IOException {
        Map<Boolean, List<String>> isCommandLine = Stream.of(
                        System.getProperty("java.class.path").split(File.pathSeparator))
                .collect(Collectors.partitioningBy(entry -> entry.contains("camel-rfid-cli")));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dtransport=tcp",
                "-Daddress=127.0.0.1:" + server.port()));
        if (runner == Runner.RFID_RUN) {
            command.addAll(List.of("-jar", isCommandLine.get(true).get(0), "run", routes.toString()));
        } else {
            if (!routes.equals(ROUTES)) {
                command.add("-Dcamel.main.routesIncludePattern=file:" + routes);
            }
            command.addAll(List.of(
                    "-cp", String.join(File.pathSeparator, isCommandLine.get(false)), "org.apache.camel.main.Main"));
        }
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }
}
