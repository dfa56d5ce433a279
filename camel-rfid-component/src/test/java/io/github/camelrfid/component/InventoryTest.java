package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.CARD;
import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InventoryTest {
    @RegisterExtension
    final Rig rig = new Rig();

    static SimulatedReader uhf(String protocol) {
        return protocol.equals("soh") ? new SohReader() : new MmReader();
    }

    @ParameterizedTest
    @CsvSource({"soh,tcp", "soh,serial", "mm,tcp", "mm,serial"})
    void aUhfReadCarriesAllThatTheReaderTold(String protocol, String link) {
        SimulatedReader reader =
                uhf(protocol).add(Gen2Tag.of(SGTIN).pcFlags(0x400).antenna(2).rssiDbm(-37), Gen2Tag.of(OTHER));

        Inbox inbox = rig.consume((link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader)) + "?readerName=dock");

        TagEvent read = inbox.first(SGTIN);
        assertThat(read.read()).isEqualTo(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3400, 2, -37, null));
        assertThat(read.reader()).isEqualTo("dock");
        assertThat(inbox.first(OTHER).epc()).isNull();
        assertThat(reader.changes()).isEmpty();
        assertThat(reader.malformedBytes()).isZero();
        assertThat(rig.logs().problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void everyEpcLengthComesWhole(String protocol) {
        List<String> epcs = IntStream.rangeClosed(0, 31)
                .mapToObj(words -> "CC7C".repeat(words))
                .toList();
        SimulatedReader reader = uhf(protocol);
        epcs.forEach(epc -> reader.add(Gen2Tag.of(epc)));

        Inbox inbox = rig.consume(rig.tcp(reader) + "?repeatCount=1");

        inbox.atLeast(epcs.size());
        assertThat(inbox.ids()).containsExactlyInAnyOrderElementsOf(epcs);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void thousandsOfTagsMakeOneRound(String protocol) {
        SimulatedReader reader = uhf(protocol);
        IntStream.range(0, 3000).forEach(n -> reader.add(Gen2Tag.of(epc(n))));

        TagRound round =
                rig.consume(rig.tcp(reader) + "?emit=rounds&repeatCount=1").first(TagRound.class, any -> true);

        assertThat(round.tags().stream().map(TagEvent::tagId).distinct().count())
                .isEqualTo(3000);
        assertThat(round.incomplete()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void labelsAndAShyCardComeInOneRoundInEitherUidOrder(boolean e0First) {
        RrhfReader reader = new RrhfReader()
                .add(Iso15693Tag.icode(LABEL), Iso15693Tag.icode("E0040150123456E0"), MifareClassic.of1k(CARD));
        RrhfReader.Variant shy = RrhfReader.Variant.MISSES_EVERY_SECOND_CARD_INVENTORY;
        reader.variants(
                e0First
                        ? new RrhfReader.Variant[] {shy, RrhfReader.Variant.UID_E0_FIRST}
                        : new RrhfReader.Variant[] {shy});

        Inbox inbox = rig.consume(rig.tcp(reader) + "?emit=rounds&delay=1");

        inbox.atLeast(4);
        assertThat(inbox.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags())
                        .extracting(tag -> tag.tagType() + " " + tag.tagId())
                        .containsExactlyInAnyOrder(
                                "iso15693 " + LABEL, "iso15693 E0040150123456E0", "iso14443a " + CARD));
    }

    @Test
    void moreLabelsThanOneReplyHoldsAreFetchedInPages() {
        RrhfReader reader = new RrhfReader();
        IntStream.range(0, 70).forEach(n -> reader.add(Iso15693Tag.icode("E00401500000%04X".formatted(n))));

        TagRound round = rig.consume(rig.tcp(reader) + "?emit=rounds").first(TagRound.class, any -> true);

        assertThat(round.tags().stream().map(TagEvent::tagId).distinct()).hasSize(70);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void anEmptyRoundIsNoError(String protocol) {
        Simulator.reader(protocol, "empty").clear();

        Inbox inbox = rig.consume("rfid:" + protocol + ":sim:empty?emit=rounds&delay=0");

        inbox.atLeast(3);
        assertThat(inbox.events(TagRound.class))
                .allMatch(round -> round.tags().isEmpty() && round.reader().equals("empty"));
        assertThat(rig.logs().problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void splitAndNoisyRepliesCostNoRead(String protocol) {
        SimulatedReader reader = Simulator.reader(protocol, "noisy");
        // An inventory lists only one card.
        reader.tags().stream().filter(Ultralight.class::isInstance).toList().forEach(reader::remove);
        reader.inject(Fault.split().randomly(0.5, 1), Fault.noise().randomly(0.5, 2));

        Inbox inbox = rig.consume(rig.tcp(reader) + "?emit=rounds&delay=0");

        inbox.atLeast(10);
        assertThat(inbox.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags()).hasSameSizeAs(reader.tags()));
        assertThat(reader.faultCount()).isPositive();
    }

    @Test
    void aDamagedTagFrameCostsThatReadAloneAndMarksTheRound() {
        MmReader reader = new MmReader();
        IntStream.range(0, 50).forEach(n -> reader.add(Gen2Tag.of(epc(n))));
        reader.inject(Fault.corrupt().on(0x20));

        Inbox inbox = rig.consume(rig.tcp(reader) + "?emit=rounds&timeout=500ms");

        inbox.atLeast(2);
        TagRound damaged = inbox.events(TagRound.class).get(0);
        assertThat(damaged.tags()).hasSizeGreaterThanOrEqualTo(49);
        assertThat(damaged.incomplete()).isTrue();
        assertThat(inbox.events(TagRound.class).get(1).tags()).hasSize(50);
    }

    @Test
    void theReadersInventoryTimeComesOnTopOfTheTimeout() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        String general = reader.section(0);
        reader.section(0, general.substring(0, 6) + "14" + general.substring(8)).realTime(true);

        Inbox inbox = rig.consume(rig.tcp(reader) + "?timeout=1s&emit=rounds&exceptionHandler=#reported");

        assertThat(inbox.first(TagRound.class, any -> true).tags()).hasSize(1);
        assertThat(rig.reported()).isEmpty();
    }

    @Test
    void aWrongTagCrcIsWarnedOfOnceAndDroppedOnlyWhenAsked() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN).wrongCrc(), Gen2Tag.of(OTHER));

        Inbox lenient = rig.consume(rig.tcp(reader) + "?delay=1");
        lenient.atLeast(6);
        assertThat(rig.logs().problems()).singleElement().asString().contains("wrong tag CRC", "checkTagCrc=true");
        Inbox strict = rig.consume(rig.tcp(reader) + "?delay=1&checkTagCrc=true");
        strict.atLeast(3);

        assertThat(lenient.ids()).contains(SGTIN, OTHER);
        assertThat(strict.ids()).containsOnly(OTHER);
    }

    @Test
    void aTagThatIsAlwaysDroppedForItsCrcLeavesLaterRoundsWhole() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN).wrongCrc(), Gen2Tag.of(OTHER));

        Inbox inbox = rig.consume(rig.tcp(reader) + "?emit=rounds&delay=1&checkTagCrc=true");

        inbox.atLeast(3);
        assertThat(inbox.events(TagRound.class)).map(TagRound::incomplete).startsWith(true, false, false);
    }

    @Test
    void bareFramingReadsOverASerialLine() {
        SohReader reader = new SohReader().bareFraming(true).add(Gen2Tag.of(SGTIN));

        assertThat(rig.consume(rig.serial(reader) + "?framing=bare")
                        .first(SGTIN)
                        .pc())
                .isEqualTo("3000");
    }

    @Test
    void anOlderMmReaderIsNamedOnce() {
        MmReader reader = new MmReader().variants(MmReader.Variant.OLDER_GENERATION);

        rig.consume(rig.tcp(reader) + "?timeout=300ms&delay=1");

        until(() -> reader.requests(0x81).size() >= 3);
        assertThat(rig.logs().containing("older generation")).hasSize(1);
    }

    @Test
    void twoRoutesShareOneConnectionAndTheLastClosesIt() throws Exception {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        String uri = rig.tcp(reader);
        Inbox first = rig.consume(uri + "?readerName=first");
        Inbox second = rig.consume(uri + "?readerName=second");
        assertThat(first.first(SGTIN).reader()).isEqualTo("first");

        rig.context().getRouteController().stopRoute(first.routeId());
        reader.add(Gen2Tag.of(OTHER));

        assertThat(second.first(OTHER).reader()).isEqualTo("second");
        assertThat(reader.totalLinks()).isEqualTo(1);
        rig.context().getRouteController().stopRoute(second.routeId());
        until(() -> reader.openLinks() == 0);
    }

    @Test
    void framesAreTracedInHex() {
        rig.logs().trace("io.github.camelrfid.frames");

        rig.consume("rfid:mm:sim").first(SGTIN);

        assertThat(rig.logs().containing("> 7C FF FF 20 00 00 66")).isNotEmpty();
        assertThat(rig.logs().containing("< CC FF FF 20 02")).isNotEmpty();
    }
}
