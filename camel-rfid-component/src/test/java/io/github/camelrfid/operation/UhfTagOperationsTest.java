package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests the tag operations that the UHF protocols have in common. A second tag with a stronger signal is in the field, and
 * must not change.
 */
@ParameterizedClass
@EnumSource(UhfProtocolFixture.class)
class UhfTagOperationsTest {
    private static final String WRITE = "{'tagId':'%s','bank':'user','offset':3,'data':'%s'}";
    private static final String WRITE_EPC = "{'tagId':'%s','epc':'%s'}";
    private static final String KILL = "{'tagId':'%s','killPassword':'%s'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Parameter
    UhfProtocolFixture protocol;

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).pcFlags(0x0400).killPassword("87654321");
    private final Gen2Tag neighbour = Gen2Tag.of(OTHER_EPC).rssiDbm(-30).killPassword("87654321");
    private final String neighbourBefore = UhfProtocolFixture.stateOf(neighbour);
    private SimulatedReader reader;
    private String uri;
    private OperationClient client;

    @BeforeEach
    void connect() {
        reader = protocol.newReader(neighbour, tag);
        uri = protocol.serve(fixture, reader);
        client = OperationClient.allowingAll(fixture, uri);
    }

    @AfterEach
    void theNeighbourIsUntouched() {
        assertThat(UhfProtocolFixture.stateOf(neighbour)).isEqualTo(neighbourBefore);
        assertThat(reader.malformedBytes()).isZero();
        if (protocol == UhfProtocolFixture.LLRP) {
            LlrpRequestAssertions.assertToolkitAgrees(reader);
        }
    }

    @Test
    void aLongTransferIsSplitAndReadBack() {
        String data = UhfProtocolFixture.distinctWords(200);

        assertThat(client.call("write", WRITE, SGTIN, data))
                .isEqualTo(Map.of("tagId", SGTIN, "words", 200, "verified", true));
        assertThat(tag.memory(Bank.USER, 2, 202)).isEqualTo("0000" + data + "0000");
        assertThat(reader.changes()).hasSize(200 / protocol.maxWordsPerWrite + 1);
        assertThat(client.call("read", "{'tagId':'%s','bank':'user','offset':3,'count':200}", SGTIN))
                .containsEntry("data", data);
    }

    @Test
    void aWriteThatFailsMidwayReportsHowManyWordsWereWritten() {
        reader.inject(protocol.onWriteOfChunk(Fault.tagLeaves(), 1));

        assertThatThrownBy(() -> client.call("write", WRITE, SGTIN, UhfProtocolFixture.distinctWords(150)))
                .isInstanceOfAny(TagNotFoundException.class, RefusedException.class)
                .hasMessageContaining(protocol.maxWordsPerWrite + " of 150 words were written");
        assertThat(reader.changes()).hasSize(2);
    }

    @Test
    void aTagThatLeavesBeforeAChunkIsReadBackIsNotFoundAndTheChunkCountsAsWritten() {
        reader.onRequest(request -> {
            if (request.code() == protocol.readCode
                    && !request.change()
                    && !reader.changes().isEmpty()) {
                reader.remove(tag);
            }
        });

        assertThatThrownBy(() -> client.call("write", WRITE, SGTIN, UhfProtocolFixture.distinctWords(150)))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(protocol.maxWordsPerWrite + " of 150 words were written, the last");
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void anAcknowledgedChangeThatWasNotAppliedFailsVerification() {
        reader.inject(Fault.forgetWrite()
                .on(protocol.writeCode, protocol.writeEpcCode, protocol.killCode)
                .always());

        assertThat(List.of(
                        catchThrowable(() -> client.call("write", WRITE, SGTIN, "0000CAFE")),
                        catchThrowable(() -> client.call("writeEpc", WRITE_EPC, SGTIN, epc(1))),
                        catchThrowable(() -> client.call("writeEpc", WRITE_EPC, SGTIN, OTHER_EPC)),
                        catchThrowable(() ->
                                client.call("setPassword", "{'tagId':'%s','newAccessPassword':'1A2B3C4D'}", SGTIN)),
                        catchThrowable(
                                () -> client.call("setPassword", "{'tagId':'%s','newKillPassword':'1A2B3C4D'}", SGTIN)),
                        catchThrowable(() -> client.call("kill", KILL, SGTIN, "87654321"))))
                .hasOnlyElementsOfType(VerificationFailedException.class)
                .first(InstanceOfAssertFactories.THROWABLE)
                .hasMessageContaining("word 4 of its user bank");
    }

    @Test
    void withoutVerifyNothingIsReadBack() {
        assertThat(client.call("write", "{'tagId':'%s','bank':'user','data':'CAFE','verify':'false'}", SGTIN))
                .containsEntry("verified", false);
        assertThat(protocol.reads(reader)).isEmpty();
    }

    @Test
    void aTagThatLeavesBeforeTheReadBackFailsVerification() {
        reader.inject(protocol.onFirstReadBack(Fault.tagLeaves()));

        assertThatThrownBy(() -> client.call("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(VerificationFailedException.class)
                .hasMessageContaining("could not be read back");
    }

    @Test
    void aNewEpcOfAnotherLengthKeepsTheFlagsOfThePc() {
        String longest = UhfProtocolFixture.distinctWords(31);

        assertThat(client.call("writeEpc", WRITE_EPC, SGTIN, longest))
                .isEqualTo(Map.of("tagId", longest, "previousTagId", SGTIN, "verified", true));
        assertThat(tag.pc()).isEqualTo("FC00");
        client.call("writeEpc", WRITE_EPC, longest, "ab-cd");
        assertThat(tag.pc() + tag.id()).isEqualTo("0C00ABCD");
        client.call("writeEpc", WRITE_EPC, "ABCD", "urn:epc:tag:sgtin-96:1.0614141.812345.6789");
        assertThat(tag.pc() + tag.id()).isEqualTo("3400" + SGTIN);
        assertThat(client.call("writeEpc", WRITE_EPC, SGTIN, SGTIN)).containsEntry("verified", true);
    }

    @Test
    void aNewEpcCanBeAnIdentityInAnyForm() {
        String withLength = "{'tagId':'%s','epc':'%s','companyPrefixLength':7}";

        client.call("writeEpc", withLength, SGTIN, "(01) 80614141123458 (21) 1");
        assertThat(tag.id()).isEqualTo("3034257BF7194E4000000001");
        client.call("writeEpc", withLength, tag.id(), "018061414112345821123456");
        assertThat(tag.id()).isEqualTo("3034257BF7194E400001E240");
        client.call("writeEpc", WRITE_EPC, tag.id(), "018061414112345821123456");
        assertThat(tag.id()).isEqualTo("018061414112345821123456");
        client.call("writeEpc", "{'tagId':'%s','epc':'urn:epc:id:sgtin:0614141.812345.2','filter':2}", tag.id());
        assertThat(tag.id()).isEqualTo("3054257BF7194E4000000002");
        assertThat(client.call("writeEpc", WRITE_EPC, tag.id(), "urn:epc:id:sgtin:2012345.012345.1"))
                .containsKey("warning");

        assertThatThrownBy(
                        () -> client.call("writeEpc", WRITE_EPC, tag.id(), "https://id.gs1.org/01/80614141123458/21/1"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("Give 'companyPrefixLength'");
        assertThatThrownBy(() -> client.call("writeEpc", withLength, tag.id(), SGTIN))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("For hex, leave out");
    }

    @Test
    void anAfiMarksTheNewIdAsAnIsoIdentifier() {
        String withAfi = "{'tagId':'%s','epc':'%s','afi':'%s'}";

        assertThat(client.call("writeEpc", withAfi, SGTIN, "ABCD1234", "A1")).containsEntry("verified", true);
        assertThat(tag.pc() + tag.id()).isEqualTo("15A1ABCD1234");
        client.call("writeEpc", withAfi, "ABCD1234", "ABCD1234", "07");
        assertThat(tag.pc()).isEqualTo("1507");

        assertThatThrownBy(() -> client.call(
                        "writeEpc", withAfi, "ABCD1234", "urn:epc:tag:sgtin-96:1.0614141.812345.6789", "A1"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("Leave out 'afi'");
        reader.inject(Fault.forgetWrite().on(protocol.writeCode).always());
        assertThatThrownBy(() -> client.call("writeEpc", withAfi, "ABCD1234", "ABCD1234", "C2"))
                .isInstanceOf(VerificationFailedException.class)
                .hasMessageContaining("the old PC");
    }

    @Test
    void passwordsAreSetOneByOneOrTogether() {
        tag.lock(Area.ACCESS_PASSWORD, Lock.LOCKED).lock(Area.KILL_PASSWORD, Lock.LOCKED);

        client.call("setPassword", "{'tagId':'%s','newAccessPassword':'1A2B3C4D'}", SGTIN);
        assertThat(tag.memory(Bank.RESERVED)).isEqualTo("876543211A2B3C4D");
        client.call("setPassword", "{'tagId':'%s','newKillPassword':'0BADF00D','accessPassword':'1A2B3C4D'}", SGTIN);
        assertThat(tag.memory(Bank.RESERVED)).isEqualTo("0BADF00D1A2B3C4D");
        client.call(
                "setPassword",
                "{'tagId':'%s','newKillPassword':'11111111','newAccessPassword':'22222222','accessPassword':'1A2B3C4D'}",
                SGTIN);
        assertThat(OperationClient.allowingAll(fixture, uri + "?revealSecrets=true&accessPassword=22222222")
                        .call("read", "{'tagId':'%s','bank':'reserved','count':4}", SGTIN))
                .containsEntry("data", "1111111122222222");
    }

    @Test
    void onlyTheRightPasswordKills() {
        assertThatThrownBy(() -> client.call("kill", KILL, SGTIN, "11111111"))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.meaning()).contains("wrong", "password"));

        assertThat(client.call("kill", KILL, SGTIN, "87654321")).containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void aChangeWhoseReplyIsLostIsNotSentAgain() {
        // The disconnect must happen at the request that kills the tag. On LLRP, that is the start of the second
        // inventory: the first inventory finds the tag, and the second executes the kill.
        reader.inject(
                protocol == UhfProtocolFixture.LLRP
                        ? Fault.disconnect().on(protocol.inventoryCode).after(1)
                        : Fault.disconnect().on(protocol.killCode));

        assertThatThrownBy(() -> client.call("kill", KILL, SGTIN, "87654321"))
                .isInstanceOf(OutcomeUnknownException.class);
        assertThat(client.call("inventory").toString()).doesNotContain(SGTIN);
        assertThat(reader.requests(protocol.killCode)).hasSize(1);
    }

    @Test
    void aFailureBeforeTheChangeIsSafeToRetry() {
        reader.inject(Fault.disconnect().on(protocol.inventoryCode));

        assertThatThrownBy(() -> client.call("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(ReaderUnavailableException.class);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aTagThatMissesOneInventoryIsFoundAndAnAbsentTagIsNot() {
        reader.remove(tag);
        assertThatThrownBy(() -> client.call("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(SGTIN);
        assertThat(reader.changes()).isEmpty();

        AtomicInteger rounds = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == protocol.inventoryCode && rounds.incrementAndGet() == 2) {
                reader.add(tag);
            }
        });
        assertThat(client.call("write", WRITE, SGTIN, "CAFE")).containsEntry("verified", true);
    }

    @Test
    void twoTagsWithTheSameEpcAndDifferentPcsAreNotChanged() {
        reader.add(Gen2Tag.of(SGTIN));

        assertThatThrownBy(() -> client.call("kill", KILL, SGTIN, "87654321"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("more than one tag");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anInvalidRequestIsRejectedWithTheArgumentNameBeforeAnythingIsSent() {
        String pastTheEnd = switch (protocol) {
            case MM -> "255";
            case LLRP -> "65535";
            case SOH -> "4294967295";
        };
        String rows = """
                write       | 'bank':'user','data':'CAF'                       | 'data' must be hex, 1 to %s words of 4 digits, but it has an odd
                write       | 'bank':'user','data':'CAFE01'                    | 6 digits
                write       | 'bank':'user','data':'CAFG'                      | character 4 is not a hex digit
                write       | 'bank':'user','data':''                          | it is empty
                write       | 'bank':'user','data':1234                        | put it in quotes
                write       | 'bank':'user'                                    | 'data' is missing
                write       | 'bank':'epc','data':'CAFE'                       | use the operation writeEpc
                write       | 'bank':'RESERVED','data':'CAFE'                  | use the operation setPassword
                write       | 'bank':'usr','data':'CAFE'                       | one of reserved, epc, tid, user
                write       | 'bank':'user','data':'CAFE','ofset':1            | Did you mean 'offset'
                write       | 'bank':'user','data':'CAFE','offset':-1          | 'offset' must be a whole number from 0
                write       | 'bank':'user','data':'CAFE','offset':1.5         | 'offset' must be a whole number from 0
                write       | 'bank':'user','data':'CAFE','offset':4294967296  | 'offset' must be a whole number from 0
                write       | 'bank':'user','data':'CAFECAFE','offset':%s      | addresses only the words 0 to
                write       | 'bank':'user','data':'CAFE','verify':'perhaps'   | true or false
                read        | 'bank':'user','count':0                          | 'count' must be a whole number from 1
                read        | 'bank':'user','count':32769                      | 'count' must be a whole number from 1
                read        | 'bank':'reserved','count':1                      | revealSecrets
                writeEpc    | 'epc':'%s'                                       | 1 to 31 words
                writeEpc    | 'epc':'urn:epc:id:sgtin:0614141.812345'          | needs 3 dot-separated fields
                setPassword | 'accessPassword':'1A2B3C4D'                      | 'newAccessPassword', 'newKillPassword' or both
                kill        | 'killPassword':'00000000'                        | must not be zero
                kill        | 'verify':true                                    | 'killPassword' is missing
                """.formatted(
                protocol == UhfProtocolFixture.MM ? 256 : 32_768, pastTheEnd, UhfProtocolFixture.distinctWords(32));

        assertThat(rows.lines().map(row -> row.split(" *\\| ", -1)))
                .allSatisfy(row -> assertThatThrownBy(() -> client.call(row[0], "{'tagId':'%s',%s}", SGTIN, row[1]))
                        .isInstanceOf(InvalidRequestException.class)
                        .hasMessageContaining(row[2]));
        assertThatThrownBy(() -> client.call("kill", KILL, " ", "87654321")).hasMessageContaining("'tagId' must be");
        if (protocol == UhfProtocolFixture.LLRP) {
            assertThat(reader.requests())
                    .extracting(Request::code)
                    .doesNotContain(protocol.inventoryCode, protocol.readCode);
        } else {
            assertThat(reader.requests()).extracting(Request::code).isSubsetOf(0x34, 0x81);
        }
    }
}
