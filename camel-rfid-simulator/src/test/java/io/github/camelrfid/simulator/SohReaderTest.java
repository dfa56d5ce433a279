package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.sohFrame;
import static io.github.camelrfid.simulator.HexStringTestClient.withoutSpaces;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag.Bank;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SohReaderTest {

    /** A capture from a real reader shows that this EPC has the CRC 05CC when its PC is 3400. */
    private static final String EPC = "E28011700000021B09926B17";

    private static final String ID = "08 3400" + EPC + "05CC";
    private static final String NO_PASSWORD = "00000000";

    private final Gen2Tag tag = Gen2Tag.of(EPC).pcFlags(0x400).antenna(2).rssiDbm(-37);
    private final SohReader reader = new SohReader();
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    @AfterEach
    void close() {
        codec.close();
    }

    @Test
    void answersTheManualsEmptyInventory() {
        assertThat(codec.exchange("01464602303330303138303130 31030A0D")).isEqualTo("014646023032303031383030030B0D");
    }

    @Test
    void factorySectionZeroIsTheManualsExample() {
        String section = "FF000001" + "00".repeat(12) + "C0A80E48FFFFFF000BB8" + "00".repeat(22) + "00004B000801"
                + "00".repeat(46);
        assertThat(codec.exchange("01464602303230303345303003740D"))
                .isEqualTo(sohFrame("FF", "3E00" + section))
                .endsWith("03730D");
    }

    @ParameterizedTest
    @CsvSource({"0101, 02DB", "0100, 02", "0001, DB", "0000, ''"})
    void inventoryAddsAntennaAndRssiAsAsked(String flags, String tail) {
        reader.add(tag);
        assertThat(codec.sendSoh("18" + flags)).isEqualTo(withoutSpaces("00" + ID + tail));
    }

    @Test
    void aRoundHoldsThousandsOfTags() {
        reader.add(IntStream.range(0, 3000)
                .mapToObj(n -> Gen2Tag.of("%024X".formatted(n)))
                .toArray(Gen2Tag[]::new));
        assertThat(codec.sendSoh("180101")).hasSize(2 + 3000 * 2 * 19);
    }

    @Test
    void writesAndReadsOnlyTheNamedTag() {
        Gen2Tag neighbour = Gen2Tag.of(EPC).rssiDbm(-20);
        reader.add(neighbour, tag);
        assertThat(codec.sendSoh("1A" + ID + NO_PASSWORD + "03 00000001 02 CAFEF00D"))
                .isEqualTo("00");
        assertThat(codec.sendSoh("19" + ID + NO_PASSWORD + "03 00000000 03")).isEqualTo("000000CAFEF00D");
        assertThat(neighbour.memory(Bank.USER)).matches("0+");
    }

    @Test
    void distinguishesAbsentTagFailedAccessAndInvalidRequest() {
        assertThat(codec.sendSoh("19" + ID + NO_PASSWORD + "03 00000000 01")).isEqualTo("01");
        reader.add(tag);
        assertThat(codec.sendSoh("19" + ID + NO_PASSWORD + "03 00000100 01")).isEqualTo("02");
        assertThat(codec.sendSoh("19" + ID + NO_PASSWORD + "03 00000000 41")).isEqualTo("15");
        assertThat(codec.sendSoh("77")).isEqualTo("15");
    }

    @Test
    void aNewEpcGetsItsLengthAndKeepsTheFlags() {
        reader.add(tag);
        assertThat(codec.sendSoh("1E" + ID + NO_PASSWORD + "11112222")).isEqualTo("00");
        assertThat(tag.id()).isEqualTo("11112222");
        assertThat(tag.pc()).isEqualTo("1400");
    }

    @Test
    void killNeedsTheTagsOwnPasswordAndNeverZero() {
        reader.add(tag);
        assertThat(codec.sendSoh("1C" + ID + NO_PASSWORD)).isEqualTo("02");
        tag.killPassword("12345678");
        assertThat(codec.sendSoh("1C" + ID + "12345679")).isEqualTo("02");
        assertThat(codec.sendSoh("1C" + ID + "12345678")).isEqualTo("00");
        assertThat(tag.isKilled()).isTrue();
        assertThat(codec.sendSoh("180101")).isEqualTo("00");
    }

    @Test
    void theDatabaseNeedsContinuousMode() {
        assertThat(codec.sendSoh("060100")).isEqualTo("1501");
        assertThat(codec.sendSoh("07")).isEqualTo("1501");
    }

    @ParameterizedTest
    @CsvSource({"false, 0002, 0004", "true, 0004, 0002"})
    void theDatabaseIsARingThatIsReadFromEitherEnd(boolean newestFirst, String first, String left) {
        reader.readContinuously(true).newestFirst(newestFirst).databaseCapacity(3);
        reader.store(Gen2Tag.of("0001"), Gen2Tag.of("0002"), Gen2Tag.of("0003"), Gen2Tag.of("0004"));
        assertThat(reader.overwritten()).isEqualTo(1);
        String two = codec.sendSoh("060200");
        assertThat(two).matches("00030800" + first + "....01C90308000003....01C9");
        assertThat(codec.sendSoh("07")).isEqualTo("0003000000");
        assertThat(codec.sendSoh("060201")).isEqualTo(two);
        assertThat(reader.database()).containsExactly(left);
        assertThat(codec.sendSoh("08")).isEqualTo("00");
        assertThat(codec.sendSoh("06FF01")).isEqualTo("00");
    }

    @Test
    void continuousModeFillsDatabaseThatSurvivesPowerCut() {
        reader.add(tag).readContinuously(true);
        HexStringTestClient.eventually(() -> assertThat(reader.database()).contains(EPC));
        reader.powerOff();
        reader.remove(tag);
        List<String> before = reader.database();
        reader.powerOn();
        assertThat(reader.database()).isEqualTo(before);
    }

    @Test
    void sectionsAreCheckedWrittenAndReset() {
        String antennas = "010BB80BB801 020BB80BB800 030BB80BB801 040CE40BB801";
        reader.add(tag);
        assertThat(codec.sendSoh("3D02" + antennas.replace("0CE4", "0CE5"))).isEqualTo("15");
        assertThat(codec.sendSoh("3D02" + antennas)).isEqualTo("00");
        assertThat(codec.sendSoh("3E02")).isEqualTo("00" + withoutSpaces(antennas));
        assertThat(codec.sendSoh("180000")).as("antenna 2 is off").isEqualTo("00");
        assertThat(codec.sendSoh("3102")).isEqualTo("00");
        assertThat(codec.sendSoh("180000")).contains(EPC);
        assertThat(codec.sendSoh("3E01")).isEqualTo("15");
    }

    @Test
    void aRadioThatIsOffSeesNothingUntilARestart() {
        reader.add(tag);
        assertThat(codec.sendSoh("3900")).isEqualTo("00");
        assertThat(codec.sendSoh("180000")).isEqualTo("00");
        assertThat(codec.sendSoh("30")).isEqualTo("00");
        assertThat(codec.disconnects()).isEqualTo(1);
        assertThat(reader.isRadioOn()).isTrue();
    }

    @Test
    void reportsVersionProductCodeAndStandingWaveRatio() {
        reader.vswr(2, 1.321);
        assertThat(codec.sendSoh("34")).startsWith("00").hasSize(34);
        assertThat(codec.sendSoh("E9")).startsWith("00").hasSize(34);
        assertThat(codec.sendSoh("FE02"))
                .isEqualTo(withoutSpaces("00 0529 000D35A4 0529 000D37FC 0529 000D3A54 0529 000D3CAC 0529"));
        assertThat(codec.sendSoh("FE09")).isEqualTo("15");
    }

    @Test
    void firmwareUpdateRequiresOrderedChunksAndClosingChunk() {
        assertThat(codec.sendSoh("33FFFF")).isEqualTo("02");
        assertThat(codec.sendSoh("330000" + "AB".repeat(2500))).isEqualTo("00");
        assertThat(codec.sendSoh("330002CD")).isEqualTo("15");
        assertThat(codec.sendSoh("330001CD")).isEqualTo("00");
        assertThat(reader.firmwareImage()).isEmpty();
        assertThat(codec.sendSoh("33FFFF")).isEqualTo("00");
        assertThat(reader.firmwareImage()).isEqualTo(HexStringTestClient.bytes("AB".repeat(2500) + "CD"));
    }

    @Test
    void repliesOnlyToOwnAndBroadcastAddress() {
        reader.readerAddress(7);
        assertThat(codec.exchange(sohFrame("08", "180000"))).isEmpty();
        assertThat(codec.exchange(sohFrame("07", "180000"))).isEqualTo(sohFrame("07", "1800"));
        assertThat(codec.sendSoh("180000")).isEqualTo("00");
    }

    @Test
    void supportsBareFrames() {
        reader.bareFraming(true);
        assertThat(codec.exchange("0300180101")).isEqualTo("02001800");
    }
}
