package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.Bench.TAG_IT;
import static io.github.camelrfid.internal.protocol.rrhf.Bench.bytes;
import static io.github.camelrfid.testing.Rig.LABEL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.Iso15693Tag.Password;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.FakeUsb;
import io.github.camelrfid.testing.Rig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelTest {
    private static final String NAMED = "{'tagId':'%s'}";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Bench bench = new Bench();
    private final RrhfReader reader = bench.reader;
    private Desk desk;

    @BeforeEach
    void open() {
        desk = Desk.open(rig, rig.tcp(reader));
    }

    @AfterEach
    void noOtherTagHasChanged() {
        bench.assertBystandersUntouched();
    }

    @ParameterizedTest
    @CsvSource({
        "4, 256, UID_E0_FIRST",
        "4, 15, PLAIN_BLOCK_COUNT",
        "8, 250, PLAIN_BLOCK_COUNT",
        "1, 128, EMPTY_AS_COUNT_ZERO",
        "32, 9, UID_E0_FIRST"
    })
    void aWholeLabelIsWrittenAndReadOverUsbInItsOwnBlocks(int blockBytes, int blocks, Variant variant) {
        Iso15693Tag label = Iso15693Tag.of("E008000000000001", blocks, blockBytes);
        rig.own(new FakeUsb()).plug(reader.add(label).variants(variant));
        Desk usb = Desk.open(rig, "rfid:rrhf:usb");
        String data = bytes(blocks * blockBytes);

        assertThat(usb.ask("write", "{'tagId':'%s','data':'%s'}", label.id(), data))
                .isEqualTo(Map.of("tagId", label.id(), "blocks", blocks, "verified", true));

        assertThat(label.memory(0, blocks)).isEqualTo(data);
        assertThat(usb.ask("read", "{'tagId':'%s','count':%d}", label.id(), blocks))
                .isEqualTo(Map.of("tagId", label.id(), "data", data, "blockBytes", blockBytes));
    }

    @Test
    void aReportTakesElevenBlocksToWriteAndFourteenToRead() {
        desk.ask("write", "{'tagId':'%s','data':'%s','verify':false}", LABEL, bytes(4 * 23));
        desk.ask("read", "{'tagId':'%s','count':28}", LABEL);

        assertThat(Bench.codes(reader.changes())).containsExactly(0x1F02, 0x1F02, 0x1007);
        assertThat(reader.requests(0x1009)).hasSize(2);
    }

    @Test
    void aLabelWithoutTheOptionalCommandsIsTriedBlockByBlock() {
        Iso15693Tag label = Iso15693Tag.of("E008000000000001", 8, 8);
        reader.add(label).inject(Fault.refuse().on(0x100E, 0x1009, 0x100F).always());

        desk.ask("write", "{'tagId':'%s','offset':1,'data':'%s'}", label.id(), bytes(24));
        desk.ask("permalock", "{'tagId':'%s','offset':2}", label.id());

        assertThat(desk.ask("read", "{'tagId':'%s','offset':1,'count':3}", label.id()))
                .containsEntry("data", bytes(24));
        assertThat(desk.ask("getBlockLocks", "{'tagId':'%s','count':8,'blockBytes':8}", label.id()))
                .containsEntry("lockedBlocks", List.of(2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aUidWithE0AtBothEndsIsNotTakenForItsMirrorImage(boolean e0First) {
        Iso15693Tag label = Iso15693Tag.icode("E0040150123456E0");
        Iso15693Tag mirror = Iso15693Tag.icode("E0563412500104E0");
        reader.add(mirror, label).variants(e0First ? new Variant[] {Variant.UID_E0_FIRST} : new Variant[0]);

        desk.ask("write", "{'tagId':'%s','data':'CAFEF00D'}", label.id());

        assertThat(List.of(label.memory(0, 1), mirror.memory(0, 1))).containsExactly("CAFEF00D", "00000000");
    }

    @Test
    void theOptionReversesEachBlocksBytesBothWays() {
        Desk reversing = Desk.open(rig, rig.tcp(reader) + "?arg.reverseBlockBytes=true");

        reversing.ask("write", "{'tagId':'%s','data':'0102030405060708'}", LABEL);
        reversing.ask("writeBlock", "{'tagId':'%s','block':2,'data':'090A0B0C'}", LABEL);

        assertThat(bench.label.memory(0, 3)).isEqualTo("04030201080706050C0B0A09");
        assertThat(reversing.ask("read", "{'tagId':'%s','count':3}", LABEL)).containsEntry("data", bytes(12));
        assertThat(reversing.ask("readBlock", "{'tagId':'%s','block':0}", LABEL))
                .containsEntry("data", bytes(4));
    }

    @Test
    void aTagItLabelGetsTheOptionFlagThatItNeeds() {
        desk.ask("write", "{'tagId':'%s','data':'%s'}", TAG_IT, bytes(8));
        desk.ask("permalock", "{'tagId':'%s','offset':0}", TAG_IT);

        assertThat(bench.tagIt.memory(0, 2)).isEqualTo(bytes(8));
        assertThat(bench.tagIt.isLocked(0)).isTrue();
        assertThat(desk.ask("permalockAfi", NAMED, TAG_IT)).containsEntry("verified", false);
        assertThatThrownBy(() ->
                        desk.ask("write", "{'tagId':'%s','offset':5,'data':'00000000','optionFlag':false}", TAG_IT))
                .isInstanceOf(RefusedException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            write      | {'tagId':'%s','data':'CAFE'}                               | whole blocks, which have 4 bytes
            write      | {'tagId':'%s','offset':79,'data':'0102030405060708'}       | reaches block 80, and the last is 79
            write      | {'tagId':'%s','bank':'epc','data':'01020304'}              | 'bank' must be one of user
            read       | {'tagId':'%s','offset':250,'count':7}                      | only the blocks 0 to 255
            read       | {'tagId':'%s00','count':1}                                 | it has 18 digits
            permalock  | {'tagId':'%s'}                                             | 'offset' is missing
            permalock  | {'tagId':'%s','offset':79,'count':2}                       | the last is 79
            writeBlock | {'block':0,'data':'01020304'}                              | 'tagId' is missing
            writeBlock | {'addressing':'unaddressed','block':0,'data':'01020304'}   | needs allowUnaddressed=true
            writeBlocks | {'addressing':'selected','data':'01020304'}               | needs allowUnaddressed=true
            kill       | {'addressing':'selected','killPassword':'0F0F0F0F'}        | needs allowUnaddressed=true
            kill       | {'addressing':'unaddressed','killPassword':'0F0F0F0F'}     | one of addressed, selected
            kill       | {'tagId':'E3580128','killPassword':'0F0F0F0F'}             | an ISO 15693 UID
            enableEas  | {'tagId':'%s','addressing':'unaddressed'}                  | names no tag
            presentPassword | {'addressing':'unaddressed','which':'read','readPassword':'00000000'} | only where 'which' is privacy
            presentPassword | {'addressing':'unaddressed','which':'privacy','privacyPassword':'0F0F0F0F'} | needs allowUnaddressed=true
            writeTwoBlocks | {'tagId':'%s','block':3,'data':'0102030405060708'}     | must be even
            raw        | {'code':'0x1007','data':'02040001020304'}                  | needs allowUnaddressed=true
            raw        | {'code':'0x1007','data':'26040001020304'}                  | needs allowUnaddressed=true
            readBlock  | {'addressing':'unaddressed','block':0,'readPassword':'01020304'} | each label would get it
            setPassword | {'tagId':'%s','readPassword':'00000000'}                  | one or more of 'newReadPassword'
            presentPassword | {'tagId':'%s','which':'write','readPassword':'00000000'} | 'writePassword' is missing
            lock       | {'tagId':'%s'}                                             | which is permalock
            """)
    void aWrongRequestChangesNothingAndNamesItsFault(String operation, String arguments, String fault) {
        assertThatThrownBy(() -> desk.ask(operation, arguments, LABEL))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(fault);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aChangeThatNamesNoLabelCountsAsIrreversible() {
        Desk careful = Desk.open(rig, rig.tcp(reader) + "?allowUnaddressed=true&maxHarm=changes");
        Desk bold = Desk.open(rig, rig.tcp(reader) + "?allowUnaddressed=true");
        bold.ask("selectLabel", NAMED, LABEL);

        for (String operation : List.of("writeBlock:'block':0,", "writeBlocks:")) {
            String[] parts = operation.split(":", 2);
            String arguments = "{" + parts[1] + "'addressing':'selected','data':'CAFEF00D'}";
            assertThatThrownBy(() -> careful.ask(parts[0], arguments)).hasMessageContaining("is irreversible");
            assertThat(bold.ask(parts[0], arguments)).containsEntry("verified", true);
        }

        assertThat(bench.label.memory(0, 1)).isEqualTo("CAFEF00D");
        assertThat(desk.ask("getLabelInfo", "{'addressing':'selected'}")).containsEntry("tagId", LABEL);
    }

    @Test
    void aQuestionThatTheReaderPassesOverIsDoneWithout() {
        reader.inject(Fault.ignore().on(0x100F).always());

        Desk.open(rig, rig.tcp(reader) + "?timeout=500ms").ask("write", "{'tagId':'%s','data':'%s'}", LABEL, bytes(8));

        assertThat(bench.label.memory(0, 2)).isEqualTo(bytes(8));
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void aLabelThatTellsNoLocksIsStillWritten() {
        reader.inject(Fault.refuse().on(0x100F, 0x1006).always());

        assertThat(desk.ask("write", "{'tagId':'%s','data':'%s'}", LABEL, bytes(8)))
                .containsEntry("verified", true);
    }

    /** With the plain count, 100F never tells of the last block. */
    @ParameterizedTest
    @CsvSource({"30, UID_E0_FIRST, true", "39, PLAIN_BLOCK_COUNT, true", "30, UID_E0_FIRST, false"})
    void aWriteThatWouldReachALockedBlockIsRefusedWhole(int block, Variant variant, boolean has100F) {
        reader.variants(variant);
        bench.label.lock(block);
        if (!has100F) {
            reader.inject(Fault.refuse().on(0x100F).always());
        }

        assertThatThrownBy(() -> desk.ask("write", "{'tagId':'%s','data':'%s'}", LABEL, bytes(4 * 40)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("block " + block + " is locked");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anAbsentLabelIsSentNoChange() {
        reader.remove(bench.label);

        assertThatThrownBy(() -> desk.ask("kill", "{'tagId':'%s','killPassword':'0F0F0F0F'}", LABEL))
                .isInstanceOf(TagNotFoundException.class);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aLabelThatLeavesMidwayIsToldFromOneThatRefuses() {
        String write = "{'tagId':'%s','data':'" + bytes(4 * 30) + "'}";
        reader.inject(Fault.refuse().on(0x1F02));
        assertThatThrownBy(() -> desk.ask("write", write, LABEL))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.code()).isEqualTo("FFFF"));

        reader.inject(Fault.tagLeaves().on(0x1F02).after(1));
        assertThatThrownBy(() -> desk.ask("write", write, LABEL))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining("11 of 30 blocks were written for certain, and perhaps 11 more");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1F02 | write          | 'data':'0102030405060708'
            1007 | writeBlock     | 'block':1,'data':'01020304'
            1008 | permalock      | 'offset':1
            1008 | permalockBlock | 'block':1
            100A | writeAfi       | 'afi':'C2'
            100B | permalockAfi   | 'verify':true
            100C | writeDsfid     | 'dsfid':'3E'
            100D | permalockDsfid | 'verify':true
            1102 | enableEas      | 'verify':true
            1104 | permalockEas   | 'verify':true
            1107 | setPassword    | 'readPassword':'00000000','newReadPassword':'01020304'
            110A | protectPages   | 'firstHighBlock':3,'readPassword':'00000000','writePassword':'00000000'
            110B | permalockPageProtection | 'firstHighBlock':0,'readPassword':'00000000','writePassword':'00000000'
            110C | kill           | 'killPassword':'0F0F0F0F'
            110D | enablePrivacy  | 'privacyPassword':'0F0F0F0F'
            """)
    void aChangeThatWasAcknowledgedButNotMadeIsFoundOut(String code, String operation, String arguments) {
        reader.inject(Fault.forgetWrite().on(Integer.parseInt(code, 16)));
        String request = "{'tagId':'%s'," + arguments + "}";

        assertThatThrownBy(() -> desk.ask(operation, request, LABEL)).isInstanceOf(VerificationFailedException.class);
        assertThat(reader.changes()).hasSize(1);
        assertThat(desk.ask(operation, request, LABEL)).containsEntry("verified", true);
    }

    @ParameterizedTest
    @EnumSource(names = {"UID_E0_FIRST", "PLAIN_BLOCK_COUNT"})
    void locksAreSetOnceAndToldForAnyRange(Variant variant) {
        reader.variants(variant);
        bench.label.lock(3).lock(79).memory(0, bytes(20));

        desk.ask("permalock", "{'tagId':'%s','offset':2,'count':3}", LABEL);

        assertThat(reader.changes()).hasSize(2);
        assertThat(desk.ask("getBlockLocks", "{'tagId':'%s','count':80}", LABEL))
                .containsEntry("lockedBlocks", List.of(2, 3, 4, 79));
        assertThat(desk.ask("readBlocks", "{'tagId':'%s','count':5,'optionFlag':true}", LABEL))
                .containsEntry("data", bytes(20))
                .containsEntry("lockedBlocks", List.of(2, 3, 4));
        assertThat(desk.ask("readBlock", "{'tagId':'%s','block':3,'optionFlag':true}", LABEL))
                .isEqualTo(Map.of("tagId", LABEL, "locked", true, "data", "0D0E0F10"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0x100E, 0x1006})
    void aQuietLabelIsInNoInventoryButStillAnswersToItsUid(int unanswered) {
        reader.inject(Fault.refuse().on(unanswered).always());
        reader.variants(Variant.UID_E0_FIRST).clear().add(bench.label);
        desk.ask("quietLabel", NAMED, LABEL);
        Desk unknowing = Desk.open(rig, rig.tcp(reader));

        assertThat(unknowing.ask("inventory")).containsEntry("tags", List.of());
        unknowing.ask("wakeLabel", NAMED, LABEL);

        assertThat(unknowing.ask("inventory").toString()).contains(LABEL);
    }

    @Test
    void anInventoryHeedsTheAfi() {
        desk.ask("writeAfi", "{'tagId':'%s','afi':'C2'}", LABEL);

        assertThat(desk.ask("inventorySixteenSlots", "{'afi':'C2'}").toString())
                .contains(LABEL)
                .doesNotContain(TAG_IT);
        assertThat(desk.ask("inventoryOneSlot", "{'afi':'9E'}")).containsEntry("tags", List.of());
        assertThat(desk.ask("getLabelInfo", NAMED, LABEL))
                .isEqualTo(Map.of(
                        "tagId",
                        LABEL,
                        "dsfid",
                        "00",
                        "afi",
                        "C2",
                        "blocks",
                        80,
                        "blockBytes",
                        4,
                        "icReference",
                        "01"));
    }

    @Test
    void protectedPagesOpenWithThePasswordsOfTheSameRequest() {
        bench.label.password(Password.READ, "11111111").password(Password.WRITE, "22222222");
        String passwords = "'tagId':'%s','readPassword':'11111111','writePassword':'22222222'";
        desk.ask("protectPages", "{" + passwords + ",'firstHighBlock':8,'highPage':{'readProtected':true}}", LABEL);
        desk.ask("setRadio", "{'on':false}");
        desk.ask("setRadio", "{'on':true}");

        assertThatThrownBy(() -> desk.ask("read", "{'tagId':'%s','offset':7,'count':2}", LABEL))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("needs a password");
        assertThatThrownBy(() -> desk.ask("read", "{'tagId':'%s','count':1,'readPassword':'33333333'}", LABEL))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("the password is wrong");
        desk.ask("write", "{" + passwords + ",'offset':8,'data':'CAFEF00D'}", LABEL);

        assertThat(bench.label.memory(8, 1)).isEqualTo("CAFEF00D");
        assertThat(desk.ask("getIcodeInfo", NAMED, LABEL).toString().replace('"', '\''))
                .contains(
                        "'firstHighBlock':8,'lowPage':{'readProtected':false,'writeProtected':false}",
                        "'highPage':{'readProtected':true,'writeProtected':false}",
                        "'signature':true,'signaturePassword':false,'persistentQuiet':true,'privacy':true,'destroy':true");
    }

    @Test
    void privacyEndsWithThePasswordUnaddressed() {
        reader.clear().add(bench.label);
        desk.ask("enablePrivacy", "{'tagId':'%s','privacyPassword':'0F0F0F0F'}", LABEL);
        assertThat(bench.label.isPrivate()).isTrue();

        Desk.open(rig, rig.tcp(reader) + "?allowUnaddressed=true")
                .ask("presentPassword", "{'addressing':'unaddressed','which':'privacy','privacyPassword':'0F0F0F0F'}");

        assertThat(bench.label.isPrivate()).isFalse();
    }

    @Test
    void killTakesItsPasswordFromTheUriAndALostReplyIsAnUnknownOutcome() {
        assertThatThrownBy(() -> desk.ask("kill", "{'tagId':'%s','killPassword':'00000001'}", LABEL))
                .isInstanceOf(RefusedException.class);
        reader.inject(Fault.disconnect().on(0x110C));

        assertThatThrownBy(() -> Desk.open(rig, rig.tcp(reader) + "?killPassword=0F0F0F0F")
                        .ask("kill", NAMED, LABEL))
                .isInstanceOf(OutcomeUnknownException.class);

        assertThat(reader.requests(0x110C)).hasSize(2);
        assertThat(bench.label.isDestroyed()).isTrue();
    }

    @Test
    void setPasswordTakesTheNamesOfTheUhfFamiliesAndPresentsOnlyWhatItChanges() {
        Desk killing = Desk.open(rig, rig.tcp(reader) + "?killPassword=87654321");

        killing.ask("setPassword", "{'tagId':'%s','readPassword':'00000000','newReadPassword':'11111111'}", LABEL);
        killing.ask("setPassword", "{'tagId':'%s','killPassword':'0F0F0F0F','newKillPassword':'87654321'}", LABEL);

        assertThat(bench.label.password(Password.READ)).isEqualTo("11111111");
        assertThat(killing.ask("permalockPassword", "{'tagId':'%s','which':'kill'}", LABEL))
                .containsEntry("verified", false);
        assertThat(killing.ask("kill", NAMED, LABEL)).containsEntry("verified", true);
    }

    @Test
    void ofSeveralPasswordsNoneChangesIfOneIsWrongAndAFailureNamesThoseTaken() {
        String both =
                "{'tagId':'%s','readPassword':'00000000','writePassword':'%s','newReadPassword':'11111111','newWritePassword':'22222222'}";

        assertThatThrownBy(() -> desk.ask("setPassword", both, LABEL, "99999999"))
                .isInstanceOf(RefusedException.class);
        assertThat(reader.changes()).isEmpty();

        reader.inject(Fault.refuse().on(0x1107).after(1));
        assertThatThrownBy(() -> desk.ask("setPassword", both, LABEL, "00000000"))
                .hasMessageEndingWith("It had taken newReadPassword");
    }
}
