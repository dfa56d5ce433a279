package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code source=inventory}, which polls a reader for the tags in its field. */
class InventorySourceTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    static SimulatedReader uhf(String protocol) {
        return switch (protocol) {
            case "soh" -> new SohReader();
            case "llrp" -> new LlrpReader();
            default -> new MmReader();
        };
    }

    @ParameterizedTest
    @CsvSource({"soh,tcp", "soh,serial", "mm,tcp", "mm,serial"})
    void aUhfReadHasEveryValueThatTheReaderReported(String protocol, String link) {
        SimulatedReader reader =
                uhf(protocol).add(Gen2Tag.of(SGTIN).pcFlags(0x400).antenna(2).rssiDbm(-37), Gen2Tag.of(OTHER_EPC));

        EventCollector collector = fixture.consume(
                (link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader)) + "?readerName=dock");

        TagEvent read = collector.awaitFirst(SGTIN);
        assertThat(read.read()).isEqualTo(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3400, 2, -37, null));
        assertThat(read.reader()).isEqualTo("dock");
        assertThat(collector.awaitFirst(OTHER_EPC).epc()).isNull();
        assertThat(reader.changes()).isEmpty();
        assertThat(reader.malformedBytes()).isZero();
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void epcsOfEveryLengthAreReadCompletely(String protocol) {
        List<String> epcs = IntStream.rangeClosed(0, 31)
                .mapToObj(words -> "CC7C".repeat(words))
                .toList();
        SimulatedReader reader = uhf(protocol);
        epcs.forEach(epc -> reader.add(Gen2Tag.of(epc)));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?repeatCount=1");

        collector.awaitAtLeast(epcs.size());
        assertThat(collector.tagIds()).containsExactlyInAnyOrderElementsOf(epcs);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void thousandsOfTagsArriveInOneRound(String protocol) {
        SimulatedReader reader = uhf(protocol);
        IntStream.range(0, 3000).forEach(n -> reader.add(Gen2Tag.of(epc(n))));

        TagRound round = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&repeatCount=1")
                .awaitFirst(TagRound.class, any -> true);

        assertThat(round.tags().stream().map(TagEvent::tagId).distinct().count())
                .isEqualTo(3000);
        assertThat(round.incomplete()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void iso15693TagsAndAnIntermittentCardArriveInOneRoundWithEitherUidByteOrder(boolean e0First) {
        RrhfReader reader = new RrhfReader()
                .add(
                        Iso15693Tag.icode(ISO15693_UID),
                        Iso15693Tag.icode("E0040150123456E0"),
                        MifareClassic.of1k(CARD_UID));
        RrhfReader.Variant intermittent = RrhfReader.Variant.MISSES_EVERY_SECOND_CARD_INVENTORY;
        reader.variants(
                e0First
                        ? new RrhfReader.Variant[] {intermittent, RrhfReader.Variant.UID_E0_FIRST}
                        : new RrhfReader.Variant[] {intermittent});

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&delay=1");

        collector.awaitAtLeast(4);
        assertThat(collector.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags())
                        .extracting(tag -> tag.tagType() + " " + tag.tagId())
                        .containsExactlyInAnyOrder(
                                "iso15693 " + ISO15693_UID, "iso15693 E0040150123456E0", "iso14443a " + CARD_UID));
    }

    @Test
    void iso15693TagsThatExceedOneReplyAreFetchedInPages() {
        RrhfReader reader = new RrhfReader();
        IntStream.range(0, 70).forEach(n -> reader.add(Iso15693Tag.icode("E00401500000%04X".formatted(n))));

        TagRound round =
                fixture.consume(fixture.serveTcp(reader) + "?emit=rounds").awaitFirst(TagRound.class, any -> true);

        assertThat(round.tags().stream().map(TagEvent::tagId).distinct()).hasSize(70);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf", "llrp"})
    void anEmptyRoundIsNotAnError(String protocol) {
        Simulator.reader(protocol, "empty").clear();

        EventCollector collector = fixture.consume("rfid:" + protocol + ":sim:empty?emit=rounds&delay=0");

        collector.awaitAtLeast(3);
        assertThat(collector.events(TagRound.class))
                .allMatch(round -> round.tags().isEmpty() && round.reader().equals("empty"));
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void splitAndNoisyRepliesLoseNoRead(String protocol) {
        SimulatedReader reader = Simulator.reader(protocol, "noisy");
        // An inventory lists only one ISO 14443A card, even if several are in the field.
        reader.tags().stream().filter(Ultralight.class::isInstance).toList().forEach(reader::remove);
        reader.inject(Fault.split().randomly(0.5, 1), Fault.noise().randomly(0.5, 2));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&delay=0");

        collector.awaitAtLeast(10);
        assertThat(collector.events(TagRound.class))
                .allSatisfy(round -> assertThat(round.tags()).hasSameSizeAs(reader.tags()));
        assertThat(reader.faultCount()).isPositive();
    }

    @Test
    void aDamagedTagFrameLosesOnlyThatReadAndMarksTheRoundIncomplete() {
        MmReader reader = new MmReader();
        IntStream.range(0, 50).forEach(n -> reader.add(Gen2Tag.of(epc(n))));
        reader.inject(Fault.corrupt().on(0x20));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&timeout=500ms");

        collector.awaitAtLeast(2);
        TagRound damaged = collector.events(TagRound.class).get(0);
        assertThat(damaged.tags()).hasSizeGreaterThanOrEqualTo(49);
        assertThat(damaged.incomplete()).isTrue();
        assertThat(collector.events(TagRound.class).get(1).tags()).hasSize(50);
    }

    @Test
    void theReadersInventoryTimeIsAddedToTheTimeout() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN));
        String general = reader.section(0);
        reader.section(0, general.substring(0, 6) + "14" + general.substring(8)).realTime(true);

        EventCollector collector =
                fixture.consume(fixture.serveTcp(reader) + "?timeout=1s&emit=rounds&exceptionHandler=#reported");

        assertThat(collector.awaitFirst(TagRound.class, any -> true).tags()).hasSize(1);
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @Test
    void aWrongTagCrcLogsOneWarningAndIsDroppedOnlyWithCheckTagCrc() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN).wrongCrc(), Gen2Tag.of(OTHER_EPC));

        EventCollector lenient = fixture.consume(fixture.serveTcp(reader) + "?delay=1");
        lenient.awaitAtLeast(6);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("wrong tag CRC", "checkTagCrc=true");
        EventCollector strict = fixture.consume(fixture.serveTcp(reader) + "?delay=1&checkTagCrc=true");
        strict.awaitAtLeast(3);

        assertThat(lenient.tagIds()).contains(SGTIN, OTHER_EPC);
        assertThat(strict.tagIds()).containsOnly(OTHER_EPC);
    }

    @Test
    void aTagThatAlwaysFailsItsCrcDoesNotMarkLaterRoundsIncomplete() {
        SohReader reader = new SohReader().add(Gen2Tag.of(SGTIN).wrongCrc(), Gen2Tag.of(OTHER_EPC));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&delay=1&checkTagCrc=true");

        collector.awaitAtLeast(3);
        assertThat(collector.events(TagRound.class)).map(TagRound::incomplete).startsWith(true, false, false);
    }

    @Test
    void bareFramingReadsOverASerialLine() {
        SohReader reader = new SohReader().bareFraming(true).add(Gen2Tag.of(SGTIN));

        assertThat(fixture.consume(fixture.serveSerial(reader) + "?framing=bare")
                        .awaitFirst(SGTIN)
                        .pc())
                .isEqualTo("3000");
    }

    @Test
    void anOlderGenerationMmReaderIsReportedOnce() {
        MmReader reader = new MmReader().variants(MmReader.Variant.OLDER_GENERATION);

        fixture.consume(fixture.serveTcp(reader) + "?timeout=300ms&delay=1");

        awaitUntil(() -> reader.requests(0x81).size() >= 3);
        assertThat(fixture.logs().containing("older generation")).hasSize(1);
    }

    @Test
    void twoRoutesShareOneConnectionAndTheLastClosesIt() throws Exception {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        String uri = fixture.serveTcp(reader);
        EventCollector first = fixture.consume(uri + "?readerName=first");
        EventCollector second = fixture.consume(uri + "?readerName=second");
        assertThat(first.awaitFirst(SGTIN).reader()).isEqualTo("first");

        fixture.context().getRouteController().stopRoute(first.routeId());
        reader.add(Gen2Tag.of(OTHER_EPC));

        assertThat(second.awaitFirst(OTHER_EPC).reader()).isEqualTo("second");
        assertThat(reader.totalLinks()).isEqualTo(1);
        fixture.context().getRouteController().stopRoute(second.routeId());
        awaitUntil(() -> reader.openLinks() == 0);
    }

    @Test
    void framesAreTracedInHex() {
        fixture.logs().enableTrace("io.github.camelrfid.frames");

        fixture.consume("rfid:mm:sim").awaitFirst(SGTIN);

        assertThat(fixture.logs().containing("> 7C FF FF 20 00 00 66")).isNotEmpty();
        assertThat(fixture.logs().containing("< CC FF FF 20 02")).isNotEmpty();
    }
}
