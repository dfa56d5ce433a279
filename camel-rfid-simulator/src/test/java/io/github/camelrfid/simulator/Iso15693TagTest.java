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

    /** The request flags for addressed mode, followed by the tag's UID in the reader's byte order. */
    private static final String TO_TAG = "22 78563412500104E0";

    private static final String TO_TAG_WITH_OPTION = "62 78563412500104E0";

    private final Iso15693Tag tag = Iso15693Tag.icode("E004015012345678");
    private final Iso15693Tag neighbour = Iso15693Tag.icode("E004015000000002");
    private final RrhfReader reader = new RrhfReader().add(tag, neighbour);
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    private String sendToTag(String code, String parameters) {
        return codec.sendRrhf(code + TO_TAG + parameters);
    }

    private void assertSucceeds(String code, String parameters) {
        assertThat(sendToTag(code, parameters)).as(code).isEmpty();
    }

    private void assertRefused(String code, String parameters) {
        assertThat(sendToTag(code, parameters)).as(code).isEqualTo(REFUSED);
    }

    private void leaveAndReturn() {
        reader.remove(tag);
        reader.add(tag);
    }

    @Test
    void addressedWriteChangesOneTagAndUnaddressedWriteChangesAll() {
        assertSucceeds("1007", "0400 11111111");
        assertThat(codec.sendRrhf("1007 02 0401 22222222")).isEmpty();
        assertThat(tag.memory(0, 2)).isEqualTo("1111111122222222");
        assertThat(neighbour.memory(0, 2)).isEqualTo("0000000022222222");
        assertThat(codec.sendRrhf("1006 02 0400")).as("two answers collide").isEqualTo(REFUSED);
    }

    @Test
    void uidInReversedByteOrderMatchesNoTag() {
        assertThat(codec.sendRrhf("100E 22 E004015012345678")).isEqualTo(REFUSED);
    }

    @Test
    void selectFlagAddressesOnlyLastSelectedTag() {
        assertThat(codec.sendRrhf("1003 22 02000000500104E0")).isEmpty();
        assertSucceeds("1003", "");
        assertThat(codec.sendRrhf("100A 12 07")).isEmpty();
        assertThat(List.of(tag.afi(), neighbour.afi())).containsExactly(7, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1004", "1113"})
    void quietTagIsNotFoundUntilReset(String quiet) {
        assertSucceeds(quiet, "");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("01");
        assertSucceeds("1005", "");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("02");
    }

    @ParameterizedTest
    @CsvSource({"C2, 01", "C0, 01", "00, 02", "C3, re"})
    void anInventoryFiltersByAfi(String afi, String start) {
        tag.afi(0xC2);
        assertThat(codec.sendRrhf("1002 16" + afi)).startsWith(start);
    }

    @Test
    void readExpectsCountMinusOneAndWriteExpectsActualCount() {
        assertSucceeds("1F02", "04 02 02 1111111122222222");
        assertThat(sendToTag("1009", "04 02 01")).isEqualTo("001111111122222222");
        reader.variants(Variant.PLAIN_BLOCK_COUNT);
        assertThat(sendToTag("1009", "04 02 01")).isEqualTo("0011111111");
        assertRefused("1009", "04 4F 02");
        assertRefused("1009", "08 00 01");
    }

    @Test
    void lockedBlockIsReportedAndStopsMultiBlockWrite() {
        assertSucceeds("1008", "01");
        assertRefused("1F02", "04 00 03" + "AA".repeat(12));
        assertThat(tag.memory(0, 3)).isEqualTo("AAAAAAAA" + "00".repeat(8));
        assertThat(sendToTag("100F", "00 02")).isEqualTo("00000100");
        assertThat(sendToTag("1006", "0401")).isEqualTo("0000000000");
        assertThat(codec.sendRrhf("1006" + TO_TAG_WITH_OPTION + "0401")).isEqualTo("000100000000");
    }

    @Test
    void systemInformationShowsWhatWasWrittenAndLocked() {
        assertSucceeds("100A", "07");
        assertSucceeds("100C", "09");
        assertSucceeds("100B", "");
        assertSucceeds("100D", "");
        assertRefused("100A", "08");
        assertRefused("100C", "08");
        assertThat(sendToTag("100E", ""))
                .isEqualTo(HexStringTestClient.withoutSpaces("00 0F 78563412500104E0 09 07 4F 03 01"));
        assertThat(sendToTag("1112", "")).isEqualTo("0000057F350000");
        assertThat(sendToTag("1105", "")).hasSize(4);
        assertThat(sendToTag("1114", "")).hasSize(64);
    }

    @Test
    void easCanBeProtectedAndLocked() {
        assertSucceeds("1102", "");
        assertRefused("1110", "");
        assertSucceeds("1106", "10 00000000");
        assertSucceeds("1110", "");
        leaveAndReturn();
        assertRefused("1103", "");
        assertRefused("1111", "ABCD");
        assertSucceeds("100A", "01");
        assertThat(sendToTag("1101", "")).isEqualTo("01");
        assertSucceeds("1106", "10 00000000");
        assertSucceeds("1103", "");
        assertSucceeds("1111", "ABCD");
        assertSucceeds("1104", "");
        assertRefused("1102", "");
        assertThat(tag.isEasOn()).isFalse();
    }

    @Test
    void theOptionFlagProtectsTheAfi() {
        assertSucceeds("1106", "10 00000000");
        assertThat(codec.sendRrhf("1110" + TO_TAG_WITH_OPTION)).isEmpty();
        leaveAndReturn();
        assertRefused("100A", "01");
        assertSucceeds("1102", "");
    }

    @Test
    void aPasswordChangesOnlyWhenPresentedAndNotLocked() {
        assertRefused("1107", "02 12345678");
        assertSucceeds("1106", "02 00000000");
        assertSucceeds("1107", "02 12345678");
        assertRefused("1108", "02");
        assertRefused("1106", "02 00000000");
        assertSucceeds("1106", "02 12345678");
        assertSucceeds("1108", "02");
        assertRefused("1107", "02 00000000");
        assertThat(tag.password(Password.WRITE)).isEqualTo("12345678");
        assertThat(codec.sendRrhf("1106 02 02 12345678")).as("unaddressed").isEqualTo(REFUSED);
    }

    @Test
    void pagesAreProtectedOnEitherSideOfThePointer() {
        assertRefused("110A", "0A 12");
        assertSucceeds("1106", "01 00000000");
        assertSucceeds("1106", "02 00000000");
        assertSucceeds("110A", "0A 12");
        assertRefused("110B", "0B");
        assertSucceeds("110B", "0A");
        assertRefused("110A", "00 00");
        leaveAndReturn();
        assertThat(sendToTag("1112", "")).startsWith("0A1208");
        assertThat(sendToTag("1006", "0409")).isEqualTo("0000000000");
        assertRefused("1007", "0409 11111111");
        assertRefused("1006", "040A");
        assertSucceeds("1106", "01 00000000");
        assertSucceeds("1007", "040A 11111111");
        assertSucceeds("1106", "02 00000000");
        assertSucceeds("1109", "");
        leaveAndReturn();
        assertSucceeds("1106", "01 00000000");
        assertRefused("1006", "040A");
    }

    @Test
    void tagInPrivacyModeAcceptsOnlyUnaddressedPassword() {
        tag.password(Password.PRIVACY, "CAFEF00D");
        assertRefused("110D", "0F0F0F0F");
        assertSucceeds("110D", "CAFEF00D");
        assertThat(codec.sendRrhf("1F01 06")).startsWith("01");
        assertRefused("1106", "04 CAFEF00D");
        assertThat(codec.sendRrhf("1106 02 04 CAFEF00D")).isEmpty();
        assertThat(tag.isPrivate()).isFalse();
    }

    @Test
    void destroyedTagNeverRespondsAgain() {
        assertRefused("110C", "00000000");
        assertThat(codec.sendRrhf("110C 02 0F0F0F0F")).as("unaddressed").isEqualTo(REFUSED);
        assertSucceeds("110C", "0F0F0F0F");
        leaveAndReturn();
        assertRefused("100E", "");
        assertThat(List.of(tag.isDestroyed(), neighbour.isDestroyed())).containsExactly(true, false);
    }

    @Test
    void onlyTagItSupportsTwoBlockCommandsAndRequiresOptionFlag() {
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
    void leavingTagStoresHalfOfWrite() {
        reader.inject(Fault.tagLeaves());
        assertRefused("1F02", "04 00 02" + "AA".repeat(8));
        assertThat(tag.memory(0, 2)).isEqualTo("AAAAAAAA00000000");
        assertThat(reader.tags()).containsExactly(neighbour);
    }
}
