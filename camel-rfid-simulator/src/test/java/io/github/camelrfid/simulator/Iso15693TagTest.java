package io.github.camelrfid.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Iso15693Tag.Password;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Iso15693TagTest {

    private static final String REFUSED = "refused";

    /** The address flag, and the label's UID as the reader gives it. */
    private static final String TO_LABEL = "22 78563412500104E0";

    private static final String TO_LABEL_WITH_OPTION = "62 78563412500104E0";

    private final Iso15693Tag label = Iso15693Tag.icode("E004015012345678");
    private final Iso15693Tag neighbour = Iso15693Tag.icode("E004015000000002");
    private final RrhfReader reader = new RrhfReader().add(label, neighbour);
    private final HexHostClient codec = HexHostClient.attach(reader);

    private String ask(String code, String parameters) {
        return codec.sendRrhf(code + TO_LABEL + parameters);
    }

    private void succeeds(String code, String parameters) {
        assertThat(ask(code, parameters)).as(code).isEmpty();
    }

    private void isRefused(String code, String parameters) {
        assertThat(ask(code, parameters)).as(code).isEqualTo(REFUSED);
    }

    private void leaveAndReturn() {
        reader.remove(label);
        reader.add(label);
    }

    @Test
    void anAddressedWriteReachesOneLabelAndAnUnaddressedOneAll() {
        succeeds("1007", "0400 11111111");
        assertThat(codec.sendRrhf("1007 02 0401 22222222")).isEmpty();
        assertThat(label.memory(0, 2)).isEqualTo("1111111122222222");
        assertThat(neighbour.memory(0, 2)).isEqualTo("0000000022222222");
        assertThat(codec.sendRrhf("1006 02 0400")).as("two answers collide").isEqualTo(REFUSED);
    }

    @Test
    void aUidInTheOtherOrderReachesNoLabel() {
        assertThat(codec.sendRrhf("100E 22 E004015012345678")).isEqualTo(REFUSED);
    }

    @Test
    void onlyTheLastSelectedLabelHearsTheSelectFlag() {
        assertThat(codec.sendRrhf("1003 22 02000000500104E0")).isEmpty();
        succeeds("1003", "");
        assertThat(codec.sendRrhf("100A 12 07")).isEmpty();
        assertThat(List.of(label.afi(), neighbour.afi())).containsExactly(7, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1004", "1113"})
    void aQuietLabelIsNotFoundUntilItIsReset(String quiet) {
        succeeds(quiet, "");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("01");
        succeeds("1005", "");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("02");
    }

    @ParameterizedTest
    @CsvSource({"C2, 01", "C0, 01", "00, 02", "C3, re"})
    void anInventoryFiltersByAfi(String afi, String start) {
        label.afi(0xC2);
        assertThat(codec.sendRrhf("1002 16" + afi)).startsWith(start);
    }

    @Test
    void aReadTakesTheCountLessOneAndAWriteThePlainCount() {
        succeeds("1F02", "04 02 02 1111111122222222");
        assertThat(ask("1009", "04 02 01")).isEqualTo("001111111122222222");
        reader.variants(Variant.PLAIN_BLOCK_COUNT);
        assertThat(ask("1009", "04 02 01")).isEqualTo("0011111111");
        isRefused("1009", "04 4F 02");
        isRefused("1009", "08 00 01");
    }

    @Test
    void aLockedBlockShowsItAndStopsAWriteThere() {
        succeeds("1008", "01");
        isRefused("1F02", "04 00 03" + "AA".repeat(12));
        assertThat(label.memory(0, 3)).isEqualTo("AAAAAAAA" + "00".repeat(8));
        assertThat(ask("100F", "00 02")).isEqualTo("00000100");
        assertThat(ask("1006", "0401")).isEqualTo("0000000000");
        assertThat(codec.sendRrhf("1006" + TO_LABEL_WITH_OPTION + "0401")).isEqualTo("000100000000");
    }

    @Test
    void systemInformationShowsWhatWasWrittenAndLocked() {
        succeeds("100A", "07");
        succeeds("100C", "09");
        succeeds("100B", "");
        succeeds("100D", "");
        isRefused("100A", "08");
        isRefused("100C", "08");
        assertThat(ask("100E", "")).isEqualTo(HexHostClient.withoutSpaces("00 0F 78563412500104E0 09 07 4F 03 01"));
        assertThat(ask("1112", "")).isEqualTo("0000057F350000");
        assertThat(ask("1105", "")).hasSize(4);
        assertThat(ask("1114", "")).hasSize(64);
    }

    @Test
    void easCanBeProtectedAndLocked() {
        succeeds("1102", "");
        isRefused("1110", "");
        succeeds("1106", "10 00000000");
        succeeds("1110", "");
        leaveAndReturn();
        isRefused("1103", "");
        isRefused("1111", "ABCD");
        succeeds("100A", "01");
        assertThat(ask("1101", "")).isEqualTo("01");
        succeeds("1106", "10 00000000");
        succeeds("1103", "");
        succeeds("1111", "ABCD");
        succeeds("1104", "");
        isRefused("1102", "");
        assertThat(label.isEasOn()).isFalse();
    }

    @Test
    void theOptionFlagProtectsTheAfi() {
        succeeds("1106", "10 00000000");
        assertThat(codec.sendRrhf("1110" + TO_LABEL_WITH_OPTION)).isEmpty();
        leaveAndReturn();
        isRefused("100A", "01");
        succeeds("1102", "");
    }

    @Test
    void aPasswordChangesOnlyWhenPresentedAndNotLocked() {
        isRefused("1107", "02 12345678");
        succeeds("1106", "02 00000000");
        succeeds("1107", "02 12345678");
        isRefused("1108", "02");
        isRefused("1106", "02 00000000");
        succeeds("1106", "02 12345678");
        succeeds("1108", "02");
        isRefused("1107", "02 00000000");
        assertThat(label.password(Password.WRITE)).isEqualTo("12345678");
        assertThat(codec.sendRrhf("1106 02 02 12345678")).as("unaddressed").isEqualTo(REFUSED);
    }

    @Test
    void pagesAreProtectedOnEitherSideOfThePointer() {
        isRefused("110A", "0A 12");
        succeeds("1106", "01 00000000");
        succeeds("1106", "02 00000000");
        succeeds("110A", "0A 12");
        isRefused("110B", "0B");
        succeeds("110B", "0A");
        isRefused("110A", "00 00");
        leaveAndReturn();
        assertThat(ask("1112", "")).startsWith("0A1208");
        assertThat(ask("1006", "0409")).isEqualTo("0000000000");
        isRefused("1007", "0409 11111111");
        isRefused("1006", "040A");
        succeeds("1106", "01 00000000");
        succeeds("1007", "040A 11111111");
        succeeds("1106", "02 00000000");
        succeeds("1109", "");
        leaveAndReturn();
        succeeds("1106", "01 00000000");
        isRefused("1006", "040A");
    }

    @Test
    void aPrivateLabelAnswersOnlyItsUnaddressedPassword() {
        label.password(Password.PRIVACY, "CAFEF00D");
        isRefused("110D", "0F0F0F0F");
        succeeds("110D", "CAFEF00D");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("01");
        isRefused("1106", "04 CAFEF00D");
        assertThat(codec.sendRrhf("1106 02 04 CAFEF00D")).isEmpty();
        assertThat(label.isPrivate()).isFalse();
    }

    @Test
    void aDestroyedLabelNeverAnswersAgain() {
        isRefused("110C", "00000000");
        assertThat(codec.sendRrhf("110C 02 0F0F0F0F")).as("unaddressed").isEqualTo(REFUSED);
        succeeds("110C", "0F0F0F0F");
        leaveAndReturn();
        isRefused("100E", "");
        assertThat(List.of(label.isDestroyed(), neighbour.isDestroyed())).containsExactly(true, false);
    }

    @Test
    void aTagItNeedsTheOptionFlagAndAloneKnowsTwoBlockCommands() {
        assertThat(codec.sendRrhf("1202 42 00")).isEqualTo(REFUSED);
        Iso15693Tag tagIt = Iso15693Tag.tagIt("E007000012345678");
        reader.clear().add(tagIt);
        assertThat(codec.sendRrhf("1007 02 0400 11111111")).isEqualTo(REFUSED);
        assertThat(codec.sendRrhf("1201 42 03 1111111122222222")).isEqualTo(REFUSED);
        assertThat(codec.sendRrhf("1201 42 02 1111111122222222")).isEmpty();
        assertThat(codec.sendRrhf("1202 42 02")).isEmpty();
        assertThat(tagIt.memory(2, 2)).isEqualTo("1111111122222222");
        assertThat(IntStream.range(0, 64).filter(tagIt::isLocked)).containsExactly(2, 3);
        assertThat(codec.sendRrhf("1101 02")).isEqualTo(REFUSED);
    }

    @Test
    void aLabelThatLeavesTakesHalfOfAWrite() {
        reader.inject(Fault.tagLeaves());
        isRefused("1F02", "04 00 02" + "AA".repeat(8));
        assertThat(label.memory(0, 2)).isEqualTo("AAAAAAAA00000000");
        assertThat(reader.tags()).containsExactly(neighbour);
    }
}
