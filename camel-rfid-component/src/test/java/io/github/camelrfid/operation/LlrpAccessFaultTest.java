package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Injects a fault at each message of an operation that modifies a tag. Checks what then happens to the AccessSpec,
 * which is the pending operation that the driver has stored in the reader.
 */
@Tag("slow")
class LlrpAccessFaultTest {
    private static final String DATA = UhfProtocolFixture.distinctWords(2);
    private static final String WRITE = "{'tagId':'" + SGTIN + "','bank':'user','data':'" + DATA + "'}";
    private static final String KILL = "{'tagId':'" + SGTIN + "','killPassword':'87654321'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private OperationClient connect(LlrpReader reader, String timeout) {
        OperationClient client = OperationClient.allowingAll(
                fixture, UhfProtocolFixture.LLRP.serve(fixture, reader) + "?timeout=" + timeout);
        awaitOnline(client);
        return client;
    }

    private static void awaitOnline(OperationClient client) {
        await().ignoreException(ReaderUnavailableException.class).until(() -> client.call("info") != null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"disconnect", "refuse"})
    void aFaultAtAnyStepLeavesNoAccessSpecAndNoWrongOutcome(String kind) {
        Set<String> outcomes = new TreeSet<>();
        boolean faultWasReached = true;
        for (int step = 0; faultWasReached && step < 200; step++) {
            Gen2Tag tag = Gen2Tag.of(SGTIN);
            Gen2Tag longer = Gen2Tag.of(SGTIN + "0001");
            String before = UhfProtocolFixture.stateOf(tag);
            // Use a new reader, and so a new link, for each fault. On a shared link, repeated disconnects would
            // increase the reconnect delay.
            LlrpReader reader = new LlrpReader().add(longer, tag);
            OperationClient client = connect(reader, "2s");
            reader.inject((kind.equals("refuse") ? Fault.refuse() : Fault.disconnect()).after(step));

            String outcome = outcomeOf(client);

            faultWasReached = reader.faultCount() > 0;
            reader.clearFaults();
            String description = kind + " at step " + step + ": " + outcome + ", " + reader.requests();
            await().alias(description).until(() -> reader.accessSpecIds().isEmpty());
            assertThat(longer.memory(Bank.USER)).as(description).matches("0+");
            assertThat(reader.tagChanges())
                    .as(description)
                    .isLessThanOrEqualTo(reader.changes().size())
                    .isLessThanOrEqualTo(1);
            if (outcome.equals("success")) {
                assertThat(tag.memory(Bank.USER, 0, 2)).as(description).isEqualTo(DATA);
            } else if (outcome.equals("readerUnavailable")) {
                assertThat(UhfProtocolFixture.stateOf(tag)).as(description).isEqualTo(before);
            }
            outcomes.add(outcome);
        }
        assertThat(faultWasReached).isFalse();
        assertThat(outcomes)
                .containsAll(
                        kind.equals("refuse")
                                ? List.of("success", "refused")
                                : List.of("success", "readerUnavailable", "outcomeUnknown"));
    }

    private static String outcomeOf(OperationClient client) {
        try {
            client.call("write", WRITE);
            return "success";
        } catch (RfidException e) {
            return e.error();
        }
    }

    @Test
    void aKillThatWasEnabledWhenTheLinkDiedHasAnUnknownOutcomeAndIsWithdrawnAtTheReconnect() {
        Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword("87654321");
        LlrpReader reader = new LlrpReader().add(tag);
        OperationClient client = connect(reader, "2s");
        reader.onRequest(request -> {
            if (request.change()) {
                reader.remove(tag);
                reader.inject(Fault.disconnect().on(LlrpRequestAssertions.ENABLE_ACCESSSPEC));
            }
        });

        assertThatThrownBy(() -> client.call("kill", KILL)).isInstanceOf(OutcomeUnknownException.class);
        awaitOnline(client);
        reader.add(tag);

        assertThat(client.call("inventory").toString()).contains(SGTIN);
        assertThat(tag.isKilled()).isFalse();
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void aReadThatTheTagMissesIsTriedThreeTimesAndAWriteOnlyOnce() {
        Gen2Tag tag = Gen2Tag.of(SGTIN);
        LlrpReader reader = new LlrpReader().add(tag);
        OperationClient client = connect(reader, "2s");
        String read = "{'tagId':'" + SGTIN + "','bank':'epc','offset':2,'count':6}";
        // The faults below remove the tag from the field during a command. Put the tag back before the next command.
        reader.onRequest(request -> {
            if (reader.tags().isEmpty()) {
                reader.add(tag);
            }
        });

        reader.inject(
                Fault.tagLeaves().on(LlrpRequestAssertions.ADD_ACCESSSPEC).times(2),
                Fault.tagLeaves()
                        .on(LlrpRequestAssertions.ADD_ACCESSSPEC)
                        .after(3)
                        .times(2));
        assertThat(client.call("read", read)).containsEntry("data", SGTIN);

        reader.clearFaults();
        reader.clearRequests();
        reader.inject(Fault.tagLeaves()
                .on(LlrpRequestAssertions.ADD_ACCESSSPEC)
                .after(1)
                .always());
        assertThatThrownBy(() -> client.call("read", read)).isInstanceOf(TagNotFoundException.class);
        assertThat(reader.requests(LlrpRequestAssertions.ADD_ACCESSSPEC)).hasSize(1 + 3);

        reader.clearFaults();
        reader.inject(Fault.tagLeaves().on(LlrpRequestAssertions.ADD_ACCESSSPEC).after(2));
        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining("may be partly changed");
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void aKillForATagThatHasJustLeftDoesNotWaitInTheReader() {
        Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword("87654321");
        LlrpReader reader = new LlrpReader().add(tag);
        OperationClient client = connect(reader, "500ms");
        reader.onRequest(request -> {
            if (request.change()) {
                reader.remove(tag);
            }
        });

        assertThatThrownBy(() -> client.call("kill", KILL)).isInstanceOf(TagNotFoundException.class);

        assertThat(reader.accessSpecIds()).isEmpty();
        assertThat(reader.tagChanges()).isZero();
    }
}
