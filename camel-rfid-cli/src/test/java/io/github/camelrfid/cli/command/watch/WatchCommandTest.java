package io.github.camelrfid.cli.command.watch;

import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchCommandTest {
    private static final List<String> IDS =
            IntStream.range(0, 250).mapToObj(CliRun::epc).toList();

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @Test
    void printsExactlyCountEventsWithoutWarnings() {
        CliRun run = CliRun.run("watch", "rfid:mm:sim", "--count", "6");

        assertThat(run.status()).isZero();
        assertThat(run.fieldValues("type")).hasSize(6).containsOnly("read");
        assertThat(run.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void readingNoTagsIsNotAFailure() {
        MmReader reader = Simulator.mm("default").clear();
        CliRun run = CliRun.start("watch", "rfid:mm:sim?delay=1");
        try (run) {
            CliRun.awaitUntil(() -> reader.requests(0x20).size() > 3);
        }

        assertThat(run.status()).isZero();
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void endsAfterItsSeconds() {
        assertThat(CliRun.run("watch", "rfid:rrhf:sim", "--seconds", "0.2").status())
                .isZero();
    }

    @Test
    void aReaderThatNeverAnswersIsAFailure() {
        Simulator.mm("default").silent(true);
        CliRun run = CliRun.start("watch", "rfid:mm:sim?timeout=50ms");
        try (run) {
            CliRun.awaitUntil(() -> run.err().contains("unavailable"));
        }

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("never answered");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void stoppingBeforeTheFirstReplyIsReported() {
        Simulator.mm("default").silent(true);

        assertThat(CliRun.run("watch", "rfid:mm:sim?timeout=1m", "--seconds", "50ms")
                        .err())
                .contains("No reader had answered yet");
    }

    @Test
    void linkEventsArePrintedIfTheUriEnablesThem() {
        assertThat(CliRun.run("watch", "rfid:mm:sim?linkEvents=true", "--count", "2")
                        .fieldValues("type"))
                .containsExactly("linkUp", "read");
    }

    @Test
    void writesEpcisAndCloudEvents() {
        CliRun epcis =
                CliRun.run("watch", "rfid:mm:sim", "--count", "1", "--format", "EPCIS", "--biz-step", "receiving");
        CliRun cloud = CliRun.run("watch", "rfid:mm:sim", "--count", "1", "--format", "cloudevents");

        assertThat(epcis.fieldValues("type")).containsExactly("EPCISDocument");
        assertThat(epcis.out()).contains("urn:epc:id:sgtin:0614141.812345.6789", "\"bizStep\":\"receiving\"");
        assertThat(cloud.jsonLines().get(0)).containsEntry("specversion", "1.0").containsEntry("subject", SGTIN);
    }

    @Test
    void eventsPastTheCountStayInTheDatabase() {
        SohReader reader = readerWithStoredTags();

        assertThat(CliRun.run("watch", "rfid:soh:sim?source=database", "--count", "103")
                        .fieldValues("tagId"))
                .isEqualTo(IDS.subList(0, 103));
        assertThat(reader.database()).isEqualTo(IDS.subList(103, 250));
    }

    @Test
    void eventsAfterAClosedPipeStayInTheDatabase() {
        SohReader reader = readerWithStoredTags();
        CliRun run = CliRun.runUntilClosed(7, "Broken pipe", new byte[0], "watch", "rfid:soh:sim?source=database");

        assertThat(run.status()).isZero();
        assertThat(run.fieldValues("tagId")).isEqualTo(IDS.subList(0, 7));
        assertThat(reader.database()).isEqualTo(IDS.subList(7, 250));
        assertThat(run.err()).doesNotContain("WARN", "ERROR", "rfid:");
    }

    @Test
    void aFullDiskIsAFailure() {
        CliRun run = CliRun.runUntilClosed(1, "No space left on device", new byte[0], "watch", "rfid:mm:sim");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("No space left on device");
    }

    @Test
    void eventsPastTheCountStayInTheSpool(@TempDir Path spool) {
        MmReader reader = Simulator.mm("default")
                .clear()
                .add(IDS.stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new));
        String uri = "rfid:mm:sim?repeatAfter=1h&spoolDirectory=" + spool;
        CliRun first = CliRun.run("watch", uri, "--count", "5");
        reader.clear();
        CliRun rest = CliRun.run("watch", uri, "--count", "245");

        assertThat(first.fieldValues("tagId")).isEqualTo(IDS.subList(0, 5));
        assertThat(rest.fieldValues("tagId")).isEqualTo(IDS.subList(5, 250));
        assertThat(first.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void controlCharactersInAReaderNameAreEscaped() {
        String name = "Tür\033]0;x\007\u009B2J\u202E";
        String uri = "rfid:mm:sim?readerName=" + URLEncoder.encode(name, UTF_8);
        CliRun json = CliRun.run("watch", uri, "--count", "1");
        CliRun table = CliRun.run("watch", uri, "--count", "1", "--format", "table");

        assertThat(json.fieldValues("reader")).containsExactly(name);
        assertThat(List.of(json.out(), json.err(), table.out()))
                .allSatisfy(
                        text -> assertThat(text).contains("Tür").doesNotContain("\033", "\007", "\u009B", "\u202E"));
    }

    @Test
    void onATerminalItDrawsInPlaceFollowsTheLinkAndRestoresTheScreen() {
        MmReader reader = Simulator.mm("dock");
        CliRun run = CliRun.start(
                InputStream.nullInputStream(),
                new CliRun.FakeTerminal(new Terminal.Size(100, 20)),
                "watch",
                "rfid:mm:sim:dock");
        try (run) {
            CliRun.awaitUntil(() -> run.out().contains("● up") && run.out().contains(SGTIN));
            reader.powerOff();
            CliRun.awaitUntil(() -> run.out().contains("○ down") && run.out().contains("is unavailable"));
            assertThat(run.err()).doesNotContain("is unavailable");
        }

        assertThat(run.out()).startsWith("\033[?1049h").containsOnlyOnce("\033[?1049l");
        assertThat(run.out().split("\033\\[\\?1049l", 2)[1])
                .contains(SGTIN, "██████░░░░")
                .doesNotContain("\033[H", "\033[?7l");
        assertThat(run.err()).contains("is unavailable");
    }

    private static SohReader readerWithStoredTags() {
        return Simulator.soh("default")
                .clear()
                .store(IDS.stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new));
    }
}
