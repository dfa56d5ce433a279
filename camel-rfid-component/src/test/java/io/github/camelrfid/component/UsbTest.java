package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.link.usb.UsbDevice;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.FakeHidApi;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the {@code usb} transport with simulated readers behind a fake native library. */
class UsbTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private FakeHidApi usb;

    @BeforeEach
    void replaceTheNativeLibrary() {
        usb = fixture.closeAfterTest(new FakeHidApi());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 14, 15, 40})
    void aRoundContainsAllTagsHoweverManyUsbReportsTheyNeed(int count) {
        List<String> ids = new ArrayList<>();
        RrhfReader reader = new RrhfReader();
        for (int n = 0; n < count; n++) {
            ids.add("E0040150%08X".formatted(n));
            reader.add(Iso15693Tag.icode(ids.get(n)));
        }
        ids.add(CARD_UID);
        usb.plug(reader.add(MifareClassic.of1k(CARD_UID)));

        EventCollector collector = fixture.consume("rfid:rrhf:usb?emit=rounds&delay=10");
        collector.awaitAtLeast(3);

        assertThat(collector.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags())
                        .map(tag -> tag.tagId().toString())
                        .isEqualTo(ids));
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
        assertThat(reader.malformedBytes()).isZero();
    }

    @Test
    void anMmReaderIsReadOnItsCommandInterfaceAndStalePaddingProducesNoReads() {
        Gen2Tag longer = Gen2Tag.of("AB".repeat(62));
        MmReader reader = new MmReader().add(longer, Gen2Tag.of(SGTIN));
        usb.plug(reader);
        EventCollector collector = fixture.consume("rfid:mm:usb?emit=rounds&delay=10");

        assertThat(collector.awaitFirst(TagRound.class, round -> true).tags())
                .map(tag -> tag.tagId().toString())
                .containsExactlyInAnyOrder(longer.id(), SGTIN);
        reader.clear();
        collector.awaitFirst(TagRound.class, round -> round.tags().isEmpty());
        collector.clear();
        collector.awaitAtLeast(3);

        assertThat(collector.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags()).isEmpty());
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void pushedReadsComeOverUsb() {
        usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)).readContinuously(true));

        assertThat(fixture.consume("rfid:mm:usb?source=push").awaitFirst(SGTIN).reader())
                .isEqualTo("04D8:033F");
    }

    @Test
    void aReaderIsFoundWhenItIsPluggedInAndAgainUnderItsNewPath() {
        EventCollector collector = fixture.consume("rfid:mm:usb?delay=10");
        awaitWarning("no such USB device is attached");

        FakeHidApi.Device device = usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)));
        collector.awaitFirst(SGTIN);
        device.unplug();
        awaitWarning("check whether it was unplugged");
        usb.plug(new MmReader().add(Gen2Tag.of(OTHER_EPC)));

        collector.awaitFirst(OTHER_EPC);
        assertThat(usb.openHandles()).isOne();
    }

    @Test
    void theAddressSelectsByVendorProductAndSerialNumber() {
        usb.plug(new RrhfReader().add(Iso15693Tag.icode(ISO15693_UID)), 0xF055, 0x0C10, "A1");
        usb.plug(new RrhfReader().add(MifareClassic.of1k(CARD_UID)), 0xF055, 0x0C10, "B:2");

        EventCollector second = fixture.consume("rfid:rrhf:usb:0xf055:c10:B:2");

        assertThat(second.awaitFirst(CARD_UID).reader()).isEqualTo("F055:0C10:B:2");
        assertThat(second.tagIds()).containsOnly(CARD_UID);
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

        fixture.consume(uri);

        awaitWarning(reason);
        assertThat(one.totalLinks() + other.totalLinks()).isZero();
    }

    @Test
    void aKeyboardIsNeverOpened() {
        usb.plug(new MmReader()).keyboardOnly();

        fixture.consume("rfid:mm:usb");

        awaitWarning("has only a keyboard interface");
    }

    @Test
    void aPermissionFailureLogsTheUdevRule() {
        FakeHidApi.Device device = usb.plug(new MmReader().add(Gen2Tag.of(SGTIN)));
        device.permitted(false);
        EventCollector collector = fixture.consume("rfid:mm:usb");

        awaitWarning("udev rule SUBSYSTEM==\"hidraw\", ATTRS{idVendor}==\"04d8\", ATTRS{idProduct}==\"033f\"");
        device.permitted(true);

        collector.awaitFirst(SGTIN);
    }

    @Test
    void endpointsShareADeviceUnderOneAddressAndCannotOpenItUnderASecond() {
        RrhfReader reader = new RrhfReader().add(Iso15693Tag.icode(ISO15693_UID));
        usb.plug(reader, "A1");
        fixture.consume("rfid:rrhf:usb").awaitFirst(ISO15693_UID);
        fixture.consume("rfid:rrhf:usb:1781:0c10").awaitFirst(ISO15693_UID);

        fixture.consume("rfid:rrhf:usb:1781:0C10:A1");

        awaitWarning("give all its endpoints the same address");
        assertThat(reader.totalLinks()).isOne();
    }

    @Test
    void stoppingTheRouteClosesTheDevice() throws Exception {
        usb.plug(new RrhfReader().add(Iso15693Tag.icode(ISO15693_UID)));
        EventCollector collector = fixture.consume("rfid:rrhf:usb");
        collector.awaitFirst(ISO15693_UID);

        fixture.context().getRouteController().stopRoute(collector.routeId());

        CamelRfidExtension.awaitUntil(() -> usb.openHandles() == 0);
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
        CamelRfidExtension.await()
                .untilAsserted(
                        () -> assertThat(fixture.logs().warningsAndErrors()).anyMatch(line -> line.contains(text)));
    }
}
