package io.github.camelrfid.internal.protocol.rrhf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.Iso15693InventoryFallback;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs operations against firmware that refuses or ignores some commands. These are the full ISO 15693 inventory
 * (command 1F01), and the low-level commands that select an ISO 14443A card step by step.
 */
class RrhfUnsupportedCommandFallbackTest {
    private static final int[] UNSUPPORTED_CODES = {0x1F01, 0x2001, 0x2004, 0x2006};

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfFixture rrhf = new RrhfFixture();
    private final RrhfReader reader = rrhf.reader;
    private final Iso15693Tag label = rrhf.icode;
    private final MifareClassic card = rrhf.card;
    private final Ultralight ntag = rrhf.ntag;

    @AfterEach
    void noOtherTagHasChanged() {
        rrhf.assertOtherTagsUnchanged();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void iso15693TagsAreListedWithSixteenSlots(boolean silent) {
        OperationClient client = open(silent);
        reader.clear();
        assertThat(ids(client.call("inventory"))).isEmpty();

        reader.add(label, card);

        assertThat(ids(client.call("inventory"))).containsExactly(label.id(), card.id());
        assertThat(ids(client.call("inventoryLabels"))).containsExactly(label.id());
        assertThat(ids(client.call("inventoryLabels", "{'oneSlot':true}"))).containsExactly(label.id());
    }

    @Test
    void anEmptyFieldDoesNotTurnTheFullInventoryOff() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader.clear()));
        for (int round = 0; round < 5; round++) {
            assertThat(ids(client.call("inventory"))).isEmpty();
        }
        reader.add(label, rrhf.tagIt).clearRequests();

        assertThat(ids(client.call("inventory"))).containsExactlyInAnyOrder(label.id(), RrhfFixture.TAG_IT);
        reader.clear();
        assertThat(ids(client.call("inventory"))).isEmpty();
        assertThat(reader.requests(0x1002)).isEmpty();
    }

    /**
     * If the reader ignores the full inventory command, the driver falls back to a simpler command and logs a warning.
     * The warning is needed even if the simpler command finds no tag. Tags may still be present, because that command
     * finds none if their replies collide.
     */
    @Test
    void ignoredFullInventoryIsLoggedEvenIfTheFallbackFindsNoTag() {
        reader.clear();
        OperationClient client = open(true);

        for (int round = 0; round < 5; round++) {
            assertThat(ids(client.call("inventory"))).isEmpty();
        }

        assertThat(fixture.logs().containing("does not support the full inventory"))
                .hasSize(1);
    }

    @Test
    void anUnansweredFullInventoryIsSkippedAndLaterTriedAgain() {
        OperationClient client = open(true);
        client.call("inventoryLabels");
        reader.clearFaults();
        reader.clearRequests();
        for (int round = 0; round < Iso15693InventoryFallback.ROUNDS_SKIPPED_AFTER_SILENCE; round++) {
            client.call("inventoryLabels");
        }
        assertThat(reader.requests(0x1F01)).isEmpty();

        assertThat(ids(client.call("inventoryLabels"))).hasSize(3);
        assertThat(reader.requests(0x1F01)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachKindOfCardIsWrittenWithItsOwnCommand(boolean silent) {
        OperationClient client = open(silent);

        client.call("write", "{'tagId':'%s','offset':4,'data':'%s'}", card.id(), RrhfFixture.bytes(16));
        client.call("write", "{'tagId':'%s','offset':4,'data':'%s'}", ntag.id(), RrhfFixture.bytes(16));

        assertThat(card.memory(4, 1)).isEqualTo(RrhfFixture.bytes(16));
        assertThat(ntag.memory(4, 4)).isEqualTo(RrhfFixture.bytes(16));
        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0x2103, 0x2202, 0x2202, 0x2202, 0x2202);
    }

    @Test
    void theOtherCardOperationsWorkWithoutASak() {
        OperationClient client = open(false);

        assertThat(client.call("getCardInfo", "{'tagId':'%s'}", card.id())).containsEntry("kind", "mifareClassic");
        assertThat(client.call("getCardInfo", "{'tagId':'%s'}", ntag.id())).containsEntry("kind", "ultralight");
        assertThat(client.call("permalock", "{'tagId':'%s','offset':15}", ntag.id()))
                .containsEntry("verified", true);
        assertThat(client.call(
                        "setSectorKeys",
                        "{'tagId':'%s','sector':1,'newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'B0B1B2B3B4B5'}",
                        card.id()))
                .containsEntry("verified", true);
        assertThat(client.call(
                        "read", "{'tagId':'%s','offset':7,'count':1,'mifareKeySecret':'A0A1A2A3A4A5'}", card.id()))
                .containsEntry("keysHiddenIn", List.of(7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            card | write           | 'offset':4,'data':'%s','mifareKeySecret':'010203040506'
            card | write           | 'offset':100,'data':'%s'
            ntag | write           | 'offset':2,'data':'%s'
            ntag | registerCard    | 'block':2,'data':'%s','newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'B0B1B2B3B4B5'
            ntag | setSectorKeys   | 'sector':0,'newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'B0B1B2B3B4B5'
            """)
    void aCardOfUnprovenKindIsNeverChanged(String which, String operation, String arguments) {
        OperationClient client = open(false);
        reader.inject(Fault.refuse().on(0x2201).always());
        reader.clear().add(which.equals("card") ? card : ntag);
        String id = reader.tags().get(0).id();

        assertThatThrownBy(() -> client.call(operation, "{'tagId':'%s'," + arguments + "}", id, RrhfFixture.bytes(16)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("mifareKeySecret");
        assertThat(reader.changes()).isEmpty();
    }

    private OperationClient open(boolean silent) {
        reader.inject(
                (silent ? Fault.ignore() : Fault.refuse()).on(UNSUPPORTED_CODES).always());
        return OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + (silent ? "?timeout=150ms" : ""));
    }

    private static List<String> ids(Map<String, Object> result) {
        return ((List<?>) result.get("tags"))
                .stream()
                        .map(tag -> String.valueOf(((Map<?, ?>) tag).get("tagId")))
                        .toList();
    }
}
