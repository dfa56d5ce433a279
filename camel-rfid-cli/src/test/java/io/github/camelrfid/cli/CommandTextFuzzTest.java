package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.recording.RecordingHeader;
import io.github.camelrfid.simulator.Replay;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

/**
 * Damages valid texts at random, and passes them to the parsers of the {@code rfid} command. Each parser must return a
 * value or a clear error.
 */
@Tag("slow")
class CommandTextFuzzTest {
    private static final List<String> PIECES = List.of(
            "",
            "",
            "0",
            "7",
            "F",
            " ",
            "-",
            ":",
            ",",
            ".",
            "/",
            "**",
            "[",
            "]",
            "{",
            "}",
            "\"",
            "'",
            "\\",
            "\n",
            "é",
            "<",
            "#",
            "&a ",
            "*a",
            "99999999999999999999");

    private static List<String> damaged(String valid, int count) {
        Random random = new Random(valid.hashCode());
        return Stream.generate(() -> {
                    StringBuilder text = new StringBuilder(valid);
                    for (int edit = random.nextInt(3); edit >= 0; edit--) {
                        int at = random.nextInt(text.length() + 1);
                        text.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
                    }
                    return text.toString();
                })
                .limit(count)
                .toList();
    }

    private static CliRun run(String input, String... args) {
        return CliRun.runWithInput(input.getBytes(StandardCharsets.UTF_8), args);
    }

    @Test
    void aDurationIsPositiveOrRefused() {
        for (String text : damaged("12.5ms", 2000)) {
            try {
                assertThat(ArgumentParser.parseDuration(text)).isBetween(Duration.ofNanos(1), Duration.ofDays(366));
            } catch (TypeConversionException e) {
                assertThat(e).hasMessageContaining("is not a valid duration");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mm", "soh", "rrhf", "llrp"})
    void aRecordingIsLoadedOrRefusedWithItsLine(String protocol, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("recording");
        String traffic =
                "0.1 > 7C FF FF 20 ** 00 66\n0,25 < CC:FF:FF:20:00:02:**:00:14\n1 > 04 01 00 00 00 0A 00 00 00 01\n2 < 04 0B 00 00 00 0A 00 00 00 01\n";
        for (String text : damaged(traffic, 400)) {
            Files.writeString(file, "# camel-rfid recording 1 " + protocol + "\n" + text);
            try {
                assertThat(Replay.of(file).unplayedLines())
                        .allMatch(line -> line >= 2 && line <= text.lines().count() + 1);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith(file + ", line ");
            }
        }
    }

    @Test
    void theOptionsInARecordingNeverLeaveTheQuotesOfAShellCommand() {
        for (String text : damaged("# Made by rfid watch, over tcp, with ?source=push&antennas=1,2", 2000)) {
            assertThat(RecordingHeader.parse(text).options()).doesNotContain("'", " ", "\n", "\\");
        }
    }

    @Test
    void aDamagedRequestDoesNotAffectTheNextRequest() {
        List<String> requests = damaged("{\"operation\":\"none\",\"x\":[1,{\"y\":\"z\"}]}", 1000).stream()
                // Skip texts in which the damage has opened a block comment. Such a comment rightly disables the
                // requests that follow it.
                .filter(text -> !text.contains("/*"))
                .map(text -> text + "\n{\"operation\":\"none\",\"requestId\":\"intact\"}\n")
                .toList();

        CliRun run = run(String.join("", requests), "send", "rfid:mm:sim", "--file", "-");

        assertThat(run.fieldValues("error")).containsOnly("invalidRequest");
        assertThat(run.fieldValues("requestId")).filteredOn("intact"::equals).hasSameSizeAs(requests);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2026-01-05T08:00:00.250+01:00", "25.01.2026 8:00:00 PM", "5 Jan 2026 08:00:00", "1767600000.250"
            })
    void aTimeIsReplayedOrRefusedWithItsLine(String valid) {
        for (String time : damaged(valid, 40)) {
            CliRun run = run("time\tepc\n" + time + "\t" + CliRun.SGTIN + "\n", "track");
            assertThat(run.err())
                    .as(time)
                    .containsPattern(run.status() == 0 ? "arrived|no reads" : "line \\d|no reads");
        }
    }

    @Test
    void zonesAreAcceptedOrRefusedWithTheirOption() {
        for (String zones : damaged("1:dock,door/2:shelf", 60)) {
            CliRun run = run("millis,epc,antenna\n1," + CliRun.SGTIN + ",1\n", "track", "--zones=" + zones);
            assertThat(run.err()).as(zones).contains(run.status() == 0 ? "1 arrived" : "--zones");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "inf", "n/a", "#N/A", "#REF!", "NULL", "-"})
    void aMarkForAMissingValueIsNotEncodedAsASerial(String mark) {
        CliRun run = run(
                "```csv\ngtin,serial\n80614141123458," + mark + "\n80614141123458,6789\n```\n",
                "encode",
                "--prefix-length",
                "7");

        assertThat(run.fieldValues("tagId")).containsExactly(null, CliRun.SGTIN);
        assertThat(run.out()).contains("Row 3: The serial '" + mark + "' stands for a missing value");
    }
}
