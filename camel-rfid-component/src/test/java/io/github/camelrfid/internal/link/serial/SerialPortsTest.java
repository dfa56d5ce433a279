package io.github.camelrfid.internal.link.serial;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import io.github.camelrfid.testing.EventCollector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the messages for a serial port that cannot be opened. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the simulator has pseudo-terminals on Linux only")
class SerialPortsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private Path link;
    private Path device;

    @BeforeEach
    void plugIn() throws IOException {
        link = folder.resolve("reader");
        fixture.closeAfterTest(new MmReader().add(Gen2Tag.of(SGTIN)).openPty(link));
        device = link.toRealPath();
    }

    private void awaitWarning(String... words) {
        awaitUntil(() -> !fixture.logs().warningsAndErrors().isEmpty());
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void aPortThatAnotherProgramHoldsIsReportedAsBusyAndReadOnceItIsFree() throws Exception {
        Process other = new ProcessBuilder("flock", device.toString(), "-c", "echo held; cat").start();
        fixture.closeAfterTest(() -> other.getOutputStream().close());
        assertThat(other.inputReader().readLine()).isEqualTo("held");

        EventCollector collector = fixture.consume("rfid:mm:serial:" + link);

        awaitWarning(link.toString(), "is busy", "close the other program");
        other.getOutputStream().close();
        collector.awaitFirst(SGTIN);
    }

    @Test
    void aPortThatOtherCodeInThisJvmHoldsIsReportedAsBusy() {
        SerialLibraryLoader.load();
        SerialPort other = SerialPort.getCommPort(device.toString());
        fixture.closeAfterTest(other::closePort);
        assertThat(other.openPort(0)).isTrue();

        fixture.consume("rfid:mm:serial:" + link);

        awaitWarning("is busy");
    }

    @Test
    void aPortUnderTwoNamesIsOpenedOnceAndTheSecondEndpointIsToldWhy() {
        fixture.consume("rfid:mm:serial:" + link).awaitFirst(SGTIN);

        fixture.consume("rfid:mm:serial:" + device);

        awaitWarning("another endpoint has the device " + device, "the same address");
    }

    @Test
    void aPermissionErrorNamesTheGroupToJoin() throws Exception {
        Files.setPosixFilePermissions(device, Set.of());
        // Root can open any file regardless of its permissions. If the test runs as root, the child process gives up
        // that privilege, so that opening the port fails.
        List<String> launcher = Files.isWritable(device)
                ? List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
                : List.of();
        assumeTrue(launcher.isEmpty() || works(launcher), "root cannot give up its right to open any file here");

        try (ChildJvm child = new ChildJvm(folder, launcher, 32, Opener.class, link, folder)) {
            assertThat(child.awaitLine("closed:")).contains("is not permitted", "dialout");
        }
    }

    private boolean works(List<String> launcher) throws InterruptedException {
        List<String> command = new ArrayList<>(launcher);
        command.addAll(List.of("sh", "-c", "! test -w " + device));
        try {
            return new ProcessBuilder(command).start().waitFor() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    @Test
    void aLibraryThatCannotBeUnpackedNamesTheProperty() throws Exception {
        Path notAFolder = Files.createFile(folder.resolve("file"));

        try (ChildJvm child = new ChildJvm(folder, 32, Opener.class, link, notAFolder)) {
            assertThat(child.awaitLine("closed:")).contains("did not load", "java.io.tmpdir");
        }
    }

    /** Opens a port in a child JVM. The arguments are the port and the folder for the native library. */
    static final class Opener {
        public static void main(String[] arguments) {
            System.setProperty("java.io.tmpdir", arguments[1]);
            System.setProperty("user.home", arguments[1]);
            RecordingLinkListener events = new RecordingLinkListener();
            new SerialLink(
                            new SerialSpec(
                                    arguments[0], SerialSettings.of(9600), new ModemLines(ModemLines.Rts.ON, true)),
                            task -> new Thread(task).start())
                    .open(events);
            System.out.println("closed: "
                    + CompletableFuture.anyOf(events.opened, events.closed).join());
        }
    }

    /**
     * A pseudo-terminal has no RS-485 mode, so this test checks the RS-485 setting that the component passes to
     * jSerialComm.
     */
    @Test
    void theSystemsRs485ModeIsLeftAlone() {
        assertThat(SerialPorts.newPort(
                        device.toString(),
                        new SerialSpec("reader", SerialSettings.of(9600), new ModemLines(ModemLines.Rts.ON, true))))
                .hasFieldOrPropertyWithValue("rs485ModeControlEnabled", false);
    }

    @ParameterizedTest
    @CsvSource({
        "2,true,does not exist",
        "5,true,is busy",
        "1,true,system error 1",
        "21,true,system error 21",
        "5,false,not a serial port",
        "35,false,is busy"
    })
    void errorCodesAreTranslatedForEachOperatingSystem(int code, boolean windows, String words) {
        assertThat(SerialPorts.describeError(code, windows)).contains(words);
    }
}
