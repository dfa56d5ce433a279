package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.rrhfFrame;
import static io.github.camelrfid.simulator.HexStringTestClient.withoutSpaces;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.RrhfReader.Variant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RrhfReaderTest {

    private final RrhfReader reader = new RrhfReader();
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    @AfterEach
    void close() {
        codec.close();
    }

    private static String uid(int number) {
        return "E0040150%08X".formatted(number);
    }

    private static String uids(int first, int last) {
        return IntStream.rangeClosed(first, last).mapToObj(RrhfReaderTest::uid).collect(Collectors.joining());
    }

    private void addIso15693Tags(int count) {
        reader.variants(Variant.UID_E0_FIRST);
        IntStream.rangeClosed(1, count).forEach(number -> reader.add(Iso15693Tag.icode(uid(number))));
    }

    @Test
    void repliesMatchReferenceFrames() {
        assertThat(codec.exchange("03F001882F")).isEqualTo("05F001000082D5");
        assertThat(codec.exchange("041F0106A293")).isEqualTo("051F01FFFFEF25");
        reader.add(MifareClassic.of1k("E3580128"), Iso15693Tag.icode("E0020808E8336EA8"));
        assertThat(codec.exchange("032F01B2BD")).isEqualTo("0A2F01000004E35801286732");
        assertThat(codec.exchange("0410012692AD")).isEqualTo("0E1001000001A86E33E8080802E0F028");
        reader.variants(Variant.UID_E0_FIRST);
        assertThat(codec.exchange("0410012692AD")).isEqualTo("0E1001000001E0020808E8336EA8121D");
    }

    @Test
    void aWrongCrcGetsNoReplyAndAnUnknownCommandARefusal() {
        assertThat(codec.exchange("03F0012F88")).isEmpty();
        assertThat(codec.sendRrhf("7777")).isEqualTo("refused");
        assertThat(reader.malformedBytes()).isEqualTo(5);
    }

    @Test
    void anEmptyInventoryCanBeACountOfZero() {
        reader.variants(Variant.EMPTY_AS_COUNT_ZERO);
        assertThat(List.of(codec.sendRrhf("1F01 06"), codec.sendRrhf("2F01"))).containsOnly("00");
    }

    @Test
    void slotsLimitAnInventory() {
        addIso15693Tags(33);
        assertThat(codec.sendRrhf("1F01 26")).isEqualTo("01" + uid(1));
        assertThat(codec.sendRrhf("1002 06")).isEqualTo("10" + uids(1, 16));
        assertThat(codec.sendRrhf("1F01 06")).isEqualTo("21" + uids(1, 31));
        assertThat(codec.sendRrhf("F002")).isEqualTo("02" + uids(32, 33));
        assertThat(codec.sendRrhf("F002")).isEqualTo("refused");
    }

    @Test
    void usbReportHoldsSevenUidsAndStalePadding() {
        addIso15693Tags(9);
        try (HexStringTestClient usb = HexStringTestClient.attachUsb(reader)) {
            String first = usb.exchange("00 041F0106A293" + "00".repeat(58));
            assertThat(first).isEqualTo("3E1F01000009" + uids(1, 7) + "6FB1");
            assertThat(usb.exchange("00" + rrhfFrame("F002")))
                    .isEqualTo("16F002000002" + uids(8, 9) + "D3CE" + first.substring(48));
        }
    }

    @Test
    void usbLimitsAReadToFourteenBlocks() {
        addIso15693Tags(1);
        try (HexStringTestClient usb = HexStringTestClient.attachUsb(reader)) {
            assertThat(usb.exchange(rrhfFrame("1009 02 04000D")))
                    .isEqualTo(rrhfFrame("1009 0000 00" + "00".repeat(56)));
            assertThat(usb.exchange(rrhfFrame("1009 02 04000E"))).startsWith(rrhfFrame("1009 FFFF"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0005 0004", "0001 0002"})
    void noTagIsFoundWhileTheFieldIsOff(String offAndOn) {
        addIso15693Tags(1);
        codec.sendRrhf(offAndOn.substring(0, 4));
        assertThat(codec.sendRrhf("1F01 06")).isEqualTo("refused");
        codec.sendRrhf(offAndOn.substring(5));
        assertThat(codec.sendRrhf("1F01 06")).isEqualTo("01" + uid(1));
    }

    @Test
    void eachNetworkFieldIsStoredAtItsOffset() {
        Stream.of(
                        "F00A 0A000001",
                        "F012 0A000002",
                        "F00E 0A000003",
                        "F00F 0A000004",
                        "F010 0A000005",
                        "F00C 0A000006",
                        "F011 070707070707",
                        "F00D 0008",
                        "F00B 0009",
                        "F013" + "41".repeat(16))
                .forEach(request -> assertThat(codec.sendRrhf(request)).isEmpty());
        assertThat(codec.sendRrhf("F014"))
                .isEqualTo(withoutSpaces("0A000001 0A000002 0A000003 0A000004 0A000005 0A000006 070707070707 0008 0009")
                        + "41".repeat(16));
    }

    @Test
    void networkDefaultsAreWrittenInDifferentOrderAndApplyOnReset() {
        String before = codec.sendRrhf("F014");
        assertThat(codec.sendRrhf("F027 0A000001 0009 0A000006 0008 0A000002 0A000003 0A000004 0A000005"))
                .isEmpty();
        String defaults = withoutSpaces("0A000001 0A000002 0A000003 0A000004 0A000005 0A000006 020000000001 0008 0009");
        assertThat(codec.sendRrhf("F026")).isEqualTo(defaults);
        assertThat(codec.sendRrhf("F014")).isEqualTo(before);
        assertThat(codec.sendRrhf("F028")).isEmpty();
        assertThat(codec.disconnects()).isEqualTo(1);
        assertThat(reader.setting(0xF014)).startsWith(defaults);
    }

    @Test
    void reportsModelAndPower() {
        assertThat(new String(HexStringTestClient.bytes(codec.sendRrhf("F000")), US_ASCII))
                .startsWith("RRHFOEM04-")
                .hasSize(16);
        assertThat(codec.sendRrhf("0003 01")).isEmpty();
        assertThat(codec.sendRrhf("0003 03")).isEqualTo("refused");
        assertThat(codec.sendRrhf("F024")).isEqualTo("01");
    }

    @Test
    void buzzerAndRelaysSwitchAndRestartResetsRelays() {
        Stream.of("F001", "F016", "F019 0101", "F022 0201").forEach(codec::sendRrhf);
        assertThat(codec.sendRrhf("F019 0301")).isEqualTo("refused");
        assertThat(List.of(reader.beeps(), reader.relayPulses(1), reader.relayPulses(2)))
                .containsExactly(1L, 0L, 1L);
        HexStringTestClient.eventually(() -> assertThat(reader.isRelayOn(2)).isFalse());
        assertThat(List.of(reader.isBuzzerOn(), reader.isRelayOn(1))).containsOnly(true);
        codec.sendRrhf("F015");
        assertThat(reader.isBuzzerOn()).isFalse();
        codec.sendRrhf("FF03");
        assertThat(reader.isRelayOn(1)).isFalse();
    }

    @Test
    void autoInventoryPushesTagsAndCardsUntilDisabled() {
        addIso15693Tags(1);
        reader.add(MifareClassic.of1k("E3580128"));
        codec.write(rrhfFrame("F007") + rrhfFrame("F008"));
        String round = rrhfFrame("F007 0000 01" + uid(1)) + rrhfFrame("F008 0000 01 E3580128");
        codec.awaitBytes(round.repeat(3));
        codec.write(rrhfFrame("F009"));
        assertThat(reader.setting(0xF023)).startsWith("00");
    }

    @Test
    void variantPushesCardWithUidLength() {
        reader.variants(Variant.PUSHES_UID_LENGTH).push(Ultralight.of("04112233445566"));
        assertThat(codec.takeReceived()).isEqualTo(rrhfFrame("F008 0000 07 04112233445566"));
    }

    @Test
    void theFilterLetsOnlyRegisteredCardsThrough() {
        String data = "5A".repeat(16);
        reader.add(MifareClassic.of1k("11111111"), MifareClassic.of1k("22222222"));
        assertThat(codec.sendRrhf("F025 04" + data + "A1A1A1A1A1A1 B1B1B1B1B1B1 01 02"))
                .isEmpty();
        String status = withoutSpaces("46 0000 00000000 60 04 A1A1A1A1A1A1") + data;
        codec.write(rrhfFrame("F021" + status) + rrhfFrame("F023"));
        codec.awaitBytes(rrhfFrame("F008 0000 01 11111111").repeat(2));
        assertThat(codec.takeReceived())
                .contains(rrhfFrame("F023 0000" + status))
                .doesNotContain("22222222");
    }
}
