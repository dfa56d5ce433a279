package io.github.camelrfid.internal.protocol.rrhf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests writing to a card while the reader's auto inventory is on. In that mode the reader searches for cards by
 * itself, and so keeps selecting a different card from the one to be written.
 */
class AutoInventoryControlTest {
    private static final String SETTINGS = "A55A" + "01020304" + "60" + "09" + "C0C1C2C3C4C5" + RrhfFixture.bytes(16);
    private static final String SEARCHING = "97" + SETTINGS;
    private static final String WRITE = "{'tagId':'" + RrhfFixture.NTAG + "','offset':4,'data':'CAFEF00D'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfFixture rrhf = new RrhfFixture();
    private final RrhfReader reader = rrhf.reader;
    private OperationClient client;

    @BeforeEach
    void open() {
        reader.variants(Variant.AUTO_INVENTORY_SELECTS).setting(0xF023, SEARCHING);
        reader.clear().add(rrhf.otherNtag, rrhf.ntag, rrhf.card);
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @AfterEach
    void noOtherTagHasChanged() {
        rrhf.assertOtherTagsUnchanged();
    }

    @Test
    void onlyTheCardSearchIsPausedDuringTheChange() {
        client.call("write", WRITE);

        assertThat(rrhf.ntag.memory(4, 1)).isEqualTo("CAFEF00D");
        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0xF021, 0x2202, 0xF021);
        assertThat(reader.requests(0xF021)).map(Request::data).containsExactly("95" + SETTINGS, SEARCHING);
    }

    @Test
    void searchIsPausedForAClassicAndResumedAfterAFailure() {
        String write = "{'tagId':'%s','offset':%d,'data':'%s'}";

        client.call("write", write, CamelRfidExtension.CARD_UID, 4, RrhfFixture.bytes(16));
        assertThatThrownBy(() -> client.call("write", write, CamelRfidExtension.CARD_UID, 7, RrhfFixture.bytes(16)))
                .isInstanceOf(InvalidRequestException.class);

        assertThat(rrhf.card.memory(4, 1)).isEqualTo(RrhfFixture.bytes(16));
        assertThat(reader.setting(0xF023)).isEqualTo(SEARCHING);
    }

    @Test
    void searchIsPausedEvenIfOneSettingsReplyIsLost() {
        reader.inject(Fault.drop().on(0xF023));

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=500ms")
                .call("write", WRITE);

        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0xF021, 0x2202, 0xF021);
    }

    @Test
    void writeSucceedsIfTheReaderIgnoresTheSettingsQuery() {
        reader.setting(0xF023, "00" + SETTINGS).inject(Fault.ignore().on(0xF023).always());

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=500ms")
                .call("write", WRITE);

        assertThat(rrhf.ntag.memory(4, 1)).isEqualTo("CAFEF00D");
        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0x2202);
    }

    @Test
    void aReaderThatDoesNotPauseIsSentNoChange() {
        reader.inject(Fault.forgetWrite().on(0xF021).always());

        assertThatThrownBy(() -> client.call("write", WRITE))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("autoInventory.iso14443a");
        assertThat(reader.requests(0x2202)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"F021, 0, ReaderUnavailableException", "2202, 1, OutcomeUnknownException"})
    void searchIsResumedAfterAReconnect(String code, int writes, String failure) {
        reader.inject(Fault.disconnect().on(Integer.parseInt(code, 16)));

        assertThat(catchThrowable(() -> client.call("write", WRITE)).getClass())
                .hasToString("class io.github.camelrfid.error." + failure);

        CamelRfidExtension.awaitUntil(() -> reader.setting(0xF023).equals(SEARCHING));
        assertThat(reader.requests(0x2202)).hasSize(writes);
    }

    @Test
    void failedResumeIsLoggedAndTheReaderStaysUsable() {
        reader.inject(Fault.refuse().on(0xF021).after(1).always());

        assertThat(client.call("write", WRITE)).containsEntry("verified", true);

        assertThat(fixture.logs().containing("did not resume its auto inventory"))
                .hasSize(1);
        assertThat(client.call("info")).containsKey("firmware");
    }

    @Test
    void settingsAreNotWrittenForAQueryAnAbsentCardOrADisabledSearch() {
        client.call("getCardInfo", "{'tagId':'%s'}", RrhfFixture.NTAG);
        assertThatThrownBy(() -> client.call("haltCard", "{'tagId':'01020304'}"))
                .isInstanceOf(TagNotFoundException.class);
        reader.setting(0xF023, "11" + SETTINGS);
        client.call("write", WRITE);

        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0x2202);
    }
}
