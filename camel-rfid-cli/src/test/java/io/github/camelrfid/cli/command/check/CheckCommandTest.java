package io.github.camelrfid.cli.command.check;

import static io.github.camelrfid.cli.CliRun.PASSWORD;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Replay;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the {@code check} command, and the recording and replay of traffic. */
@Tag("slow")
class CheckCommandTest {
    @TempDir
    Path folder;

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @EnumSource
    void aCheckChangesNothingAndItsRecordingReplaysToTheSameReport(RfidProtocol protocol) {
        SimulatedReader reader = Simulator.reader(protocol.name(), "dock");
        CliRun live = CliRun.run("check", "rfid:" + protocol + ":sim:dock", "--record", file());

        assertThat(live.status()).as(live.out()).isZero();
        assertThat(reader.changes()).isEmpty();
        assertThat(live.out())
                .contains(protocol.operations().stream()
                        .filter(each -> each.harm() == Harm.NONE)
                        .map(each -> " " + each.name() + " ")
                        .toList());
        assertThat(verdicts(live)).contains("ok info", "ok inventory", "ok read", "ok getConfig");

        Replay replay = Replay.of(Path.of(file()));
        try (TcpServer server = replay.serveTcp()) {
            assertThat(verdicts(CliRun.run("check", server.uri()))).isEqualTo(verdicts(live));
        }
        assertThat(replay.unansweredRequests()).isEmpty();
        assertThat(replay.unplayedLines()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "soh:sim",
                "soh:sim?source=database",
                "mm:sim?readerAddress=0x01",
                "mm:sim?source=push",
                "rrhf:sim",
                "llrp:sim?inventoryTime=20ms",
                "llrp:sim?source=push&powerDbm=1:30,2:15.5&antennas=1,2&ids=3*&readTid=true&keepalive=1s"
            })
    void simulateReplaysARecordingOfWatch(String path) {
        Simulator.soh("default").readContinuously(path.contains("database"));
        Simulator.mm("default").readerAddress(1).readContinuously(path.contains("push"));
        String quick = path.contains("?") ? "&delay=1" : "?delay=1";
        CliRun live = CliRun.run("watch", "rfid:" + path + quick, "--count", "9", "--record", file());

        try (CliRun simulate = CliRun.start("simulate", "--replay", file())) {
            CliRun.awaitUntil(() -> simulate.out().endsWith("\n"));
            CliRun replayed = CliRun.run("watch", simulate.out().strip() + quick, "--count", "9");

            assertThat(replayed.fieldValues("tagId")).hasSize(9).isEqualTo(live.fieldValues("tagId"));
            assertThat(replayed.fieldValues("rssiDbm")).isEqualTo(live.fieldValues("rssiDbm"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mm   | accessPassword=PW      | {'operation':'setConfig','extraData':{'accessPassword':'PW'}}
            soh  | accessPassword=PW      | info
            llrp | accessPassword=PW      | info
            rrhf | mifareKeySecret=PW0000 | {'operation':'setConfig','autoInventory':{'filter':{'mifareKeySecret':'PW0000'}}}
            """)
    void aRecordingContainsNoPasswordAndStillReplays(String protocol, String option, String setup) throws IOException {
        String query = "?" + option.replace("PW", PASSWORD);
        Simulator.reader(protocol, "default")
                .clear()
                .add(
                        protocol.equals("rrhf")
                                ? MifareClassic.of1k("E3580128").keys(1, PASSWORD + "0000", PASSWORD + "0000")
                                : Gen2Tag.of(SGTIN).accessPassword(PASSWORD));
        assertThat(CliRun.run(
                                "send",
                                "rfid:" + protocol + ":sim",
                                CliRun.json(setup).replace("PW", PASSWORD))
                        .status())
                .isZero();
        CliRun live = CliRun.run("check", "rfid:" + protocol + ":sim" + query, "--record", file(), "--trace");

        assertThat(verdicts(live)).contains("ok read");
        assertThat((Files.readString(Path.of(file())) + live.out() + live.err()).replace(" ", ""))
                .contains("********")
                .doesNotContain(PASSWORD, Hex.format(PASSWORD.getBytes(UTF_8)));
        try (TcpServer server = Replay.of(Path.of(file())).serveTcp()) {
            assertThat(verdicts(CliRun.run("check", server.uri() + query))).isEqualTo(verdicts(live));
        }
    }

    @Test
    void aReplaySuggestsTheCommandThatMadeTheRecording() {
        CliRun.run("check", "rfid:mm:sim?source=push", "--record", file());

        assertThat(CliRun.run("simulate", "--replay", file(), "--seconds", "1ms")
                        .err())
                .containsPattern("Try: rfid check 'rfid:mm:tcp:127.0.0.1:\\d+\\?source=push'");
    }

    @Test
    void aCorruptReplyIsReportedAsDiffersLiveAndInTheReplay() {
        Simulator.mm("default").inject(Fault.noise().on(0x2C));
        CliRun live = CliRun.run("check", "rfid:mm:sim", "--record", file());

        assertThat(live.status()).isEqualTo(1);
        assertThat(verdicts(live))
                .filteredOn(verdict -> verdict.startsWith("DIFFERS"))
                .containsExactly("DIFFERS getMatch");
        try (TcpServer server = Replay.of(Path.of(file())).serveTcp()) {
            assertThat(verdicts(CliRun.run("check", server.uri()))).isEqualTo(verdicts(live));
        }
    }

    @Test
    void aCorruptFrameWithAPasswordIsMaskedCompletely() throws IOException {
        CliRun.run(
                "send",
                "rfid:mm:sim",
                CliRun.json("{'operation':'setConfig','extraData':{'accessPassword':'" + PASSWORD + "'}}"));
        Simulator.mm("default").inject(Fault.truncate().on(0x81));
        CliRun.run("check", "rfid:mm:sim?timeout=500ms", "--record", file());

        assertThat(Files.readString(Path.of(file())))
                .containsPattern("<( \\*\\*)+ # not a valid frame")
                .doesNotContain("5E C2");
    }

    @Test
    void aReplyWithAnUnexpectedLayoutIsReportedAsDiffers() throws IOException {
        CliRun.run("check", "rfid:mm:sim", "--record", file());
        String shortQuery =
                Files.readString(Path.of(file())).replaceFirst("< CC FF FF 42 .*", "< CC FF FF 42 00 01 10 E3");
        try (TcpServer server =
                Replay.of(Files.writeString(Path.of(file()), shortQuery)).serveTcp()) {
            assertThat(verdicts(CliRun.run("check", server.uri()))).contains("DIFFERS getGen2Query", "ok getGpio");
        }
    }

    @Test
    void anUnexpectedSettingIsReportedButDoesNotFailTheCheck() {
        MmReader reader = Simulator.mm("default");
        reader.setting(0x81, "09" + reader.setting(0x81).substring(2));
        CliRun run = CliRun.run("check", "rfid:mm:sim");

        assertThat(verdicts(run)).contains("odd getConfig");
        assertThat(run.out()).contains("pushPort");
        assertThat(run.status()).isZero();
    }

    @Test
    void anUnsupportedCommandOrAMissingTagDoesNotFailTheCheck() {
        Simulator.mm("default").clear().lacking(0x40);
        CliRun run = CliRun.run("check", "rfid:mm:sim?timeout=500ms");

        assertThat(verdicts(run)).contains("skipped read", "ok getGen2Query").doesNotContain("ok getGen2Select");
        assertThat(run.status()).isZero();
    }

    @Test
    void aSilentReaderEndsTheCheckAtOnce() {
        Simulator.soh("default").silent(true);
        CliRun run = CliRun.run("check", "rfid:soh:sim?timeout=50ms");

        assertThat(verdicts(run)).containsExactly("silent info");
        assertThat(run.status()).isEqualTo(1);
    }

    private String file() {
        return folder.resolve("recording.txt").toString();
    }

    /** Returns the verdict and the operation name of each report line. */
    private static List<String> verdicts(CliRun check) {
        return check.out()
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .map(line -> line.replaceFirst("(\\w+) +(\\w+).*", "$1 $2"))
                .toList();
    }
}
