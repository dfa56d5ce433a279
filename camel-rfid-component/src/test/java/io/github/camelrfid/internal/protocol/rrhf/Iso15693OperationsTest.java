package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.RrhfFixture.TAG_IT;
import static io.github.camelrfid.internal.protocol.rrhf.RrhfFixture.bytes;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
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
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.FakeHidApi;
import io.github.camelrfid.testing.OperationClient;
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

class Iso15693OperationsTest {
    private static final String TAG_ID_ONLY = "{'tagId':'%s'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfFixture rrhf = new RrhfFixture();
    private final RrhfReader reader = rrhf.reader;
    private OperationClient client;

    @BeforeEach
    void open() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @AfterEach
    void noOtherTagHasChanged() {
        rrhf.assertOtherTagsUnchanged();
    }

    @ParameterizedTest
    @CsvSource({
        "4, 256, UID_E0_FIRST",
        "4, 15, PLAIN_BLOCK_COUNT",
        "8, 250, PLAIN_BLOCK_COUNT",
        "1, 128, EMPTY_AS_COUNT_ZERO",
        "32, 9, UID_E0_FIRST"
    })
    void wholeTagIsWrittenAndReadOverUsbForEachBlockSize(int blockBytes, int blocks, Variant variant) {
        Iso15693Tag label = Iso15693Tag.of("E008000000000001", blocks, blockBytes);
        fixture.closeAfterTest(new FakeHidApi()).plug(reader.add(label).variants(variant));
        OperationClient usb = OperationClient.allowingAll(fixture, "rfid:rrhf:usb");
        String data = bytes(blocks * blockBytes);

        assertThat(usb.call("write", "{'tagId':'%s','data':'%s'}", label.id(), data))
                .isEqualTo(Map.of("tagId", label.id(), "blocks", blocks, "verified", true));

        assertThat(label.memory(0, blocks)).isEqualTo(data);
        assertThat(usb.call("read", "{'tagId':'%s','count':%d}", label.id(), blocks))
                .isEqualTo(Map.of("tagId", label.id(), "data", data, "blockBytes", blockBytes));
    }

    @Test
    void oneFrameWritesElevenBlocksOrReadsFourteen() {
        client.call("write", "{'tagId':'%s','data':'%s','verify':false}", ISO15693_UID, bytes(4 * 23));
        client.call("read", "{'tagId':'%s','count':28}", ISO15693_UID);

        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0x1F02, 0x1F02, 0x1007);
        assertThat(reader.requests(0x1009)).hasSize(2);
    }

    @Test
    void tagWithoutOptionalCommandsIsAccessedBlockByBlock() {
        Iso15693Tag label = Iso15693Tag.of("E008000000000001", 8, 8);
        reader.add(label).inject(Fault.refuse().on(0x100E, 0x1009, 0x100F).always());

        client.call("write", "{'tagId':'%s','offset':1,'data':'%s'}", label.id(), bytes(24));
        client.call("permalock", "{'tagId':'%s','offset':2}", label.id());

        assertThat(client.call("read", "{'tagId':'%s','offset':1,'count':3}", label.id()))
                .containsEntry("data", bytes(24));
        assertThat(client.call("getBlockLocks", "{'tagId':'%s','count':8,'blockBytes':8}", label.id()))
                .containsEntry("lockedBlocks", List.of(2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void uidWithE0AtBothEndsIsNotConfusedWithItsReverse(boolean e0First) {
        Iso15693Tag label = Iso15693Tag.icode("E0040150123456E0");
        Iso15693Tag mirror = Iso15693Tag.icode("E0563412500104E0");
        reader.add(mirror, label).variants(e0First ? new Variant[] {Variant.UID_E0_FIRST} : new Variant[0]);

        client.call("write", "{'tagId':'%s','data':'CAFEF00D'}", label.id());

        assertThat(List.of(label.memory(0, 1), mirror.memory(0, 1))).containsExactly("CAFEF00D", "00000000");
    }

    @Test
    void reverseBlockBytesAppliesToReadsAndWrites() {
        OperationClient reversing =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?arg.reverseBlockBytes=true");

        reversing.call("write", "{'tagId':'%s','data':'0102030405060708'}", ISO15693_UID);
        reversing.call("writeBlock", "{'tagId':'%s','block':2,'data':'090A0B0C'}", ISO15693_UID);

        assertThat(rrhf.icode.memory(0, 3)).isEqualTo("04030201080706050C0B0A09");
        assertThat(reversing.call("read", "{'tagId':'%s','count':3}", ISO15693_UID))
                .containsEntry("data", bytes(12));
        assertThat(reversing.call("readBlock", "{'tagId':'%s','block':0}", ISO15693_UID))
                .containsEntry("data", bytes(4));
    }

    @Test
    void tagItChangesUseTheOptionFlagByDefault() {
        client.call("write", "{'tagId':'%s','data':'%s'}", TAG_IT, bytes(8));
        client.call("permalock", "{'tagId':'%s','offset':0}", TAG_IT);

        assertThat(rrhf.tagIt.memory(0, 2)).isEqualTo(bytes(8));
        assertThat(rrhf.tagIt.isLocked(0)).isTrue();
        assertThat(client.call("permalockAfi", TAG_ID_ONLY, TAG_IT)).containsEntry("verified", false);
        assertThatThrownBy(() ->
                        client.call("write", "{'tagId':'%s','offset':5,'data':'00000000','optionFlag':false}", TAG_IT))
                .isInstanceOf(RefusedException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            write      | {'tagId':'%s','data':'CAFE'}                               | A block has 4 bytes on this tag
            write      | {'tagId':'%s','offset':79,'data':'0102030405060708'}       | ends at block 80, but the last block is 79
            write      | {'tagId':'%s','bank':'epc','data':'01020304'}              | 'bank' must be one of user
            read       | {'tagId':'%s','offset':250,'count':7}                      | only blocks 0 to 255
            read       | {'tagId':'%s00','count':1}                                 | it has 18 digits
            permalock  | {'tagId':'%s'}                                             | 'offset' is missing
            permalock  | {'tagId':'%s','offset':79,'count':2}                       | the last block is 79
            writeBlock | {'block':0,'data':'01020304'}                              | 'tagId' is missing
            writeBlock | {'addressing':'unaddressed','block':0,'data':'01020304'}   | needs allowUnaddressed=true
            writeBlocks | {'addressing':'selected','data':'01020304'}               | needs allowUnaddressed=true
            kill       | {'addressing':'selected','killPassword':'0F0F0F0F'}        | needs allowUnaddressed=true
            kill       | {'addressing':'unaddressed','killPassword':'0F0F0F0F'}     | one of addressed, selected
            kill       | {'tagId':'E3580128','killPassword':'0F0F0F0F'}             | an ISO 15693 UID
            enableEas  | {'tagId':'%s','addressing':'unaddressed'}                  | which sends no UID
            presentPassword | {'addressing':'unaddressed','which':'read','readPassword':'00000000'} | only if 'which' is privacy
            presentPassword | {'addressing':'unaddressed','which':'privacy','privacyPassword':'0F0F0F0F'} | needs allowUnaddressed=true
            writeTwoBlocks | {'tagId':'%s','block':3,'data':'0102030405060708'}     | must be even
            raw        | {'code':'0x1007','data':'02040001020304'}                  | needs allowUnaddressed=true
            raw        | {'code':'0x1007','data':'26040001020304'}                  | needs allowUnaddressed=true
            readBlock  | {'addressing':'unaddressed','block':0,'readPassword':'01020304'} | every tag would receive the password
            setPassword | {'tagId':'%s','readPassword':'00000000'}                  | one or more of 'newReadPassword'
            presentPassword | {'tagId':'%s','which':'write','readPassword':'00000000'} | 'writePassword' is missing
            lock       | {'tagId':'%s'}                                             | are set with permalock
            """)
    void invalidRequestChangesNothingAndStatesTheReason(String operation, String arguments, String fault) {
        assertThatThrownBy(() -> client.call(operation, arguments, ISO15693_UID))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(fault);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void changeWithoutAUidCountsAsIrreversible() {
        OperationClient restricted = OperationClient.allowingAll(
                fixture, fixture.serveTcp(reader) + "?allowUnaddressed=true&maxHarm=changes");
        OperationClient unrestricted =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?allowUnaddressed=true");
        unrestricted.call("selectLabel", TAG_ID_ONLY, ISO15693_UID);

        for (String operation : List.of("writeBlock:'block':0,", "writeBlocks:")) {
            String[] parts = operation.split(":", 2);
            String arguments = "{" + parts[1] + "'addressing':'selected','data':'CAFEF00D'}";
            assertThatThrownBy(() -> restricted.call(parts[0], arguments)).hasMessageContaining("is irreversible");
            assertThat(unrestricted.call(parts[0], arguments)).containsEntry("verified", true);
        }

        assertThat(rrhf.icode.memory(0, 1)).isEqualTo("CAFEF00D");
        assertThat(client.call("getLabelInfo", "{'addressing':'selected'}")).containsEntry("tagId", ISO15693_UID);
    }

    @Test
    void writeSucceedsIfTheReaderIgnoresTheLockQuery() {
        reader.inject(Fault.ignore().on(0x100F).always());

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=500ms")
                .call("write", "{'tagId':'%s','data':'%s'}", ISO15693_UID, bytes(8));

        assertThat(rrhf.icode.memory(0, 2)).isEqualTo(bytes(8));
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void writeSucceedsIfTheTagReportsNoLockStatus() {
        reader.inject(Fault.refuse().on(0x100F, 0x1006).always());

        assertThat(client.call("write", "{'tagId':'%s','data':'%s'}", ISO15693_UID, bytes(8)))
                .containsEntry("verified", true);
    }

    /**
     * Command 100F asks which blocks are locked. The driver encodes the block count in it as count - 1. A reader with
     * the variant PLAIN_BLOCK_COUNT does not add the 1 back, so its reply omits the last block. The driver must still
     * detect a lock on that block.
     */
    @ParameterizedTest
    @CsvSource({"30, UID_E0_FIRST, true", "39, PLAIN_BLOCK_COUNT, true", "30, UID_E0_FIRST, false"})
    void writeThatIncludesALockedBlockIsRefusedBeforeAnyChange(int block, Variant variant, boolean has100F) {
        reader.variants(variant);
        rrhf.icode.lock(block);
        if (!has100F) {
            reader.inject(Fault.refuse().on(0x100F).always());
        }

        assertThatThrownBy(() -> client.call("write", "{'tagId':'%s','data':'%s'}", ISO15693_UID, bytes(4 * 40)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("block " + block + " is permanently locked");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void noChangeIsSentToAnAbsentTag() {
        reader.remove(rrhf.icode);

        assertThatThrownBy(() -> client.call("kill", "{'tagId':'%s','killPassword':'0F0F0F0F'}", ISO15693_UID))
                .isInstanceOf(TagNotFoundException.class);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void tagThatLeavesIsDistinguishedFromATagThatRefuses() {
        String write = "{'tagId':'%s','data':'" + bytes(4 * 30) + "'}";
        reader.inject(Fault.refuse().on(0x1F02));
        assertThatThrownBy(() -> client.call("write", write, ISO15693_UID))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.code()).isEqualTo("FFFF"));

        reader.inject(Fault.tagLeaves().on(0x1F02).after(1));
        assertThatThrownBy(() -> client.call("write", write, ISO15693_UID))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining("11 of 30 blocks were written, and up to 11 more may have been written");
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
    void acknowledgedButUnappliedChangeFailsVerification(String code, String operation, String arguments) {
        reader.inject(Fault.forgetWrite().on(Integer.parseInt(code, 16)));
        String request = "{'tagId':'%s'," + arguments + "}";

        assertThatThrownBy(() -> client.call(operation, request, ISO15693_UID))
                .isInstanceOf(VerificationFailedException.class);
        assertThat(reader.changes()).hasSize(1);
        assertThat(client.call(operation, request, ISO15693_UID)).containsEntry("verified", true);
    }

    @ParameterizedTest
    @EnumSource(names = {"UID_E0_FIRST", "PLAIN_BLOCK_COUNT"})
    void locksAreSetOnceAndReportedForAnyRange(Variant variant) {
        reader.variants(variant);
        rrhf.icode.lock(3).lock(79).memory(0, bytes(20));

        client.call("permalock", "{'tagId':'%s','offset':2,'count':3}", ISO15693_UID);

        assertThat(reader.changes()).hasSize(2);
        assertThat(client.call("getBlockLocks", "{'tagId':'%s','count':80}", ISO15693_UID))
                .containsEntry("lockedBlocks", List.of(2, 3, 4, 79));
        assertThat(client.call("readBlocks", "{'tagId':'%s','count':5,'optionFlag':true}", ISO15693_UID))
                .containsEntry("data", bytes(20))
                .containsEntry("lockedBlocks", List.of(2, 3, 4));
        assertThat(client.call("readBlock", "{'tagId':'%s','block':3,'optionFlag':true}", ISO15693_UID))
                .isEqualTo(Map.of("tagId", ISO15693_UID, "locked", true, "data", "0D0E0F10"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0x100E, 0x1006})
    void quietTagIsNotListedButAnswersAddressedRequests(int unanswered) {
        reader.inject(Fault.refuse().on(unanswered).always());
        reader.variants(Variant.UID_E0_FIRST).clear().add(rrhf.icode);
        client.call("quietLabel", TAG_ID_ONLY, ISO15693_UID);
        OperationClient newClient = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));

        assertThat(newClient.call("inventory")).containsEntry("tags", List.of());
        newClient.call("wakeLabel", TAG_ID_ONLY, ISO15693_UID);

        assertThat(newClient.call("inventory").toString()).contains(ISO15693_UID);
    }

    @Test
    void inventoryFiltersByAfi() {
        client.call("writeAfi", "{'tagId':'%s','afi':'C2'}", ISO15693_UID);

        assertThat(client.call("inventorySixteenSlots", "{'afi':'C2'}").toString())
                .contains(ISO15693_UID)
                .doesNotContain(TAG_IT);
        assertThat(client.call("inventoryOneSlot", "{'afi':'9E'}")).containsEntry("tags", List.of());
        assertThat(client.call("getLabelInfo", TAG_ID_ONLY, ISO15693_UID))
                .isEqualTo(Map.of(
                        "tagId",
                        ISO15693_UID,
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
    void protectedPagesAreAccessibleWithPasswordsInTheSameRequest() {
        rrhf.icode.password(Password.READ, "11111111").password(Password.WRITE, "22222222");
        String passwords = "'tagId':'%s','readPassword':'11111111','writePassword':'22222222'";
        client.call(
                "protectPages",
                "{" + passwords + ",'firstHighBlock':8,'highPage':{'readProtected':true}}",
                ISO15693_UID);
        client.call("setRadio", "{'on':false}");
        client.call("setRadio", "{'on':true}");

        assertThatThrownBy(() -> client.call("read", "{'tagId':'%s','offset':7,'count':2}", ISO15693_UID))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("needs a password");
        assertThatThrownBy(
                        () -> client.call("read", "{'tagId':'%s','count':1,'readPassword':'33333333'}", ISO15693_UID))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("the password is wrong");
        client.call("write", "{" + passwords + ",'offset':8,'data':'CAFEF00D'}", ISO15693_UID);

        assertThat(rrhf.icode.memory(8, 1)).isEqualTo("CAFEF00D");
        assertThat(client.call("getIcodeInfo", TAG_ID_ONLY, ISO15693_UID)
                        .toString()
                        .replace('"', '\''))
                .contains(
                        "'firstHighBlock':8,'lowPage':{'readProtected':false,'writeProtected':false}",
                        "'highPage':{'readProtected':true,'writeProtected':false}",
                        "'signature':true,'signaturePassword':false,'persistentQuiet':true,'privacy':true,'destroy':true");
    }

    @Test
    void privacyEndsWithThePasswordUnaddressed() {
        reader.clear().add(rrhf.icode);
        client.call("enablePrivacy", "{'tagId':'%s','privacyPassword':'0F0F0F0F'}", ISO15693_UID);
        assertThat(rrhf.icode.isPrivate()).isTrue();

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?allowUnaddressed=true")
                .call("presentPassword", "{'addressing':'unaddressed','which':'privacy','privacyPassword':'0F0F0F0F'}");

        assertThat(rrhf.icode.isPrivate()).isFalse();
    }

    @Test
    void killTakesItsPasswordFromTheUriAndALostReplyIsAnUnknownOutcome() {
        assertThatThrownBy(() -> client.call("kill", "{'tagId':'%s','killPassword':'00000001'}", ISO15693_UID))
                .isInstanceOf(RefusedException.class);
        reader.inject(Fault.disconnect().on(0x110C));

        assertThatThrownBy(
                        () -> OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?killPassword=0F0F0F0F")
                                .call("kill", TAG_ID_ONLY, ISO15693_UID))
                .isInstanceOf(OutcomeUnknownException.class);

        assertThat(reader.requests(0x110C)).hasSize(2);
        assertThat(rrhf.icode.isDestroyed()).isTrue();
    }

    @Test
    void setPasswordUsesTheUhfArgumentNamesAndPresentsOnlyChangedPasswords() {
        OperationClient withKillPassword =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?killPassword=87654321");

        withKillPassword.call(
                "setPassword", "{'tagId':'%s','readPassword':'00000000','newReadPassword':'11111111'}", ISO15693_UID);
        withKillPassword.call(
                "setPassword", "{'tagId':'%s','killPassword':'0F0F0F0F','newKillPassword':'87654321'}", ISO15693_UID);

        assertThat(rrhf.icode.password(Password.READ)).isEqualTo("11111111");
        assertThat(withKillPassword.call("permalockPassword", "{'tagId':'%s','which':'kill'}", ISO15693_UID))
                .containsEntry("verified", false);
        assertThat(withKillPassword.call("kill", TAG_ID_ONLY, ISO15693_UID)).containsEntry("verified", true);
    }

    @Test
    void oneWrongPasswordChangesNoneAndALaterFailureListsThoseChanged() {
        String both =
                "{'tagId':'%s','readPassword':'00000000','writePassword':'%s','newReadPassword':'11111111','newWritePassword':'22222222'}";

        assertThatThrownBy(() -> client.call("setPassword", both, ISO15693_UID, "99999999"))
                .isInstanceOf(RefusedException.class);
        assertThat(reader.changes()).isEmpty();

        reader.inject(Fault.refuse().on(0x1107).after(1));
        assertThatThrownBy(() -> client.call("setPassword", both, ISO15693_UID, "00000000"))
                .hasMessageEndingWith("The tag had already accepted newReadPassword");
    }
}
