package io.github.camelrfid.internal.link.serial;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A pseudo-terminal has no modem lines, so these tests check the DTR and RTS states that the component passes to
 * jSerialComm.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the simulator has pseudo-terminals on Linux only")
class ModemLinesTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @CsvSource({"ON,true,true", "ON,false,true", "OFF,true,false", "WHILE_SENDING,true,false"})
    void theLinesAreSetBeforeThePortIsOpened(ModemLines.Rts rts, boolean dtr, boolean rtsAtRest) {
        String device = fixture.closeAfterTest(new FakeSerialDevice()).path();

        assertThat(SerialPorts.newPort(
                        device, new SerialSpec(device, SerialSettings.of(9600), new ModemLines(rts, dtr))))
                .hasFieldOrPropertyWithValue("isRtsEnabled", rtsAtRest)
                .hasFieldOrPropertyWithValue("isDtrEnabled", dtr);
    }

    @Test
    void rtsIsOnFromBeforeTheFirstByteUntilAfterTheLast() throws Exception {
        FakeSerialDevice terminal = fixture.closeAfterTest(new FakeSerialDevice());
        SerialSpec spec = new SerialSpec(
                terminal.path(), SerialSettings.of(9600), new ModemLines(ModemLines.Rts.WHILE_SENDING, true));
        SerialPort port = SerialPorts.open(terminal.path(), spec);
        fixture.closeAfterTest(port::closePort);
        terminal.stall();

        new SerialWriter(
                        port,
                        spec,
                        fixture.closeAfterTest(RecordingLinkListener.newThreads())
                                .workers())
                .write(new byte[] {1, 2, 3});

        awaitUntil(FakeSerialDevice::isAWriteRunning);
        assertThat(port).hasFieldOrPropertyWithValue("isRtsEnabled", true);
        terminal.resume();
        CamelRfidExtension.await()
                .untilAsserted(() -> assertThat(port).hasFieldOrPropertyWithValue("isRtsEnabled", false));
        assertThat(terminal.readUpTo(3)).containsExactly(1, 2, 3);
    }

    @Test
    void aPortWithoutTheLinesIsReadAfterAWarning() {
        fixture.consume(fixture.serveSerial(new MmReader().add(Gen2Tag.of(SGTIN))) + "?rts=whileSending&dtr=false")
                .awaitFirst(SGTIN);

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("rts and dtr have no effect");
    }

    @Test
    void endpointsOnOneLinkMustAgree() {
        String uri = fixture.serveSerial(new MmReader().add(Gen2Tag.of(SGTIN)));
        fixture.consume(uri).awaitFirst(SGTIN);

        assertThatThrownBy(() -> fixture.consume(uri + "?rts=whileSending")).hasStackTraceContaining("different rts");
        assertThatThrownBy(() -> fixture.consume(uri + "?dtr=false")).hasStackTraceContaining("different dtr");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rfid:mm:sim?rts=false        | rts does not apply to the transport sim
            rfid:mm:usb?dtr=false        | dtr does not apply to the transport usb
            rfid:mm:serial:COM3?rts=high | true, false, whileSending
            rfid:mm:serial:COM3?dtr=low  | dtr must be true or false
            """)
    void aWrongValueOrTransportIsRefused(String uri, String message) {
        assertThatThrownBy(() -> fixture.consume(uri)).hasStackTraceContaining(message);
    }
}
