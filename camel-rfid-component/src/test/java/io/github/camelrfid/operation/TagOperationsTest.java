package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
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

/** What both UHF families do alike. A stronger tag lies beside the target, and stays as it is. */
@ParameterizedClass
@EnumSource(Uhf.class)
class TagOperationsTest {
    private static final String WRITE = "{'tagId':'%s','bank':'user','offset':3,'data':'%s'}";
    private static final String RENAME = "{'tagId':'%s','epc':'%s'}";
    private static final String KILL = "{'tagId':'%s','killPassword':'%s'}";

    @RegisterExtension
    final Rig rig = new Rig();

    @Parameter
    Uhf family;

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).pcFlags(0x0400).killPassword("87654321");
    private final Gen2Tag neighbour = Gen2Tag.of(OTHER).rssiDbm(-30).killPassword("87654321");
    private final String neighbourBefore = Uhf.stateOf(neighbour);
    private SimulatedReader reader;
    private Desk desk;

    @BeforeEach
    void connect() {
        reader = family.reader(neighbour, tag);
        desk = Desk.open(rig, rig.tcp(reader));
    }

    @AfterEach
    void theNeighbourIsUntouched() {
        assertThat(Uhf.stateOf(neighbour)).isEqualTo(neighbourBefore);
        assertThat(reader.malformedBytes()).isZero();
    }

    @Test
    void aLongTransferIsSplitAndReadBack() {
        String data = Uhf.words(200);

        assertThat(desk.ask("write", WRITE, SGTIN, data))
                .isEqualTo(Map.of("tagId", SGTIN, "words", 200, "verified", true));
        assertThat(tag.memory(Bank.USER, 2, 202)).isEqualTo("0000" + data + "0000");
        assertThat(reader.requests(family.write)).hasSize(200 / family.wordsAtOnce + 1);
        assertThat(desk.ask("read", "{'tagId':'%s','bank':'user','offset':3,'count':200}", SGTIN))
                .containsEntry("data", data);
    }

    @Test
    void aWriteThatFailsMidwaySaysHowFarItGot() {
        reader.inject(Fault.tagLeaves().on(family.write).after(1));

        assertThatThrownBy(() -> desk.ask("write", WRITE, SGTIN, Uhf.words(150)))
                .isInstanceOfAny(TagNotFoundException.class, RefusedException.class)
                .hasMessageContaining(family.wordsAtOnce + " of 150 words were written");
        assertThat(reader.requests(family.write)).hasSize(2);
    }

    @Test
    void aTagThatLeavesBeforeAPieceIsReadBackIsNotFoundAndThatPieceIsCounted() {
        reader.onRequest(request -> {
            if (request.code() != family.write && !reader.changes().isEmpty()) {
                reader.remove(tag);
            }
        });

        assertThatThrownBy(() -> desk.ask("write", WRITE, SGTIN, Uhf.words(150)))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(family.wordsAtOnce + " of 150 words were written, the last");
        assertThat(reader.requests(family.write)).hasSize(1);
    }

    @Test
    void aChangeThatIsAcknowledgedAndNotMadeFailsItsVerification() {
        reader.inject(Fault.forgetWrite()
                .on(family.write, family.writeEpc, family.kill)
                .always());

        assertThat(List.of(
                        catchThrowable(() -> desk.ask("write", WRITE, SGTIN, "0000CAFE")),
                        catchThrowable(() -> desk.ask("writeEpc", RENAME, SGTIN, epc(1))),
                        catchThrowable(() -> desk.ask("writeEpc", RENAME, SGTIN, OTHER)),
                        catchThrowable(
                                () -> desk.ask("setPassword", "{'tagId':'%s','newAccessPassword':'1A2B3C4D'}", SGTIN)),
                        catchThrowable(
                                () -> desk.ask("setPassword", "{'tagId':'%s','newKillPassword':'1A2B3C4D'}", SGTIN)),
                        catchThrowable(() -> desk.ask("kill", KILL, SGTIN, "87654321"))))
                .hasOnlyElementsOfType(VerificationFailedException.class)
                .first(InstanceOfAssertFactories.THROWABLE)
                .hasMessageContaining("word 4 of its bank user");
    }

    @Test
    void withoutVerifyNothingIsReadBack() {
        assertThat(desk.ask("write", "{'tagId':'%s','bank':'user','data':'CAFE','verify':'false'}", SGTIN))
                .containsEntry("verified", false);
        assertThat(reader.requests(family.read)).isEmpty();
    }

    @Test
    void aTagThatLeavesBeforeItsReadBackIsNotReportedAsUntouched() {
        reader.inject(Fault.tagLeaves().on(family.read));

        assertThatThrownBy(() -> desk.ask("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(VerificationFailedException.class)
                .hasMessageContaining("could not be read back");
    }

    @Test
    void aNewEpcOfAnotherLengthKeepsTheFlagsOfThePc() {
        String longest = Uhf.words(31);

        assertThat(desk.ask("writeEpc", RENAME, SGTIN, longest))
                .isEqualTo(Map.of("tagId", longest, "previousTagId", SGTIN, "verified", true));
        assertThat(tag.pc()).isEqualTo("FC00");
        desk.ask("writeEpc", RENAME, longest, "ab-cd");
        assertThat(tag.pc() + tag.id()).isEqualTo("0C00ABCD");
        desk.ask("writeEpc", RENAME, "ABCD", "urn:epc:tag:sgtin-96:1.0614141.812345.6789");
        assertThat(tag.pc() + tag.id()).isEqualTo("3400" + SGTIN);
        assertThat(desk.ask("writeEpc", RENAME, SGTIN, SGTIN)).containsEntry("verified", true);
    }

    @Test
    void passwordsAreSetOneByOneOrTogether() {
        tag.lock(Area.ACCESS_PASSWORD, Lock.LOCKED).lock(Area.KILL_PASSWORD, Lock.LOCKED);

        desk.ask("setPassword", "{'tagId':'%s','newAccessPassword':'1A2B3C4D'}", SGTIN);
        assertThat(tag.memory(Bank.RESERVED)).isEqualTo("876543211A2B3C4D");
        desk.ask("setPassword", "{'tagId':'%s','newKillPassword':'0BADF00D','accessPassword':'1A2B3C4D'}", SGTIN);
        assertThat(tag.memory(Bank.RESERVED)).isEqualTo("0BADF00D1A2B3C4D");
        desk.ask(
                "setPassword",
                "{'tagId':'%s','newKillPassword':'11111111','newAccessPassword':'22222222','accessPassword':'1A2B3C4D'}",
                SGTIN);
        assertThat(Desk.open(rig, rig.tcp(reader) + "?revealSecrets=true&accessPassword=22222222")
                        .ask("read", "{'tagId':'%s','bank':'reserved','count':4}", SGTIN))
                .containsEntry("data", "1111111122222222");
    }

    @Test
    void onlyTheRightPasswordKills() {
        assertThatThrownBy(() -> desk.ask("kill", KILL, SGTIN, "11111111"))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.meaning()).contains("wrong", "password"));

        assertThat(desk.ask("kill", KILL, SGTIN, "87654321")).containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void aChangeWhoseReplyIsLostIsNotSentAgain() {
        reader.inject(Fault.disconnect().on(family.kill));

        assertThatThrownBy(() -> desk.ask("kill", KILL, SGTIN, "87654321")).isInstanceOf(OutcomeUnknownException.class);
        assertThat(desk.ask("inventory").toString()).doesNotContain(SGTIN);
        assertThat(reader.requests(family.kill)).hasSize(1);
    }

    @Test
    void aFailureBeforeTheChangeIsSafeToRetry() {
        reader.inject(Fault.disconnect().on(family.inventory));

        assertThatThrownBy(() -> desk.ask("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(ReaderUnavailableException.class);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aTagThatMissesARoundIsFoundAndAnAbsentOneIsNot() {
        reader.remove(tag);
        assertThatThrownBy(() -> desk.ask("write", WRITE, SGTIN, "CAFE"))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(SGTIN);
        assertThat(reader.changes()).isEmpty();

        AtomicInteger rounds = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == family.inventory && rounds.incrementAndGet() == 2) {
                reader.add(tag);
            }
        });
        assertThat(desk.ask("write", WRITE, SGTIN, "CAFE")).containsEntry("verified", true);
    }

    @Test
    void anEpcUnderTwoPcsIsNotChanged() {
        reader.add(Gen2Tag.of(SGTIN));

        assertThatThrownBy(() -> desk.ask("kill", KILL, SGTIN, "87654321"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("more than one tag");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aBadRequestIsRefusedByNameBeforeAnythingIsSent() {
        String pastTheEnd = family == Uhf.MM ? "255" : "4294967295";
        String rows = """
                write       | 'bank':'user','data':'CAF'                       | 'data' must be hex, 1 to %s words of 4 digits, but it has an odd
                write       | 'bank':'user','data':'CAFE01'                    | 6 digits
                write       | 'bank':'user','data':'CAFG'                      | character 4 is no hex digit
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
                writeEpc    | 'epc':'urn:epc:id:sgtin:0614141.812345.6789'     | must name scheme and filter
                setPassword | 'accessPassword':'1A2B3C4D'                      | 'newAccessPassword', 'newKillPassword' or both
                kill        | 'killPassword':'00000000'                        | must not be zero
                kill        | 'verify':true                                    | 'killPassword' is missing
                """.formatted(family == Uhf.MM ? 256 : 32_768, pastTheEnd, Uhf.words(32));

        assertThat(rows.lines().map(row -> row.split(" *\\| ", -1)))
                .allSatisfy(row -> assertThatThrownBy(() -> desk.ask(row[0], "{'tagId':'%s',%s}", SGTIN, row[1]))
                        .isInstanceOf(InvalidRequestException.class)
                        .hasMessageContaining(row[2]));
        assertThatThrownBy(() -> desk.ask("kill", KILL, " ", "87654321")).hasMessageContaining("'tagId' must be");
        assertThat(reader.requests()).extracting(Request::code).isSubsetOf(0x34, 0x81);
    }
}
