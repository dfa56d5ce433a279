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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A change to a card at a reader whose auto inventory keeps selecting a neighbour. */
class CardSearchTest {
    private static final String SETTINGS = "A55A" + "01020304" + "60" + "09" + "C0C1C2C3C4C5" + Bench.bytes(16);
    private static final String SEARCHING = "97" + SETTINGS;
    private static final String WRITE = "{'tagId':'" + Bench.NTAG + "','offset':4,'data':'CAFEF00D'}";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Bench bench = new Bench();
    private final RrhfReader reader = bench.reader;
    private Desk desk;

    @BeforeEach
    void open() {
        reader.variants(Variant.AUTO_INVENTORY_SELECTS).setting(0xF023, SEARCHING);
        reader.clear().add(bench.otherNtag, bench.ntag, bench.card);
        desk = Desk.open(rig, rig.tcp(reader));
    }

    @AfterEach
    void noOtherTagHasChanged() {
        bench.assertBystandersUntouched();
    }

    @Test
    void theSearchForCardsAlonePausesForTheChange() {
        desk.ask("write", WRITE);

        assertThat(bench.ntag.memory(4, 1)).isEqualTo("CAFEF00D");
        assertThat(Bench.codes(reader.changes())).containsExactly(0xF021, 0x2202, 0xF021);
        assertThat(reader.requests(0xF021)).map(Request::data).containsExactly("95" + SETTINGS, SEARCHING);
    }

    @Test
    void itPausesForAClassicTooAndResumesAfterARefusal() {
        String write = "{'tagId':'%s','offset':%d,'data':'%s'}";

        desk.ask("write", write, Rig.CARD, 4, Bench.bytes(16));
        assertThatThrownBy(() -> desk.ask("write", write, Rig.CARD, 7, Bench.bytes(16)))
                .isInstanceOf(InvalidRequestException.class);

        assertThat(bench.card.memory(4, 1)).isEqualTo(Bench.bytes(16));
        assertThat(reader.setting(0xF023)).isEqualTo(SEARCHING);
    }

    @Test
    void oneLostReplyDoesNotHideTheSearch() {
        reader.inject(Fault.drop().on(0xF023));

        Desk.open(rig, rig.tcp(reader) + "?timeout=500ms").ask("write", WRITE);

        assertThat(Bench.codes(reader.changes())).containsExactly(0xF021, 0x2202, 0xF021);
    }

    @Test
    void aReaderThatPassesOverTheQuestionStillWrites() {
        reader.setting(0xF023, "00" + SETTINGS).inject(Fault.ignore().on(0xF023).always());

        Desk.open(rig, rig.tcp(reader) + "?timeout=500ms").ask("write", WRITE);

        assertThat(bench.ntag.memory(4, 1)).isEqualTo("CAFEF00D");
        assertThat(Bench.codes(reader.changes())).containsExactly(0x2202);
    }

    @Test
    void aReaderThatDoesNotPauseIsSentNoChange() {
        reader.inject(Fault.forgetWrite().on(0xF021).always());

        assertThatThrownBy(() -> desk.ask("write", WRITE))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("autoInventory.iso14443a");
        assertThat(reader.requests(0x2202)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"F021, 0, ReaderUnavailableException", "2202, 1, OutcomeUnknownException"})
    void afterALostLinkItResumesByItself(String code, int writes, String failure) {
        reader.inject(Fault.disconnect().on(Integer.parseInt(code, 16)));

        assertThat(catchThrowable(() -> desk.ask("write", WRITE)).getClass())
                .hasToString("class io.github.camelrfid.error." + failure);

        Rig.until(() -> reader.setting(0xF023).equals(SEARCHING));
        assertThat(reader.requests(0x2202)).hasSize(writes);
    }

    @Test
    void aReaderThatDoesNotResumeIsWarnedOfAndStillServes() {
        reader.inject(Fault.refuse().on(0xF021).after(1).always());

        assertThat(desk.ask("write", WRITE)).containsEntry("verified", true);

        assertThat(rig.logs().containing("does not resume its auto inventory")).hasSize(1);
        assertThat(desk.ask("info")).containsKey("firmware");
    }

    @Test
    void nothingIsStoredForAQuestionAnAbsentCardOrAReaderThatDoesNotSearch() {
        desk.ask("getCardInfo", "{'tagId':'%s'}", Bench.NTAG);
        assertThatThrownBy(() -> desk.ask("haltCard", "{'tagId':'01020304'}")).isInstanceOf(TagNotFoundException.class);
        reader.setting(0xF023, "11" + SETTINGS);
        desk.ask("write", WRITE);

        assertThat(Bench.codes(reader.changes())).containsExactly(0x2202);
    }
}
