package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.Call.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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

class WatchTest {
    private static final List<String> IDS =
            IntStream.range(0, 250).mapToObj(Call::epc).toList();

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @Test
    void printsExactlySoManyEventsAndWarnsOfNothing() {
        Call call = Call.run("watch", "rfid:mm:sim", "--count", "6");

        assertThat(call.status()).isZero();
        assertThat(call.each("type")).hasSize(6).containsOnly("read");
        assertThat(call.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void anEmptyFieldIsNoFailure() {
        MmReader reader = Simulator.mm("default").clear();
        Call call = Call.start("watch", "rfid:mm:sim?delay=1");
        try (call) {
            Call.until(() -> reader.requests(0x20).size() > 3);
        }

        assertThat(call.status()).isZero();
        assertThat(call.out()).isEmpty();
        assertThat(call.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void endsAfterItsSeconds() {
        assertThat(Call.run("watch", "rfid:rrhf:sim", "--seconds", "0.2").status())
                .isZero();
    }

    @Test
    void aReaderThatNeverAnswersIsAFailure() {
        Simulator.mm("default").silent(true);
        Call call = Call.start("watch", "rfid:mm:sim?timeout=50ms");
        try (call) {
            Call.until(() -> call.err().contains("unavailable"));
        }

        assertThat(call.status()).isEqualTo(1);
        assertThat(call.err()).contains("never answered");
        assertThat(call.out()).isEmpty();
    }

    @Test
    void anEndBeforeTheFirstAnswerIsNotTakenForAnEmptyField() {
        Simulator.mm("default").silent(true);

        assertThat(Call.run("watch", "rfid:mm:sim?timeout=1m", "--seconds", "50ms")
                        .err())
                .contains("No reader had answered yet");
    }

    @Test
    void linkEventsComeOnlyWhenTheUriAsks() {
        assertThat(Call.run("watch", "rfid:mm:sim?linkEvents=true", "--count", "2")
                        .each("type"))
                .containsExactly("linkUp", "read");
    }

    @Test
    void writesEpcisAndCloudEvents() {
        Call epcis = Call.run("watch", "rfid:mm:sim", "--count", "1", "--format", "EPCIS", "--biz-step", "receiving");
        Call cloud = Call.run("watch", "rfid:mm:sim", "--count", "1", "--format", "cloudevents");

        assertThat(epcis.each("type")).containsExactly("EPCISDocument");
        assertThat(epcis.out()).contains("urn:epc:id:sgtin:0614141.812345.6789", "\"bizStep\":\"receiving\"");
        assertThat(cloud.values().get(0)).containsEntry("specversion", "1.0").containsEntry("subject", SGTIN);
    }

    @Test
    void eventsPastTheCountStayInTheDatabase() {
        SohReader reader = stocked();

        assertThat(Call.run("watch", "rfid:soh:sim?source=database", "--count", "103")
                        .each("tagId"))
                .isEqualTo(IDS.subList(0, 103));
        assertThat(reader.database()).isEqualTo(IDS.subList(103, 250));
    }

    @Test
    void eventsAfterAClosedPipeStayInTheDatabase() {
        SohReader reader = stocked();
        Call call = Call.runUntilClosed(7, "Broken pipe", new byte[0], "watch", "rfid:soh:sim?source=database");

        assertThat(call.status()).isZero();
        assertThat(call.each("tagId")).isEqualTo(IDS.subList(0, 7));
        assertThat(reader.database()).isEqualTo(IDS.subList(7, 250));
        assertThat(call.err()).doesNotContain("WARN", "ERROR", "rfid:");
    }

    @Test
    void aFullDiskIsAFailure() {
        Call call = Call.runUntilClosed(1, "No space left on device", new byte[0], "watch", "rfid:mm:sim");

        assertThat(call.status()).isEqualTo(1);
        assertThat(call.err()).contains("No space left on device");
    }

    @Test
    void eventsPastTheCountStayInTheSpool(@TempDir Path spool) {
        MmReader reader = Simulator.mm("default")
                .clear()
                .add(IDS.stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new));
        String uri = "rfid:mm:sim?repeatAfter=1h&spoolDirectory=" + spool;
        Call first = Call.run("watch", uri, "--count", "5");
        reader.clear();
        Call rest = Call.run("watch", uri, "--count", "245");

        assertThat(first.each("tagId")).isEqualTo(IDS.subList(0, 5));
        assertThat(rest.each("tagId")).isEqualTo(IDS.subList(5, 250));
        assertThat(first.err()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void aReadersNameCannotDriveTheTerminal() {
        String name = "Tür\033]0;x\007\u009B2J\u202E";
        String uri = "rfid:mm:sim?readerName=" + URLEncoder.encode(name, UTF_8);
        Call json = Call.run("watch", uri, "--count", "1");
        Call table = Call.run("watch", uri, "--count", "1", "--format", "table");

        assertThat(json.each("reader")).containsExactly(name);
        assertThat(List.of(json.out(), json.err(), table.out()))
                .allSatisfy(
                        text -> assertThat(text).contains("Tür").doesNotContain("\033", "\007", "\u009B", "\u202E"));
    }

    @Test
    void onATerminalItDrawsInPlaceFollowsTheLinkAndRestoresTheScreen() {
        MmReader reader = Simulator.mm("dock");
        Call call = Call.start(
                InputStream.nullInputStream(),
                new Call.Screen(new Terminal.Size(100, 20)),
                "watch",
                "rfid:mm:sim:dock");
        try (call) {
            Call.until(() -> call.out().contains("● up") && call.out().contains(SGTIN));
            reader.powerOff();
            Call.until(() -> call.out().contains("○ down") && call.out().contains("is unavailable"));
            assertThat(call.err()).doesNotContain("is unavailable");
        }

        assertThat(call.out()).startsWith("\033[?1049h").containsOnlyOnce("\033[?1049l");
        assertThat(call.out().split("\033\\[\\?1049l", 2)[1])
                .contains(SGTIN, "██████░░░░")
                .doesNotContain("\033[H", "\033[?7l");
        assertThat(call.err()).contains("is unavailable");
    }

    private static SohReader stocked() {
        return Simulator.soh("default")
                .clear()
                .store(IDS.stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new));
    }
}
