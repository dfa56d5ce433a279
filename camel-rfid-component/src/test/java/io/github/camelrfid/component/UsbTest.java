package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.CARD;
import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.link.UsbDevice;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.testing.FakeUsb;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsbTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private FakeUsb usb;

    @BeforeEach
    void replaceTheNativeLibrary() {
        usb = rig.own(new FakeUsb());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 14, 15, 40})
    void aRoundHasAllLabelsHoweverManyReportsTheyTake(int count) {
        List<String> ids = new ArrayList<>();
        RrhfReader reader = new RrhfReader();
        for (int n = 0; n < count; n++) {
            ids.add("E0040150%08X".formatted(n));
            reader.add(Iso15693Tag.icode(ids.get(n)));
        }
        ids.add(CARD);
        usb.plug(reader.add(MifareClassic.of1k(CARD)));

        Inbox inbox = rig.consume("rfid:rrhf:usb?emit=rounds&delay=10");
        inbox.atLeast(3);

        assertThat(inbox.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags())
                        .map(tag -> tag.tagId().toString())
                        .isEqualTo(ids));
        assertThat(rig.logs().problems()).isEmpty();
        assertThat(reader.malformedBytes()).isZero();
    }

    @Test
    void anMmReaderIsReadOnItsInterfaceForCommandsAndStalePaddingGivesNoReads() {
        Gen2Tag longer = Gen2Tag.of("AB".repeat(62));
        MmReader reader = new MmReader().add(longer, Gen2Tag.of(SGTIN));
        usb.plug(reader);
        Inbox inbox = rig.consume("rfid:mm:usb?emit=rounds&delay=10");

        assertThat(inbox.first(TagRound.class, round -> true).tags())
                .map(tag -> tag.tagId().toString())
                .containsExactlyInAnyOrder(longer.id(), SGTIN);
        reader.clear();
        inbox.first(TagRound.class, round -> round.tags().isEmpty());
        inbox.clear();
        inbox.atLeast(3);

        assertThat(inbox.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags()).isEmpty());
        assertThat(rig.logs().problems()).isEmpty();
    }

    @Test
    void pushedReadsComeOverUsb() {
        usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)).readContinuously(true));

        assertThat(rig.consume("rfid:mm:usb?source=push").first(SGTIN).reader()).isEqualTo("04D8:033F");
    }

    @Test
    void aReaderIsFoundWhenItIsPluggedInAndAgainUnderItsNewPath() {
        Inbox inbox = rig.consume("rfid:mm:usb?delay=10");
        awaitWarning("no such USB device is attached");

        FakeUsb.Device device = usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)));
        inbox.first(SGTIN);
        device.unplug();
        awaitWarning("was it unplugged?");
        usb.plug(new MmReader().add(Gen2Tag.of(OTHER)));

        inbox.first(OTHER);
        assertThat(usb.openHandles()).isOne();
    }

    @Test
    void theAddressChoosesByIdsAndSerialNumber() {
        usb.plug(new RrhfReader().add(Iso15693Tag.icode(LABEL)), 0xF055, 0x0C10, "A1");
        usb.plug(new RrhfReader().add(MifareClassic.of1k(CARD)), 0xF055, 0x0C10, "B:2");

        Inbox second = rig.consume("rfid:rrhf:usb:0xf055:c10:B:2");

        assertThat(second.first(CARD).reader()).isEqualTo("F055:0C10:B:2");
        assertThat(second.ids()).containsOnly(CARD);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rfid:mm:usb              | A1 | B2 | give one of these addresses: 04D8:033F:A1, 04D8:033F:B2
            rfid:mm:usb              | '' | '' | no serial number tells them apart
            rfid:mm:usb:04D8:033F:A1 | A1 | A1 | no serial number tells them apart
            rfid:mm:usb:04D8:033F:C3 | A1 | B2 | no such USB device is attached, only 04D8:033F:A1, 04D8:033F:B2
            """)
    void noDeviceIsOpenedUnlessExactlyOneMatches(String uri, String serial, String otherSerial, String reason) {
        MmReader one = new MmReader();
        MmReader other = new MmReader();
        usb.plug(one, serial);
        usb.plug(other, otherSerial);

        rig.consume(uri);

        awaitWarning(reason);
        assertThat(one.totalLinks() + other.totalLinks()).isZero();
    }

    @Test
    void aKeyboardIsNeverOpened() {
        usb.plug(new MmReader()).keyboardOnly();

        rig.consume("rfid:mm:usb");

        awaitWarning("shows only a keyboard");
    }

    @Test
    void aDeviceThatIsNotPermittedGivesTheUdevRule() {
        FakeUsb.Device device = usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)));
        device.permitted(false);
        Inbox inbox = rig.consume("rfid:mm:usb");

        awaitWarning("udev rule SUBSYSTEM==\"hidraw\", ATTRS{idVendor}==\"04d8\", ATTRS{idProduct}==\"033f\"");
        device.permitted(true);

        inbox.first(SGTIN);
    }

    @Test
    void endpointsShareADeviceUnderOneAddressAndCannotOpenItUnderASecond() {
        RrhfReader reader = new RrhfReader().add(Iso15693Tag.icode(LABEL));
        usb.plug(reader, "A1");
        rig.consume("rfid:rrhf:usb").first(LABEL);
        rig.consume("rfid:rrhf:usb:1781:0c10").first(LABEL);

        rig.consume("rfid:rrhf:usb:1781:0C10:A1");

        awaitWarning("give all its endpoints the same address");
        assertThat(reader.totalLinks()).isOne();
    }

    @Test
    void stoppingTheRouteClosesTheDevice() throws Exception {
        usb.plug(new RrhfReader().add(Iso15693Tag.icode(LABEL)));
        Inbox inbox = rig.consume("rfid:rrhf:usb");
        inbox.first(LABEL);

        rig.context().getRouteController().stopRoute(inbox.routeId());

        Rig.until(() -> usb.openHandles() == 0);
    }

    @Test
    void theListNamesEachInterfaceInPrintableText() throws IOException {
        usb.plug(new MmReader(), "A1");

        assertThat(UsbDevice.list())
                .map(UsbDevice::address, UsbDevice::name, UsbDevice::isKeyboard)
                .containsExactly(
                        tuple("04D8:033F:A1", "Simulated\\u000Amm", true),
                        tuple("04D8:033F:A1", "Simulated\\u000Amm", false));
    }

    private void awaitWarning(String text) {
        Rig.patiently().untilAsserted(() -> assertThat(rig.logs().problems()).anyMatch(line -> line.contains(text)));
    }
}
