package io.github.camelrfid.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.RrhfReader.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class Iso14443CardTest {

    private static final String REFUSED = "refused";
    private static final String FACTORY = "FFFFFFFFFFFF";
    private static final String KEY_A = "A0A1A2A3A4A5";
    private static final String KEY_B = "B0B1B2B3B4B5";
    private static final String DATA = "00112233445566778899AABBCCDDEEFF";
    private static final String LONG_UID = "04112233445566";

    private final MifareClassic classic = MifareClassic.of4k("E3580128");
    private final RrhfReader reader = new RrhfReader().add(classic);
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    private String authenticate(String block, String keyType, String key) {
        codec.sendRrhf("2F02 04 E3580128");
        return codec.sendRrhf("2101 E3580128" + block + keyType + key);
    }

    private String writePage(String page, String data) {
        codec.sendRrhf("2F03");
        return codec.sendRrhf("2202" + page + data + "00".repeat(12));
    }

    static Stream<Arguments> cascades() {
        return Stream.of(
                Arguments.of(MifareClassic.of1k("E3580128"), "0400 E3580128 08"),
                Arguments.of(MifareClassic.of4k("E3580128"), "0200 E3580128 18"),
                Arguments.of(Ultralight.of(LONG_UID), "4400 88041122 04 33445566 00"),
                Arguments.of(SmartCard.of("0102030405060708090A"), "8400 88010203 04 88040506 04 0708090A 20"));
    }

    @ParameterizedTest
    @MethodSource("cascades")
    void cascadeReturnsUidAndFinalSakIdentifiesCardType(SimulatedTag card, String expected) {
        reader.clear().add(card);
        List<String> answers = new ArrayList<>(List.of(codec.sendRrhf("2002 52")));
        for (String level : List.of("93", "95", "97")) {
            String part = codec.sendRrhf("2006" + level);
            if (!part.equals(REFUSED)) {
                answers.addAll(List.of(part, codec.sendRrhf("2004" + level + part)));
            }
        }
        assertThat(String.join(" ", answers)).isEqualTo(expected);
    }

    @Test
    void haltedCardIsSkippedUntilWakeUp() {
        reader.add(Ultralight.of(LONG_UID));
        assertThat(codec.sendRrhf("2F01")).isEqualTo("04E3580128");
        codec.sendRrhf("2005");
        assertThat(codec.sendRrhf("2F01")).isEqualTo("07" + LONG_UID);
        codec.sendRrhf("2005");
        assertThat(codec.sendRrhf("2001 26")).isEqualTo(REFUSED);
        assertThat(codec.sendRrhf("2002 52")).isEqualTo("0200");
    }

    @Test
    void variantMissesStationaryCardInEverySecondInventory() {
        reader.variants(Variant.MISSES_EVERY_SECOND_CARD_INVENTORY);
        assertThat(Stream.generate(() -> codec.sendRrhf("2F01")).limit(4))
                .containsExactly("04E3580128", REFUSED, "04E3580128", REFUSED);
    }

    @Test
    void authenticationCoversOneSectorOfSelectedCard() {
        assertThat(codec.sendRrhf("2101 E3580128 04 60" + FACTORY))
                .as("not selected")
                .isEqualTo(REFUSED);
        assertThat(authenticate("04", "60", KEY_A)).isEqualTo(REFUSED);
        assertThat(authenticate("04", "60", FACTORY)).isEmpty();
        assertThat(codec.sendRrhf("2103 06" + DATA)).isEmpty();
        assertThat(codec.sendRrhf("2102 06")).isEqualTo(DATA);
        assertThat(codec.sendRrhf("2102 08")).isEqualTo(REFUSED);
        assertThat(codec.sendRrhf("2102 06")).as("after a refusal").isEqualTo(REFUSED);
    }

    @Test
    void variantForgetsAuthenticationAfterOneAccess() {
        reader.variants(Variant.AUTHENTICATES_ONE_ACCESS);
        authenticate("04", "60", FACTORY);
        assertThat(List.of(codec.sendRrhf("2102 04"), codec.sendRrhf("2102 04")))
                .containsExactly("00".repeat(16), REFUSED);
    }

    @Test
    void aLongUidAuthenticatesByItsLastFourBytes() {
        reader.clear().add(MifareClassic.of1k(LONG_UID));
        codec.sendRrhf("2F01");
        assertThat(codec.sendRrhf("2101 33445566 04 60" + FACTORY)).isEmpty();
        assertThat(codec.sendRrhf("2101 33445566 40 60" + FACTORY))
                .as("past 1K")
                .isEqualTo(REFUSED);
    }

    @Test
    void blockZeroIsReadOnlyAndATrailerHidesKeyA() {
        authenticate("00", "60", FACTORY);
        assertThat(codec.sendRrhf("2102 00")).startsWith("E358012892180200");
        assertThat(codec.sendRrhf("2102 03")).isEqualTo("000000000000FF078069" + FACTORY);
        assertThat(codec.sendRrhf("2103 00" + DATA)).isEqualTo(REFUSED);
    }

    @Test
    void largeSectorsHaveSixteenBlocks() {
        classic.keys(33, KEY_A, KEY_B);
        assertThat(authenticate("90", "61", KEY_B)).isEmpty();
        assertThat(codec.sendRrhf("2103 93" + DATA)).isEmpty();
        assertThat(codec.sendRrhf("2102 9F")).isEqualTo("0000000000007F078869000000000000");
    }

    @ParameterizedTest
    @CsvSource({
        "FF0780, 60, true, true",
        "FF0780, 61, false, false",
        "787788, 60, true, false",
        "787788, 61, true, true",
        "0F078F, 61, true, false",
        "0F00FF, 60, false, false",
        "0F00FF, 61, true, true",
        "00F0FF, 61, false, false"
    })
    void accessBitsDetermineRightsOfEachKey(String bits, String keyType, boolean reads, boolean writes) {
        classic.keys(1, KEY_A, bits, KEY_A);
        assertThat(authenticate("04", keyType, KEY_A)).isEmpty();
        assertThat(codec.sendRrhf("2102 04")).isEqualTo(reads ? "00".repeat(16) : REFUSED);
        authenticate("04", keyType, KEY_A);
        assertThat(codec.sendRrhf("2103 04" + DATA)).isEqualTo(writes ? "" : REFUSED);
    }

    @Test
    void newKeysReplaceTheOldAndThenOnlyKeyBChangesThem() {
        authenticate("07", "60", FACTORY);
        assertThat(codec.sendRrhf("2103 07" + KEY_A + "78778800" + KEY_B)).isEmpty();
        assertThat(authenticate("07", "60", FACTORY)).isEqualTo(REFUSED);
        authenticate("07", "60", KEY_A);
        assertThat(codec.sendRrhf("2103 07" + FACTORY + "FF078069" + FACTORY)).isEqualTo(REFUSED);
        authenticate("07", "61", KEY_B);
        assertThat(codec.sendRrhf("2103 07" + FACTORY + "FF078069" + FACTORY)).isEmpty();
    }

    @Test
    void inconsistentAccessBitsBlockSectorPermanently() {
        authenticate("07", "60", FACTORY);
        assertThat(codec.sendRrhf("2103 07" + FACTORY + "00000000" + FACTORY)).isEmpty();
        assertThat(authenticate("04", "60", FACTORY)).isEqualTo(REFUSED);
    }

    @Test
    void registeringWritesDataKeysAndAccessBits() {
        assertThat(codec.sendRrhf("F025 06" + DATA + KEY_A + KEY_B + "01 02")).isEmpty();
        assertThat(classic.memory(6, 2)).isEqualTo(DATA + KEY_A + "78778869" + KEY_B);
    }

    @Test
    void ultralightWritesOnePageAndReadsFourWithWrapAround() {
        reader.clear().add(Ultralight.of(LONG_UID));
        assertThat(writePage("0F", "CAFEF00D")).isEmpty();
        assertThat(codec.sendRrhf("2201 0F"))
                .isEqualTo(HexStringTestClient.withoutSpaces("CAFEF00D 041122BF 33445566 44480000"));
        assertThat(writePage("10", "CAFEF00D")).isEqualTo(REFUSED);
        assertThat(writePage("01", "CAFEF00D")).isEqualTo(REFUSED);
    }

    @Test
    void oneWayBitsStaySetAndLockBitsLockPages() {
        Ultralight card = Ultralight.of(LONG_UID);
        reader.clear().add(card);
        writePage("03", "0F000000");
        writePage("03", "F0000001");
        writePage("02", "FFFF1400");
        writePage("02", "00000080");
        assertThat(card.memory(2, 2)).as("bit 2 froze the upper lock bits").isEqualTo("44481400FF000001");
        assertThat(writePage("04", "11111111")).isEqualTo(REFUSED);
        assertThat(writePage("05", "11111111")).isEmpty();
    }

    @Test
    void anNtagHasLockAndConfigurationPagesAfterItsUserMemory() {
        reader.clear().add(Ultralight.ntag213(LONG_UID));
        assertThat(writePage("28", "01000000")).isEmpty();
        assertThat(writePage("11", "11111111")).isEqualTo(REFUSED);
        assertThat(writePage("12", "11111111")).isEmpty();
        assertThat(writePage("29", "04000020")).isEmpty();
        assertThat(codec.sendRrhf("2201 28"))
                .isEqualTo(HexStringTestClient.withoutSpaces("010000BD 04000020 00000000 00000000"));
        assertThat(writePage("20", "11111111")).as("guarded by the password").isEqualTo(REFUSED);
    }

    @Test
    void aSmartCardHasNoMemory() {
        reader.clear().add(SmartCard.of(LONG_UID));
        codec.sendRrhf("2F01");
        assertThat(codec.sendRrhf("2201 04")).isEqualTo(REFUSED);
    }
}
