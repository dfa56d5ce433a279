package io.github.camelrfid.internal.link;

import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pseudo-terminal has no modem lines, so these tests check the states that jSerialComm was given. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the simulator has pseudo-terminals on Linux only")
class ModemLinesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({"ON,true,true", "ON,false,true", "OFF,true,false", "WHILE_SENDING,true,false"})
    void theLinesAreSetBeforeThePortIsOpened(ModemLines.Rts rts, boolean dtr, boolean rtsAtRest) {
        String device = rig.own(new RawTerminal()).path();

        assertThat(SerialPorts.configured(
                        device, new SerialSpec(device, SerialSettings.of(9600), new ModemLines(rts, dtr))))
                .hasFieldOrPropertyWithValue("isRtsEnabled", rtsAtRest)
                .hasFieldOrPropertyWithValue("isDtrEnabled", dtr);
    }

    @Test
    void rtsIsOnFromBeforeTheFirstByteUntilAfterTheLast() throws Exception {
        RawTerminal terminal = rig.own(new RawTerminal());
        SerialSpec spec = new SerialSpec(
                terminal.path(), SerialSettings.of(9600), new ModemLines(ModemLines.Rts.WHILE_SENDING, true));
        SerialPort port = SerialPorts.open(terminal.path(), spec);
        rig.own(port::closePort);
        terminal.stall();

        new SerialWriter(port, spec, rig.own(Heard.threads()).workers()).write(new byte[] {1, 2, 3});

        until(RawTerminal::isAWriteRunning);
        assertThat(port).hasFieldOrPropertyWithValue("isRtsEnabled", true);
        terminal.resume();
        Rig.patiently().untilAsserted(() -> assertThat(port).hasFieldOrPropertyWithValue("isRtsEnabled", false));
        assertThat(terminal.readUpTo(3)).containsExactly(1, 2, 3);
    }

    @Test
    void aPortWithoutTheLinesIsReadAfterAWarning() {
        rig.consume(rig.serial(new MmReader().add(Gen2Tag.of(SGTIN))) + "?rts=whileSending&dtr=false")
                .first(SGTIN);

        assertThat(rig.logs().problems()).singleElement().asString().contains("rts and dtr have no effect");
    }

    @Test
    void endpointsOnOneLinkMustAgree() {
        String uri = rig.serial(new MmReader().add(Gen2Tag.of(SGTIN)));
        rig.consume(uri).first(SGTIN);

        assertThatThrownBy(() -> rig.consume(uri + "?rts=whileSending")).hasStackTraceContaining("different rts");
        assertThatThrownBy(() -> rig.consume(uri + "?dtr=false")).hasStackTraceContaining("different dtr");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rfid:mm:sim?rts=false        | rts does not apply to the transport sim
            rfid:mm:usb?dtr=false        | dtr does not apply to the transport usb
            rfid:mm:serial:COM3?rts=high | true, false, whileSending
            rfid:mm:serial:COM3?dtr=low  | dtr must be true or false
            """)
    void aWrongValueOrTransportIsRefused(String uri, String message) {
        assertThatThrownBy(() -> rig.consume(uri)).hasStackTraceContaining(message);
    }
}
