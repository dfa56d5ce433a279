package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.FakeHidApi;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the tag operations of an mm reader: selecting the tag with the match filter, {@code lock} and {@code markTag}.
 * The expected bytes come from the manual's examples.
 */
class MmTagOperationsTest {
    private static final String EPC = "E2003411B802011383258566";
    private static final String TAG_FRAME = "CCFFFF200210003000" + EPC + "C9";
    private static final String MATCH = "2D 020C" + EPC;
    private static final String WRITE = "{'tagId':'" + EPC + "','bank':'user','data':'CAFE'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag = Gen2Tag.of(EPC).killPassword("87654321");
    private final MmReader reader = new MmReader().add(tag);
    private OperationClient client;

    @BeforeEach
    void connect() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s");
    }

    /**
     * Returns the requests that the reader has received. Queries for the work mode (81/32) are left out, because the
     * component also sends them as a heartbeat.
     */
    private List<String> sent() {
        return UhfProtocolFixture.describe(reader.requests()).stream()
                .filter(line -> !line.equals("81/32"))
                .toList();
    }

    private Gen2Tag addTagWithLongerEpc() {
        Gen2Tag longer = Gen2Tag.of(EPC + "0001").rssiDbm(-20);
        reader.add(longer);
        return longer;
    }

    @Test
    void aWritePausesAnActiveReaderSetsTheMatchAndRestoresBoth() {
        reader.readContinuously(true);

        client.call("write", WRITE);

        assertThat(sent())
                .containsSequence(
                        "34 00", "20", MATCH, "2C", "22 00000000030001CAFE", "21 00000000030001", "2D 0000", "34 01");
    }

    @Test
    void aReaderInCommandModeIsNeitherPausedNorResumed() {
        client.call("read", "{'tagId':'%s','bank':'epc','offset':2,'count':2}", EPC);

        assertThat(sent()).containsExactly("20", MATCH, "21 00000000010202", "2D 0000");
    }

    @Test
    void tagChangesSendTheManualsBytes() {
        tag.accessPassword("0000FFFF");

        client.call("lock", "{'tagId':'%s','areas':'accessPassword','accessPassword':'0000FFFF'}", EPC);
        client.call("markTag", "{'tagId':'%s'}", EPC);
        client.call("writeEpc", "{'tagId':'%s','epc':'%s'}", EPC, "FF".repeat(12));
        client.call("kill", "{'tagId':'%s','killPassword':'87654321'}", "FF".repeat(12));

        assertThat(UhfProtocolFixture.describe(reader.changes()))
                .containsExactly(
                        "26 0000FFFF020080", "2A 00000000", "22 00000000010206" + "FF".repeat(12), "28 8765432100");
        assertThat(tag.isMarked()).isTrue();
    }

    @Test
    void lockAndUnlockAreNeverPermanent() {
        client.call("lock", "{'tagId':'%s','areas':['killPassword','EPC','user']}", EPC);
        assertThat(Stream.of(Area.values()).map(tag::lock))
                .containsExactly(Lock.LOCKED, Lock.OPEN, Lock.LOCKED, Lock.LOCKED_FOR_EVER, Lock.LOCKED);

        client.call("unlock", "{'tagId':'%s','areas':'epc, user'}", EPC);
        client.call("permalock", "{'tagId':'%s','areas':'user'}", EPC);
        client.call("permalock", "{'tagId':'%s','areas':'epc','state':'open'}", EPC);
        assertThat(Stream.of(Area.values()).map(tag::lock))
                .containsExactly(
                        Lock.LOCKED, Lock.OPEN, Lock.OPEN_FOR_EVER, Lock.LOCKED_FOR_EVER, Lock.LOCKED_FOR_EVER);

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.code() + " " + refused.meaning())
                                .isEqualTo("B4 the tag's memory is locked"));
    }

    @Test
    void aChangeIsRefusedWhileALongerEpcStartsWithTheTargetEpc() {
        Gen2Tag longer = addTagWithLongerEpc();

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(longer.id());
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aNeighbourWhoseFrameWasDamagedIsStillNoticed() {
        reader.clear();
        addTagWithLongerEpc();
        reader.add(tag);
        client.call("info");
        reader.inject(Fault.corrupt().on(0x20));

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOfAny(InvalidRequestException.class, ReaderUnavailableException.class);
        assertThat(reader.changes()).isEmpty();
    }

    /**
     * Makes the reader answer its inventories with the given replies, in order. Each reply is a list of frames,
     * separated by spaces. The last reply is used for all further inventories.
     */
    private void answerInventoriesWith(String... replies) {
        AtomicInteger rounds = new AtomicInteger();
        reader.lacking(0x20).onRequest(request -> {
            if (request.code() == 0x20) {
                for (String frame : replies[Math.min(rounds.getAndIncrement(), replies.length - 1)].split(" ", -1)) {
                    reader.send(MmFrames.withChecksum(frame));
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"CCFFFF2000020002", "CCFFFF200203000202", "CCFFFF200203000102"})
    void aCountedButUnlistedTagIsNotChangedInsteadOfTheTarget(String closing) {
        Gen2Tag unlisted = addTagWithLongerEpc();
        answerInventoriesWith(TAG_FRAME + " " + closing);

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("the tag " + unlisted.id() + " answers its match too");

        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anInventoryThatLostAFrameIsRepeated() {
        String longerFrame = "CCFFFF200212003800" + EPC + "0001C9";
        answerInventoriesWith(TAG_FRAME + " CCFFFF2000020002", TAG_FRAME + " " + longerFrame + " CCFFFF2000020002");

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("whose EPC starts with the same bytes");

        assertThat(reader.changes()).isEmpty();
    }

    /**
     * The frame that ends an inventory contains a tag count, which can be too high. The first test input is the example
     * from the vendor's manual: it reports 0x27 tags, although only one tag frame precedes it.
     */
    @ParameterizedTest
    @ValueSource(strings = {"CCFFFF200203002727", "CCFFFF200003000104", "CCFFFF2000020003"})
    void aReaderThatAlwaysCountsMoreThanItListsStillChangesTags(String closing) {
        String round = TAG_FRAME + " " + closing;
        answerInventoriesWith(round, round, round, round, round, round, closing);

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
        assertThat(client.call("kill", "{'tagId':'%s','killPassword':'87654321'}", EPC))
                .containsEntry("verified", true);
        assertThatThrownBy(() -> client.call("write", WRITE)).isInstanceOf(TagNotFoundException.class);
    }

    @Test
    void nothingIsChangedWhileEveryInventoryHasADamagedFrame() {
        String shorterThanItsPc = "CCFFFF200205003000E2C9";
        answerInventoriesWith(TAG_FRAME + " " + shorterThanItsPc + " CCFFFF2000020002");

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessageContaining("all tags that the reader had counted");

        assertThat(reader.changes()).isEmpty();
        assertThat(client.call("read", "{'tagId':'%s','bank':'epc','offset':2,'count':6}", EPC))
                .containsEntry("data", EPC);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CCFFFF2000020000", "CCFFFF200000"})
    void aReaderThatDoesNotCountItsTagsStillChangesThem(String closing) {
        answerInventoriesWith(TAG_FRAME + " " + closing);

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
    }

    @Test
    void anEmptyInventoryDoesNotReplaceAnIncompleteInventory() {
        answerInventoriesWith(TAG_FRAME + " CCFFFF2000020002", "CCFFFF20010115");

        assertThatThrownBy(() -> client.call("write", WRITE)).isInstanceOf(ReaderUnavailableException.class);

        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aTagWithAShorterEpcWhoseMemoryFitsTheMatchIsNotChangedInsteadOfTheTarget() {
        Gen2Tag shorter = Gen2Tag.of(EPC.substring(0, 16)).rssiDbm(-20);
        reader.add(shorter);
        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
        reader.clearRequests();
        shorter.memory(Gen2Tag.Bank.EPC, 6, EPC.substring(16));

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("the tag " + shorter.id() + " answers its match too");

        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aMatchTooLongForGen2SelectIsCheckedWithAReadBeforeAChange() {
        String epc = UhfProtocolFixture.distinctWords(16);
        reader.add(Gen2Tag.of(epc).rssiDbm(-70));
        // Simulate a reader that stores the length of its EPC filter in one byte. The length of this 256-bit EPC
        // overflows to 0, so the filter matches every tag.
        reader.onRequest(request -> {
            if (request.code() == 0x21 || request.code() == 0x22) {
                reader.setting(0x2C, "0200");
            }
        });

        assertThatThrownBy(() -> client.call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", epc))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(EPC + " answers its match too");

        assertThat(sent()).contains("21 00000000010101");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void readsThatCheckTheMatchSendTheAccessPasswordWithoutLoggingIt() {
        tag.accessPassword("A1B2C3D4");
        reader.add(Gen2Tag.of(EPC.substring(0, 16)));
        fixture.logs().enableTrace("io.github.camelrfid");
        reader.inject(Fault.refuse(0x09).on(0x21));

        client.call("lock", "{'tagId':'%s','areas':'user','accessPassword':'A1B2C3D4'}", EPC);
        client.call("kill", "{'tagId':'%s','killPassword':'87654321','accessPassword':'A1B2C3D4'}", EPC);

        assertThat(UhfProtocolFixture.describe(reader.requests(0x21)))
                .hasSize(7)
                .containsOnly("21 A1B2C3D4010101");
        assertThat(fixture.logs().containing(", hidden")).isNotEmpty();
        assertThat(fixture.logs().lines())
                .noneMatch(line -> line.replace(" ", "").contains("A1B2C3D4"));
    }

    @Test
    void aKillDoesNotDependOnTheAccessPassword() {
        reader.add(Gen2Tag.of(EPC.substring(0, 16)));

        client.call("kill", "{'tagId':'%s','killPassword':'87654321','accessPassword':'A1B2C3D4'}", EPC);

        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void anotherTagsDataIsNeverReturnedForTheTarget() {
        Gen2Tag longer = addTagWithLongerEpc();

        assertThatThrownBy(() -> client.call("read", "{'tagId':'%s','bank':'tid','count':6}", EPC))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(longer.id() + " answered");
    }

    @Test
    void aLateTagThatReceivesTheWriteIsNamedInTheException() {
        reader.onRequest(request -> {
            if (request.code() == 0x22) {
                addTagWithLongerEpc();
            }
        });

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(VerificationFailedException.class)
                .hasMessageContaining(EPC + "0001 answered, and may have been changed");
    }

    @Test
    void nothingIsChangedUnlessTheMatchWasSet() {
        for (Fault fault : List.of(Fault.refuse(), Fault.ignore(), Fault.restart())) {
            reader.inject(fault.on(0x2D));

            assertThatThrownBy(() -> client.call("write", WRITE))
                    .isInstanceOfAny(RefusedException.class, ReaderUnavailableException.class);
        }
        reader.onRequest(request -> reader.setting(0x2C, "0000"));

        assertThatThrownBy(() -> client.call("write", WRITE)).hasMessageContaining("but did not apply it");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void theMatchIsClearedAndReadingIsResumedAfterEveryKindOfFailure() {
        reader.readContinuously(true);
        for (Fault fault : List.of(Fault.refuse(), Fault.forgetWrite(), Fault.drop(), Fault.disconnect())) {
            reader.inject(fault.on(0x22));

            assertThatThrownBy(() -> client.call("write", WRITE)).isInstanceOf(RfidException.class);
            awaitUntil(() -> reader.setting(0x2C).equals("0000") && !reader.isPaused());
        }
    }

    @Test
    void aWriteSucceedsAlthoughClearingTheMatchNeedsRetries() {
        reader.inject(Fault.refuse().on(0x2D).after(1).times(2));

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
        awaitUntil(() -> reader.setting(0x2C).equals("0000"));
    }

    @Test
    void aReaderThatNeverClearsItsMatchIsStillRead() {
        reader.inject(Fault.refuse().on(0x2D).after(1).always());
        client.call("write", WRITE);

        awaitUntil(() -> !fixture.logs().containing("limited to one tag").isEmpty());
        assertThat(client.call("inventory").toString()).contains(EPC);
    }

    @Test
    void aMatchThatHidesTheTagFromTheInventoryIsCleared() {
        client.call("setMatch", "{'mode':'inventoryAndAccess','prefix':'3034'}");
        assertThat(client.call("getMatch")).isEqualTo(Map.of("mode", "inventoryAndAccess", "prefix", "3034"));

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
        assertThat(client.call("getMatch")).isEqualTo(Map.of("mode", "off", "prefix", ""));
    }

    @Test
    void thePauseCommandIsSentOnlyOnceToAModelThatLacksIt() {
        reader.readContinuously(true).lacking(0x34);
        client.call("write", WRITE);
        reader.clearRequests();

        client.call("write", WRITE);

        assertThat(sent()).doesNotContain("34 00");
    }

    @Test
    void theManualsShortRepliesAreAccepted() {
        reader.variants(MmReader.Variant.MANUAL_REPLIES, MmReader.Variant.SINGLE_PORT, MmReader.Variant.TAG_CRC);

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);
    }

    @Test
    void aDuplicatedReplyIsNotMistakenForTheNextChunk() {
        String data = UhfProtocolFixture.distinctWords(64);
        tag.memory(Gen2Tag.Bank.USER, 0, data);
        byte[] firstReply =
                MmFrames.withChecksum("CCFFFF21004F" + "013000" + EPC + UhfProtocolFixture.distinctWords(32));
        AtomicInteger sinceFirstRead = new AtomicInteger();
        reader.onRequest(request -> {
            if ((request.code() == 0x21 || sinceFirstRead.get() > 0) && sinceFirstRead.incrementAndGet() == 2) {
                reader.send(firstReply);
            }
        });

        assertThat(client.call("read", "{'tagId':'%s','bank':'user','count':64}", EPC))
                .containsEntry("data", data);
    }

    @Test
    void aTransferOverUsbFitsTheReports() {
        fixture.closeAfterTest(new FakeHidApi()).plug(reader);
        OperationClient usb = OperationClient.allowingAll(fixture, "rfid:mm:usb");
        String data = UhfProtocolFixture.distinctWords(70);

        usb.call("write", "{'tagId':'%s','bank':'user','data':'%s'}", EPC, data);

        assertThat(usb.call("read", "{'tagId':'%s','bank':'user','count':70}", EPC))
                .containsEntry("data", data);
        assertThatThrownBy(() ->
                        usb.call("writeEpc", "{'tagId':'%s','epc':'%s'}", EPC, UhfProtocolFixture.distinctWords(31)))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("56 bytes in a frame");
    }
}
