package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Tests the launcher script {@code rfid} in a temporary checkout. A fake {@code mvn} copies the jar of this build. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    private record ProcessResult(int status, String out, String err) {}

    @TempDir
    Path folder;

    private Path checkout;
    private Path source;
    private Path bin;
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = folder.resolve("a checkout");
        source = Files.writeString(
                Files.createDirectories(checkout.resolve("camel-rfid-cli/src/main"))
                        .resolve("A.java"),
                "1");
        Files.writeString(checkout.resolve("camel-rfid-cli/pom.xml"), "");
        Files.copy(Path.of("..", "rfid"), checkout.resolve("rfid"), StandardCopyOption.COPY_ATTRIBUTES);
        bin = Files.createDirectory(folder.resolve("bin"));
        Files.createSymbolicLink(bin.resolve("rfid"), Path.of("../a checkout/rfid"));
        // Build a PATH that has neither Maven nor Java.
        for (String tool :
                "cat cksum cp dirname find flock locale mkdir mktemp mv readlink rm sed sort".split(" ", -1)) {
            writeScript(tool, "PATH='" + System.getenv("PATH") + "' exec " + tool + " \"$@\"");
        }
        environment.putAll(Map.of(
                "PATH",
                bin.toString(),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS",
                "-Xmx64m -XX:+UseG1GC"));
    }

    @Test
    void buildsOnceForEachStateOfTheSourcesAndKeepsItsStreamsClean() throws Exception {
        writeScript("mvn", """
                echo built >> builds; echo chatter; cat
                for word; do case $word in -Dlauncher.directory=*) out=${word#*=}/camel-rfid-cli ;; esac; done
                mkdir -p "$out"; cp '%s' "$out/rfid.jar"
                """.formatted(JarIT.JAR));

        for (Process process : List.of(start("decode", "--file", "-"), start("decode", "--file", "-"))) {
            assertThat(end(process).out())
                    .startsWith("{\"scheme\":\"sgtin-96\"")
                    .hasLineCount(1);
        }
        assertThat(checkout.resolve("builds")).content().hasLineCount(1);
        assertThat(end(start("decode", "00")))
                .extracting(ProcessResult::status, ProcessResult::err)
                .containsExactly(1, "");

        Files.writeString(source, "2");
        assertThat(end(start("--version")).err()).startsWith("rfid: Building");
        assertThat(checkout.resolve("builds")).content().hasLineCount(2);
        assertThat(checkout.resolve("target/launcher").toFile().list())
                .filteredOn(name -> name.endsWith(".jar") || name.startsWith("build"))
                .hasSize(1);
    }

    @Test
    void aFailedBuildShowsMavensOutputOnStandardError() throws Exception {
        writeScript("mvn", "echo COMPILATION ERROR; exit 1");
        ProcessResult result = end(start("--version"));

        assertThat(result).extracting(ProcessResult::status, ProcessResult::out).containsExactly(1, "");
        assertThat(result.err()).contains("COMPILATION ERROR", "The build failed");
    }

    @Test
    void reportsAMissingMavenOrJdk() throws Exception {
        assertThat(end(start("--version")).err()).contains("needs Maven");
        environment.remove("JAVA_HOME");
        assertThat(end(start("--version")).err()).contains("Install a JDK 17");
    }

    private void writeScript(String name, String script) throws IOException {
        assertThat(Files.writeString(bin.resolve(name), "#!/bin/sh\n" + script)
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    private Process start(String... args) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.concat(Stream.of(bin.resolve("rfid").toString()), Stream.of(args))
                        .toList());
        builder.environment().clear();
        builder.environment().putAll(environment);
        return builder.directory(folder.toFile())
                .redirectInput(Files.writeString(Files.createTempFile(folder, "input", ""), SGTIN)
                        .toFile())
                .start();
    }

    private static ProcessResult end(Process process) throws Exception {
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new ProcessResult(process.waitFor(), out, err);
    }
}
