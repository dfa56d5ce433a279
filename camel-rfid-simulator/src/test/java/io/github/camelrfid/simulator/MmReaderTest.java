package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.mmFrame;
import static io.github.camelrfid.simulator.HexStringTestClient.mmReply;
import static io.github.camelrfid.simulator.HexStringTestClient.mmRequest;
import static io.github.camelrfid.simulator.HexStringTestClient.withoutSpaces;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.MmReader.Variant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MmReaderTest {

    private static final String EPC = "E2003411B802011383258566";
    private static final String TAG = "013000" + EPC;
    private static final String INVENTORY = "7CFFFF20000066";

    private final Gen2Tag tag = Gen2Tag.of(EPC);
    private final MmReader reader = new MmReader().add(tag);
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    @AfterEach
    void close() {
        codec.close();
    }

    private void expect(String request, String reply) {
        assertThat(codec.exchange(mmRequest(request))).as(request).isEqualTo(mmReply(reply));
    }

    @Test
    void inventoryMatchesCaptureFromRealReader() {
        reader.clear().variants(Variant.SINGLE_PORT);
        assertThat(codec.exchange(INVENTORY)).isEqualTo("CCFFFF20010115FF");
        reader.add(Gen2Tag.of("E200471320A0642656C9010F").pcFlags(0x400).rssiDbm(-41));
        assertThat(codec.exchange(INVENTORY))
                .isEqualTo(withoutSpaces("CCFFFF200210003400E200471320A0642656C9010FD744 CCFFFF200002000113"));
    }

    @Test
    void pushWithTagCrcMatchesCaptureFromRealReader() {
        reader.variants(Variant.SINGLE_PORT, Variant.TAG_CRC);
        reader.push(Gen2Tag.of("E28011700000021B09926B17").pcFlags(0x400).rssiDbm(-70));
        assertThat(codec.takeReceived()).isEqualTo("CCFFFF200512003400E28011700000021B09926B1705CCBA23");
    }

    @Test
    void theOlderGenerationPushesBareEpcsAndIgnoresAnInventory() {
        reader.variants(Variant.OLDER_GENERATION);
        reader.push(Gen2Tag.of("E28011606000020997587A7C"));
        assertThat(codec.takeReceived()).isEqualTo("CCFFFF10320D01E28011606000020997587A7CC3");
        assertThat(codec.exchange(mmRequest("8132"))).startsWith("CCFFFF81001C");
        assertThat(codec.exchange(INVENTORY)).isEmpty();
    }

    @Test
    void variantRepliesAsVendorManualShows() {
        reader.variants(Variant.SINGLE_PORT, Variant.MANUAL_REPLIES, Variant.NO_RSSI);
        assertThat(codec.exchange(INVENTORY)).isEqualTo(mmReply("2002 003000" + EPC) + mmReply("2002 000101"));
        assertThat(codec.exchange("7CFFFF21000700000000010202 59"))
                .isEqualTo("CCFFFF210013003000" + EPC + "E200341123");
        assertThat(codec.exchange("7CFFFF22000B000000000102021234567840")).isEqualTo("CCFFFF2200010013");
    }

    @Test
    void withoutAMatchAWriteHitsTheStrongestTag() {
        Gen2Tag near = Gen2Tag.of("AAAA").rssiDbm(-30);
        reader.add(near);
        expect("2200 00000000 030001 BEEF", "2200 010800AAAA");
        assertThat(near.memory(Bank.USER, 0, 1)).isEqualTo("BEEF");
        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("0000");
    }

    @Test
    void epcMatchComparesPrefixAndFiltersInventoryInModeOne() {
        reader.add(Gen2Tag.of("AAAA").rssiDbm(-30));
        expect("2D00 0202E200", "2D00");
        expect("2C00", "2C00 0202E200");
        expect("2100 00000000 030001", "2100" + TAG + "0000");
        assertThat(codec.exchange(INVENTORY)).contains("0800AAAA");
        expect("2D00 0102E200", "2D00");
        assertThat(codec.exchange(INVENTORY)).contains(EPC).doesNotContain("0800AAAA");
    }

    @ParameterizedTest
    @CsvSource({"21, 030001, 09", "22, 0300010000, 10", "26, 020080, 13", "28, 00, 12", "2A, '', 15"})
    void eachAccessHasItsOwnCodeForNoTag(String code, String parameters, String status) {
        reader.clear();
        expect(code + "00 00000000" + parameters, code + "01" + status);
    }

    @Test
    void aLockedBankNeedsThePassword() {
        tag.accessPassword("0000FFFF");
        expect("2600 00000000 000802", "2601 16");
        expect("2600 0000FFFF 020882", "2600" + TAG);
        assertThat(tag.lock(Area.USER)).isEqualTo(Lock.LOCKED);
        assertThat(tag.lock(Area.ACCESS_PASSWORD)).isEqualTo(Lock.LOCKED);
        expect("2200 00000000 030001 BEEF", "2201 B4");
        expect("2200 00000001 030001 BEEF", "2201 16");
        expect("2200 0000FFFF 030001 BEEF", "2200" + TAG);
        expect("2100 00000000 030001", "2100" + TAG + "BEEF");
        expect("2100 00000000 000202", "2101 A4");
    }

    @Test
    void permanentLockCannotBeRemoved() {
        expect("2600 00000000 000C03", "2600" + TAG);
        expect("2600 00000000 000C00", "2601 C4");
        expect("2200 00000000 030001 BEEF", "2201 B4");
        expect("2200 00000000 020001 BEEF", "2201 B4");
    }

    @Test
    void refusesAnAccessPastTheBank() {
        tag.size(Bank.USER, 2);
        expect("2100 00000000 030102", "2101 A3");
        expect("2200 00000000 030201 BEEF", "2201 B3");
    }

    @Test
    void thePcDecidesHowLongTheEpcIs() {
        expect("2200 00000000 010103 100011112222", "2200" + TAG);
        assertThat(tag.id()).isEqualTo("11112222");
    }

    @Test
    void marksAndKills() {
        tag.killPassword("87654321");
        expect("2A00 00000000", "2A00" + TAG);
        assertThat(tag.isMarked()).isTrue();
        expect("2800 87654321 00", "2800" + TAG);
        expect("2000", "2001 15");
    }

    @ParameterizedTest
    @CsvSource({
        "5100, 5000, 1E, 1F",
        "5300, 5200, 04, 06",
        "5500, 5400, 31, 32",
        "5700, 5600, 022F13, 032F13",
        "5900, 5800, FF030601B0, FF060601B0",
        "5B00, 5A00, 00, 02",
        "8431, 8432, 01010000000000, 030100",
        "BD31, BD32, 020000, 03"
    })
    void aSettingIsCheckedAndReadBack(String set, String get, String good, String bad) {
        expect(set + good, set.substring(0, 2) + "00");
        expect(set + bad, set.substring(0, 2) + "010E");
        expect(get, get.substring(0, 2) + "00" + good);
    }

    @Test
    void radioSettingsSurviveRestartOnlyWhenSaved() {
        expect("5100 10", "5100");
        expect("D000", "D000");
        expect("5000", "5000 1A");
        expect("5100 10", "5100");
        expect("D200 01", "D200");
        expect("D000", "D000");
        expect("5000", "5000 10");
        expect("D300 FF", "D300");
        expect("5000", "5000 1A");
    }

    @Test
    void replyToAddressChangeUsesNewAddress() {
        assertThat(codec.exchange("7CFFFF853102FFFED1")).isEqualTo("CCFEFF850000B2");
        assertThat(codec.exchange(mmFrame("7CFEFF", "8532"))).isEqualTo("CCFEFF850002FFFEB3");
        assertThat(codec.exchange(mmFrame("7C0100", "8532"))).isEmpty();
    }

    @Test
    void infoHasVersionAndAddressAtFixedOffsets() {
        String info = new String(HexStringTestClient.bytes(codec.exchange("7CFFFF823200D2")), ISO_8859_1).substring(6);
        assertThat(info).hasSize(35);
        assertThat(info.substring(19, 24)).isEqualTo("V1.00");
        assertThat(info.substring(29, 34)).isEqualTo("65535");
        assertThat(codec.exchange("7CFFFF82320102CF")).startsWith("CCFFFF82000C");
    }

    @Test
    void switchesOutputsAndAntennas() {
        expect("D700 0201", "D700");
        assertThat(List.of(reader.isOutputOn(1), reader.isOutputOn(2))).containsExactly(false, true);
        expect("D600 FF", "D600 FF" + "00000300".repeat(4));
        expect("8331 FF0002", "8300");
        expect("2000", "2001 15");
    }

    @Test
    void unsupportedCommandGetsNoReply() {
        reader.lacking(0x56);
        assertThat(codec.exchange(mmRequest("5600") + mmRequest("3300"))).isEmpty();
        assertThat(reader.requests()).extracting(Request::code).containsExactly(0x56, 0x33);
    }

    @Test
    void addsExtraDataToARead() {
        tag.memory(Bank.USER, 1, "CAFE");
        expect("8131 0100030A01021E0A0F000001 00000000 030101", "8100");
        assertThat(codec.exchange(INVENTORY)).startsWith(mmReply("2002" + TAG + "CAFE C9"));
    }

    @Test
    void textOutputReplacesPushedFrames() {
        String affixes = "0102" + "00".repeat(19) + "0103" + "00".repeat(19);
        expect("8731 010108010203" + affixes, "8700");
        reader.push(tag);
        assertThat(new String(HexStringTestClient.bytes(codec.takeReceived()), US_ASCII))
                .isEqualTo("\2" + "003411B8" + "\3\r\n");
    }

    @Test
    void activeReadingPushesUntilPausedAndAgainWhenResumed() {
        String push = mmReply("2005" + TAG + "C9");
        reader.readContinuously(true);
        codec.awaitBytes(push + push);
        codec.write(mmRequest("3400 00"));
        codec.awaitBytes(mmReply("3400"));
        assertThat(codec.takeReceived()).endsWith(mmReply("3400"));
        assertThat(reader.isPaused()).isTrue();
        codec.write(mmRequest("3400 01"));
        codec.awaitBytes(mmReply("3400") + push);
    }

    @Test
    void tagIsNotPushedAgainDuringHoldOff() {
        reader.holdOffSeconds(600).readContinuously(true);
        codec.awaitBytes(EPC);
        reader.add(Gen2Tag.of("AAAA"));
        codec.awaitBytes("0800AAAA");
        assertThat(codec.takeReceived()).containsOnlyOnce(EPC);
    }

    @Test
    void usbReportsHaveLengthPrefixAndStalePadding() {
        reader.add(Gen2Tag.of("11".repeat(12)), Gen2Tag.of("22".repeat(62)));
        String round = codec.exchange(INVENTORY);
        try (HexStringTestClient usb = HexStringTestClient.attachUsb(reader)) {
            usb.write("00 07" + INVENTORY + "00".repeat(56));
            assertThat(usb.chunks())
                    .allMatch(report -> report.length() == 128)
                    .last()
                    .matches(report -> !report.endsWith("00"));
            assertThat(usb.chunks().stream()
                            .map(report -> report.substring(2, 2 + 2 * Integer.parseInt(report, 0, 2, 16)))
                            .collect(Collectors.joining()))
                    .isEqualTo(round);
        }
    }
}
