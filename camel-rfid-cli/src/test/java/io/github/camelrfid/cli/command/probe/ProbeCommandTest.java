package io.github.camelrfid.cli.command.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class ProbeCommandTest {
    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @EnumSource
    void findsEachProtocolOnATcpPortAndChangesNothing(RfidProtocol protocol) {
        SimulatedReader reader = Simulator.reader(protocol.name(), "probed");
        try (TcpServer server = reader.serveTcp()) {
            CliRun run = CliRun.run("probe", "127.0.0.1:" + server.port());

            assertThat(run.out()).isEqualTo(server.uri() + "\n");
            assertThat(run.err()).contains("firmware").doesNotContain("WARN", "ERROR");
        }
        assertThat(reader.changes()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"mm", "rrhf"})
    void aPushingReaderIsRecognisedAndLeftReading(RfidProtocol protocol) {
        SimulatedReader reader = Simulator.reader(protocol.name(), "probed").readContinuously(true);
        try (TcpServer server = reader.serveTcp()) {
            assertThat(CliRun.run("probe", "tcp:127.0.0.1:" + server.port()).out())
                    .isEqualTo(server.uri() + "?source=push\n");
        }

        assertThat(reader.changes()).isEmpty();
        assertThat(reader instanceof MmReader mm && mm.isPaused()).isFalse();
    }

    @Test
    void anLlrpReaderKeepsAnotherProgramsInventory() {
        LlrpReader reader = Simulator.llrp("probed").readContinuously(true);
        try (TcpServer server = reader.serveTcp()) {
            CliRun run = CliRun.run("probe", "127.0.0.1:" + server.port(), "--timeout", "30");
            assertThat(run.out()).isEqualTo(server.uri() + "\n");
            assertThat(run.err()).contains("Impinj");
        }
        assertThat(reader.requests()).map(Request::code).containsExactly(1);
        assertThat(reader.malformedBytes()).isZero();
        assertThat(reader.isReading()).isTrue();
    }

    @Test
    void anLlrpReaderThatAnotherClientUsesIsStillFound() {
        LlrpReader reader = new LlrpReader();
        try (TcpServer server = reader.serveTcp();
                Attachment otherClient = reader.attach(new DiscardingHost())) {
            CliRun run = CliRun.run("probe", "127.0.0.1:" + server.port(), "--timeout", "30");
            assertThat(run.out()).isEqualTo(server.uri() + "\n");
            assertThat(run.err()).contains("taken by another client");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void findsAReaderOnASerialPort() {
        try (PseudoTerminal port = new SohReader().openPty()) {
            assertThat(CliRun.run("probe", port.path().toString()).out()).startsWith(port.uri());
        }
    }

    @Test
    void aPortThatCannotBeOpenedIsNamedAndTriedOnce(@TempDir Path folder) {
        CliRun run = CliRun.run("probe", folder.resolve("ttyUSB9").toString());

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).containsOnlyOnce("Trying").contains("rfid: ", "ttyUSB9");
    }

    @Test
    void eachBaudRateIsTriedForEachFramingThatASerialPortCanHave() {
        assertThat(new ProbeCandidates("COM3").all())
                .map(ProbeCandidates.Candidate::uri)
                .startsWith("rfid:mm:serial:COM3")
                .contains(
                        "rfid:mm:serial:COM3?baudRate=115200",
                        "rfid:soh:serial:COM3?baudRate=9600",
                        "rfid:soh:serial:COM3?framing=bare&baudRate=38400");
        assertThat(new ProbeCandidates("04D8:033F").all())
                .map(ProbeCandidates.Candidate::uri)
                .contains("rfid:mm:usb:04D8:033F", "rfid:rrhf:usb:04D8:033F");
    }

    /**
     * The probe command tries every protocol in turn, so a reader on a serial line also receives the requests of the
     * other protocols. The reader may start parsing at any byte of that traffic, and must never find a command there
     * that changes a tag or a setting.
     */
    @Test
    void noSuffixOfTheProbeTrafficChangesAReaderOfAnyProtocol() {
        byte[] sent = sentToASilentReader();
        byte[] repeated = Hex.parse(Hex.format(sent).repeat(6));

        for (int start = 0; start < sent.length; start++) {
            for (SimulatedReader reader :
                    List.of(new MmReader(), new SohReader(), new SohReader().bareFraming(true), new RrhfReader())) {
                try (Attachment link = reader.attach(new DiscardingHost())) {
                    link.write(Arrays.copyOfRange(repeated, start, repeated.length));
                }
                assertThat(reader.changes()).isEmpty();
            }
        }
        // An rrhf frame has no start marker, and a real reader might not check the CRC. A reader could therefore take
        // any two adjacent bytes for a command code. So no two adjacent bytes of the traffic may equal the code of a
        // command that changes something.
        assertThat(Hex.spaced(repeated))
                .doesNotContain(RfidProtocol.rrhf.operations().stream()
                        .flatMap(each -> each.commands().stream())
                        .filter(code -> !isHarmless(code))
                        .map(code -> Hex.spaced(Hex.parse(code)))
                        .toArray(String[]::new));
    }

    private static boolean isHarmless(String code) {
        return RfidProtocol.rrhf.operations().stream()
                .anyMatch(each -> each.harm() == Harm.NONE && each.commands().contains(code));
    }

    private static byte[] sentToASilentReader() {
        MmReader silent = new MmReader();
        silent.silent(true);
        try (TcpServer server = silent.serveTcp()) {
            CliRun run = CliRun.run("probe", "127.0.0.1:" + server.port(), "--timeout", "0.05", "--trace");
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).contains("No reader answers");
            String hex = run.err()
                    .lines()
                    .filter(line -> line.contains(" > "))
                    .map(line -> line.split(" > ", 2)[1])
                    .collect(Collectors.joining(" "));
            assertThat(hex).contains("7C FF FF 82", "01 46 46 02", "03 F0 00", "01 00 34");
            return Hex.parse(hex);
        }
    }

    private static final class DiscardingHost implements Host {
        @Override
        public void received(byte[] bytes) {}

        @Override
        public void disconnected() {}
    }
}
