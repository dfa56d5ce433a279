package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the LLRP-specific behaviour of tag operations, on two makes of reader. An Impinj reader includes each tag's TID
 * in its inventory reports. On a Zebra reader, the driver must read the TID with a separate command.
 */
@Tag("slow")
@ParameterizedClass
@EnumSource(names = {"IMPINJ", "ZEBRA"})
class LlrpTagOperationsTest {
    private static final String TID = "E2801171200003EEADD309A0";
    private static final String TWIN_TID = "E2801171200003EEADD309A1";
    private static final String PASSWORD = "87654321";
    private static final String WRITE = "{%s,'bank':'user','data':'%s'}";
    private static final String BY_EPC = "'tagId':'" + SGTIN + "'";
    private static final String BY_TID = "'tid':'" + TID + "'";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Parameter
    Variant variant;

    private final Gen2Tag tag = tag(SGTIN, TID);
    private final Gen2Tag twin = tag(SGTIN, TWIN_TID).rssiDbm(-30);
    private final Gen2Tag longer = Gen2Tag.of(SGTIN + "0001").rssiDbm(-30).killPassword(PASSWORD);
    private final List<String> othersBefore =
            List.of(UhfProtocolFixture.stateOf(twin), UhfProtocolFixture.stateOf(longer));
    private LlrpReader reader;
    private String uri;
    private OperationClient client;

    private static Gen2Tag tag(String epc, String tid) {
        return Gen2Tag.of(epc).memory(Bank.TID, 0, tid).killPassword(PASSWORD);
    }

    @BeforeEach
    void connect() {
        reader = new LlrpReader().variants(variant).add(longer, tag);
        uri = UhfProtocolFixture.LLRP.serve(fixture, reader);
        client = OperationClient.allowingAll(fixture, uri);
    }

    @AfterEach
    void noOtherTagHasChangedAndNoAccessSpecIsLeft() {
        assertThat(List.of(UhfProtocolFixture.stateOf(twin), UhfProtocolFixture.stateOf(longer)))
                .isEqualTo(othersBefore);
        assertThat(reader.accessSpecIds()).isSubsetOf(7000L);
        LlrpRequestAssertions.assertToolkitAgrees(reader);
    }

    private void addTwinInFront() {
        reader.clear().add(twin, longer, tag);
    }

    private void assertInvalid(String operation, String arguments, String message) {
        assertThatThrownBy(() -> client.call(operation, arguments))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(message);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aChangeNamesTheExactEpcItsLengthAndTheTidAndRunsOnce() {
        client.call("write", WRITE, BY_EPC, "BEEF");

        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("BEEF");
        String stopAfterOneRun = "00D00007010001";
        String epcAndLength = "015300276000100070F800" + "FF".repeat(12) + "00703000" + SGTIN;
        String tid = "01530023A000000060" + "FF".repeat(12) + "0060" + TID;
        assertThat(reader.changes())
                .singleElement()
                .extracting(Request::data)
                .asString()
                .contains(stopAfterOneRun, epcAndLength + tid);
    }

    @Test
    void twoTagsWithOneEpcAreNotChangedByTheirEpcButCanBeRead() {
        addTwinInFront();

        assertInvalid("write", WRITE.formatted(BY_EPC, "CAFE"), "more than one tag has this EPC");
        assertInvalid("write", WRITE.formatted(BY_EPC + ",'tid':'E2801171'", "CAFE"), "more than one tag has this EPC");
        assertThat(client.call("read", "{%s,'bank':'tid','count':6}", BY_EPC).get("data"))
                .isIn(TID, TWIN_TID);
    }

    @Test
    void aTidSinglesOutOneOfTwoTagsWithOneEpc() {
        addTwinInFront();

        assertThat(client.call("write", WRITE, BY_TID.toLowerCase(Locale.ROOT), UhfProtocolFixture.distinctWords(70)))
                .isEqualTo(Map.of("tagId", SGTIN, "tid", TID, "words", 70, "verified", true));
        assertThat(tag.memory(Bank.USER, 0, 70)).isEqualTo(UhfProtocolFixture.distinctWords(70));
        assertThat(client.call("kill", "{%s,%s,'killPassword':'%s'}", BY_EPC, BY_TID, PASSWORD))
                .containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void aNewEpcIsVerifiedAlthoughOtherTagsHaveTheOldAndTheNewEpc() {
        addTwinInFront();

        assertThat(client.call("writeEpc", "{%s,'epc':'%s'}", BY_TID, longer.id()))
                .isEqualTo(Map.of("tagId", longer.id(), "previousTagId", SGTIN, "tid", TID, "verified", true));
        assertThat(tag.id()).isEqualTo(longer.id());
    }

    @Test
    void aKillThatDidNotHappenIsNotHiddenByTheTidCheck() {
        addTwinInFront();
        reader.inject(
                Fault.forgetWrite().on(LlrpRequestAssertions.ADD_ACCESSSPEC).always());

        assertThatThrownBy(() -> client.call("kill", "{%s,'killPassword':'%s'}", BY_TID, PASSWORD))
                .isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void aLongWriteDoesNotContinueOnATagWithTheSameEpcThatTakesItsPlace() {
        reader.onRequest(request -> {
            if (request.change() && reader.tagChanges() == 1) {
                reader.clear().add(twin);
            }
        });

        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, uri + "?timeout=500ms")
                        .call("write", WRITE, BY_EPC, UhfProtocolFixture.distinctWords(70)))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining("32 of 70 words were written");
    }

    @Test
    void aTidThatIsIncompleteOrOnTwoTagsNamesNoTag() {
        assertInvalid("write", "{'bank':'user','data':'CAFE'}", "Name the tag with 'tagId', 'tid' or both");
        assertInvalid("write", WRITE.formatted("'tid':'E2801171'", "CAFE"), "names a chip model");
        assertInvalid("write", WRITE.formatted("'tid':'E2801171200003EE'", "CAFE"), "only the start of the TID " + TID);
        assertInvalid("write", WRITE.formatted(BY_EPC + ",'tid':null", "CAFE"), "'tid' is null");
        assertInvalid("write", WRITE.formatted("'tagId':''", "CAFE"), "Name a blank tag with 'tid'");
        reader.add(tag(OTHER_EPC, TID));
        assertInvalid("write", WRITE.formatted(BY_TID, "CAFE"), "more than one tag has this TID");
    }

    @Test
    void anEpcAndATidOfDifferentTagsNameNoTag() {
        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, uri + "?timeout=500ms")
                        .call("write", WRITE, "'tagId':'" + longer.id() + "'," + BY_TID, "CAFE"))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContainingAll(longer.id(), TID);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aBlankTagAmongOtherBlankTagsIsNamedByItsTid() {
        Gen2Tag blank = tag("", TID);
        Gen2Tag otherBlank = tag("", TWIN_TID);
        reader.clear().add(otherBlank, longer, blank);

        client.call("writeEpc", "{'tagId':'',%s,'epc':'%s'}", BY_TID, SGTIN);

        assertThat(List.of(blank.id(), otherBlank.id())).containsExactly(SGTIN, "");
    }

    @Test
    void aChipWithAShortOrAWritableTidCanBeChanged() {
        tag.size(Bank.TID, 4).lock(Area.TID, Lock.OPEN);

        assertThat(client.call("write", "{%s,'bank':'tid','offset':3,'data':'CAFE'}", BY_EPC))
                .containsEntry("verified", true);
        tag.size(Bank.TID, 2);
        assertThat(client.call("write", WRITE, BY_EPC, "CAFE")).containsEntry("verified", true);
    }

    @Test
    void aShortTidThatTheInventoryPadsWithZerosDoesNotHideTheTag() {
        tag.memory(Bank.TID, 0, "E2003412" + "0000".repeat(4));
        reader.onRequest(request -> {
            if (request.code() == LlrpRequestAssertions.ADD_ACCESSSPEC) {
                tag.size(Bank.TID, 2);
            }
        });

        assertThat(client.call("write", WRITE, BY_EPC, "CAFE")).containsEntry("verified", true);
    }

    @Test
    void locksTakeEffectAndAWrongPasswordIsNamed() {
        String withPassword = BY_EPC + ",'accessPassword':'1A2B3C4D'";
        assertThat(client.call("lock", "{%s,'areas':['user','epc','user']}", BY_EPC)
                        .get("warning"))
                .asString()
                .contains("access password is zero");
        assertThat(fixture.logs().containing("access password is zero")).hasSize(1);
        tag.accessPassword("1A2B3C4D");

        assertThatThrownBy(() -> client.call("write", WRITE, BY_EPC, "CAFE"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("locked");
        for (String request :
                List.of("write|'bank':'user','data':'CAFE'", "read|'bank':'user','count':1", "unlock|'areas':'user'")) {
            String[] parts = request.split("\\|", 2);
            assertThatThrownBy(() -> client.call(parts[0], "{%s,'accessPassword':'11111111',%s}", BY_EPC, parts[1]))
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            refused -> assertThat(refused.meaning()).isEqualTo("wrong password"));
        }
        assertThat(client.call("lock", "{%s,'areas':'killPassword'}", withPassword))
                .isEqualTo(Map.of("tagId", SGTIN, "verified", false));
        client.call("unlock", "{%s,'areas':'epc'}", withPassword);
        client.call("permalock", "{%s,'areas':'user'}", withPassword);
        client.call("permalock", "{%s,'areas':'accessPassword','state':'open'}", withPassword);

        assertThat(Stream.of(Area.KILL_PASSWORD, Area.ACCESS_PASSWORD, Area.EPC, Area.USER)
                        .map(tag::lock))
                .containsExactly(Lock.LOCKED, Lock.OPEN_FOR_EVER, Lock.OPEN, Lock.LOCKED_FOR_EVER);
    }

    @Test
    void aReadPastTheEndOfABankIsRefused() {
        assertThatThrownBy(() -> client.call("read", "{%s,'bank':'tid','count':7}", BY_EPC))
                .isInstanceOf(RefusedException.class);
    }

    @Test
    void anEventOrAResultLeadsToItsOwnTagWhileTheConsumerReads() {
        addTwinInFront();
        EventCollector reads = fixture.consume(uri + "?source=push&readTid=true");
        TagEvent event = reads.awaitFirst(TagEvent.class, read -> TID.equals(read.tid()));
        OperationClient writer = new OperationClient(fixture, uri + "?operation=write&arg.bank=user&arg.data=CAFE");

        Map<String, Object> first = writer.send(null, event);
        assertThat(List.of(first, writer.send(null, event.toJson()), writer.send(null, first)))
                .allSatisfy(result -> assertThat(result).containsEntry("tid", TID));
        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("CAFE");

        reader.add(tag(OTHER_EPC, "E28011712000000000000001"));
        assertThat(reads.awaitFirst(OTHER_EPC).tid()).isEqualTo("E28011712000000000000001");
    }

    @Test
    void aRetriedEventWritesEachOfTwoTidsOnceInAnyOrder(@TempDir Path spool) {
        Gen2Tag second = tag(SGTIN, "E2801171200003EEADD309A2");
        reader.add(second);
        AtomicInteger attempts = new AtomicInteger();
        String write = uri + "?operation=write&arg.bank=user&arg.data=CAFE";
        String gate = fixture.serveTcp(new SohReader().add(Gen2Tag.of(OTHER_EPC)));

        fixture.consume(
                gate + "?repeatAfter=1h&spoolDirectory=" + spool,
                route -> CamelRfidExtension.withoutIoErrorLogs(route)
                        .setBody(exchange -> Map.of("tid", attempts.get() == 0 ? TID : second.memory(Bank.TID)))
                        .to(write)
                        .process(exchange -> {
                            if (attempts.incrementAndGet() == 1) {
                                throw new IOException("The sink is down");
                            }
                        })
                        .setBody(exchange -> Map.of("tid", TID))
                        .to(write)
                        .process(exchange -> attempts.incrementAndGet())
                        .stop());

        awaitUntil(() -> attempts.get() == 3);
        assertThat(List.of(tag, second))
                .map(each -> each.memory(Bank.USER, 0, 1))
                .containsOnly("CAFE");
        assertThat(reader.changes()).hasSize(2);
    }

    @Test
    void aTagThatTheUriNamesReplacesBothValuesOfAnEvent() {
        TagEvent ofLongerEpc = TagEvent.of(
                new TagRead(
                        TagType.GEN2,
                        TagId.of(longer.id()),
                        null,
                        null,
                        null,
                        null,
                        new TagRead.Details(null, longer.memory(Bank.TID))),
                "dock",
                Instant.EPOCH);

        for (String named : List.of("arg.tagId=" + SGTIN, "arg.tid=" + TID)) {
            assertThat(new OperationClient(fixture, uri + "?operation=write&arg.bank=user&arg.data=CAFE&" + named)
                            .send(null, ofLongerEpc))
                    .containsEntry("tagId", SGTIN);
        }
    }

    @Test
    void aTidHeaderThatTheRouteSetMustAgreeWithTheRequest() {
        OperationClient writer = new OperationClient(fixture, uri + "?operation=write&arg.bank=user&arg.data=CAFE");

        for (Map<String, String> body : List.of(Map.of("tagId", SGTIN), Map.of("tid", TID))) {
            assertThatThrownBy(() -> writer.exchange(body, Map.of(RfidConstants.TID, TWIN_TID)))
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContaining("the route set the header CamelRfidTid");
        }
        assertThat(reader.changes()).isEmpty();
        assertThat(writer.exchange(Map.of("tid", TID), Map.of(RfidConstants.TID, TID))
                        .getHeaders())
                .containsEntry(RfidConstants.TAG_ID, SGTIN)
                .containsEntry(RfidConstants.TID, TID);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "source=push&ids=E2*&antennas=2",
                "source=push&gen2Session=2",
                "source=push&startInput=1",
                "source=inventory&delay=1&gen2Session=3"
            })
    void anOperationReachesATagThatTheConsumerFiltersOutOrHasSilenced(String options) {
        EventCollector reads = fixture.consume(uri + "?" + options);
        if (options.contains("gen2Session")) {
            reads.awaitFirst(SGTIN);
        }

        assertThat(client.call("write", WRITE, BY_EPC, "CAFE")).containsEntry("verified", true);

        reader.input(1, true).add(Gen2Tag.of(OTHER_EPC).antenna(2));
        reads.awaitFirst(OTHER_EPC);
        assertThat(reader.totalLinks()).isEqualTo(1);
    }
}
