package io.github.camelrfid.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Unpacks the tar archive and the Debian package outside the checkout, and tests their content. Nothing is installed on
 * the machine.
 */
@EnabledOnOs(OS.LINUX)
class PackagesIT {
    private static final String ARCHIVE = System.getProperty("archive.file");
    private static final String DEB = System.getProperty("deb.file");

    @TempDir
    static Path folder;

    private static Path unpacked;

    @BeforeAll
    static void unpack() throws Exception {
        unpacked = Files.createDirectory(folder.resolve("a folder with spaces"));
        run("tar", "-xzf", ARCHIVE, "-C", unpacked.toString(), "--strip-components=1");
        Files.createSymbolicLink(folder.resolve("rfid"), unpacked.resolve("bin/rfid"));
    }

    @Test
    void theUnpackedArchiveServesTheDemo() throws Exception {
        Path log = folder.resolve("demo.log");
        Process demo = start(log, "./rfid", "serve", "--demo", "--port", "0");
        try {
            String url = await().atMost(Duration.ofMinutes(1))
                    .until(
                            () -> Pattern.compile("http://127\\.0\\.0\\.1:\\d+/")
                                    .matcher(Files.readString(log))
                                    .results()
                                    .findFirst(),
                            Optional::isPresent)
                    .orElseThrow()
                    .group();

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(get(url + "api/tags")).contains("\"elementString\"", "\"rssiDbm\""));
            assertThat(get(url)).contains("<html");
            assertThat(get(url + "assets/uplot.js")).contains("uPlot");
            assertThat(get(url + "metrics")).contains("camel_rfid_reads_total");

            demo.destroy();
            assertThat(demo.waitFor())
                    .as("The status that the unit counts as a clean stop")
                    .isIn(0, 143);
        } finally {
            demo.destroyForcibly();
        }
    }

    @Test
    void theSampleSiteIsValidWithAllOfItsExamples() throws Exception {
        String sample = Files.readString(unpacked.resolve("share/rfid/site.yaml"));
        Path password = Files.writeString(folder.resolve("http-password"), "a password\n");
        Files.writeString(
                folder.resolve("site.yaml"),
                sample.replaceAll("(?m)^  # ([a-z0-9-]+: )", "  $1")
                        .replace("/etc/rfid/http-password", password.toString())
                        .replace("/var/lib/rfid", folder.resolve("data").toString()));

        assertThat(run("./rfid", "serve", "site.yaml", "--check")).contains("3 readers", "5 outputs");
    }

    @Test
    void bashCompletesCommandsAndFlags() throws Exception {
        String complete = "source \"$0\"; COMP_WORDS=($1); COMP_LINE=$1; COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                + " _complete_rfid; echo \"${COMPREPLY[*]}\"";
        String script =
                unpacked.resolve("share/bash-completion/completions/rfid").toString();

        assertThat(run("bash", "-c", complete, script, "rfid ser")).endsWith("serve\n");
        assertThat(run("bash", "-c", complete, script, "rfid serve --ch")).endsWith("--check\n");
    }

    @Test
    void theUdevRuleIsTheOneInTheManual() throws IOException {
        assertThat(Files.readAllLines(unpacked.resolve("lib/udev/rules.d/70-rfid.rules")))
                .filteredOn(line -> !line.startsWith("#"))
                .hasSize(2)
                .isSubsetOf(Files.readAllLines(unpacked.resolve("share/doc/rfid/manual/how-to/usb.md")));
    }

    @Test
    void theDebianPackageHasTheArchivesFilesBelowUsr() throws Exception {
        assumeInstalled("dpkg-deb");
        run("dpkg-deb", "--raw-extract", DEB, "deb");

        assertThat(run("diff", "-r", "deb/usr", unpacked.toString())).isEmpty();
        assertThat(run("dpkg-deb", "--field", DEB))
                .contains("Package: rfid", "java17-runtime-headless")
                .doesNotContain("[[");
        assertThat(folder.resolve("deb/usr/bin/rfid")).isExecutable();
        for (String script : List.of("postinst", "prerm", "postrm")) {
            assertThat(folder.resolve("deb/DEBIAN").resolve(script)).isExecutable();
            run("sh", "-n", "deb/DEBIAN/" + script);
        }
    }

    @Test
    void noEntryDependsOnTheTimeTheUserOrTheUmaskOfTheBuild() throws Exception {
        assumeInstalled("dpkg-deb");
        String time = System.getProperty("build.timestamp").replace('T', ' ').substring(0, 16);
        String entries = run("tar", "-tvzf", ARCHIVE) + run("dpkg-deb", "--contents", DEB);

        assertThat(entries.lines())
                .hasSizeGreaterThan(20)
                .allMatch(line -> line.matches("(.rwxr-xr-x|-rw-r--r--) root/root +\\d+ " + time + " .*"));
    }

    @Test
    void theUnitIsValidAndHardenedAndCanOpenReaders() throws Exception {
        assumeInstalled("systemd-analyze");
        String unit = Files.readString(unpacked.resolve("lib/systemd/system/rfid.service"));
        Files.writeString(
                folder.resolve("rfid.service"), unit.replace("ExecStart=rfid", "ExecStart=" + folder.resolve("rfid")));

        assertThat(run("systemd-analyze", "verify", "./rfid.service")).doesNotContain("rfid.service");
        // systemd-analyze gives the service an exposure score from 0 to 10, where lower is safer. A service without any
        // restrictions scores 9.6. With --threshold=20, the command fails if the score is above 2.0.
        run("systemd-analyze", "security", "--offline=true", "--threshold=20", "./rfid.service");
        assertThat(unit.lines())
                .contains(
                        "SupplementaryGroups=dialout plugdev", "DeviceAllow=char-tty* rw", "DeviceAllow=char-hidraw rw")
                .noneMatch(
                        line -> line.matches("(PrivateDevices|PrivateNetwork|PrivateUsers|MemoryDenyWriteExecute)=.*"));
    }

    private static void assumeInstalled(String program) {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin", program)), program + " is not installed");
    }

    private static String get(String url) throws IOException {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** Runs a command that must succeed, and returns its output. */
    private static String run(String... command) throws Exception {
        Path log = Files.createTempFile(folder, "output", ".txt");
        Process process = start(log, command);
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue()).as(Files.readString(log)).isZero();
            return Files.readString(log);
        } finally {
            process.destroyForcibly();
        }
    }

    private static Process start(Path log, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "JAVA_OPTS",
                        "-XX:TieredStopAtLevel=1",
                        "TZ",
                        "UTC"));
        return builder.start();
    }
}
