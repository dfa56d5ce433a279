package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the filter options {@code ids}, {@code antennas}, {@code minRssi} and {@code repeatAfter}. */
class TagFilterOptionsTest {
    private static final Map<String, String> NAMES = Map.of(
            SGTIN,
            "item",
            "3174257BF4499602D2000000",
            "pallet",
            OTHER_EPC,
            "factory",
            "F73795211411234538566CB0AFC4",
            "plus");

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            antennas=2                                     | pallet factory
            antennas=1, 3                                  | item plus
            minRssi=-60                                    | item pallet
            minRssi=-59                                    | item
            antennas=2&minRssi=-60                         | pallet
            ids=3034257BF7194E4000001A85                   | item
            ids=0x30 34 25 7b f7 19 4e 40 00 00 1a 85      | item
            ids=e2*,31??25*                                | pallet factory
            ids=*1A85                                      | item
            ids=urn:epc:id:sgtin:0614141.*                 | item
            ids=URN:EPC:ID:SGTIN:0614141.812345.6789       | item
            ids=urn:epc:id:*:0614141.*                     | item pallet
            ids=urn:epc:tag:sscc-96:3.*                    | pallet
            ids=urn:epc:idpat:sgtin:0614141.*.*            | item
            ids=urn:epc:id:sgtin:0614141.812345.678        |
            ids=*.6789                                     | item
            ids=urn:epc:raw:*                              | factory
            ids=https://id.gs1.org/01/79521141123453/*     | plus
            ids=https://id.gs1.org/01/80614141123458/*     | item
            ids=*                                          | item pallet factory plus
            """)
    void aReadMustPassEveryFilter(String options, String passing) {
        SohReader reader = new SohReader()
                .add(
                        Gen2Tag.of(SGTIN).antenna(1).rssiDbm(-50),
                        Gen2Tag.of("3174257BF4499602D2000000").antenna(2).rssiDbm(-60),
                        Gen2Tag.of(OTHER_EPC).antenna(2).rssiDbm(-70),
                        Gen2Tag.of("F73795211411234538566CB0AFC4").antenna(1).rssiDbm(-80));

        TagRound round = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&" + options)
                .awaitFirst(TagRound.class, any -> true);

        assertThat(round.tags())
                .map(read -> NAMES.get(read.tagId().toString()))
                .containsExactlyInAnyOrder(passing == null ? new String[0] : passing.split(" "));
    }

    @Test
    void anIsoNumberedTagMatchesNoGs1Pattern() {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN).pcFlags(0x1A1));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?emit=rounds&ids=urn:epc:id:*");

        assertThat(collector.awaitFirst(TagRound.class, any -> true).tags()).isEmpty();
    }

    @Test
    void pushedAndStoredReadsAreFilteredToo() {
        MmReader pushing = new MmReader();
        SohReader storing = new SohReader().readContinuously(true);
        storing.store(Gen2Tag.of(OTHER_EPC), Gen2Tag.of(SGTIN), Gen2Tag.of(OTHER_EPC));
        EventCollector pushed = fixture.consume(fixture.serveTcp(pushing) + "?source=push&ids=30*");
        EventCollector stored = fixture.consume(fixture.serveTcp(storing) + "?source=database&ids=30*");
        awaitUntil(() -> pushing.openLinks() == 1);

        pushing.push(Gen2Tag.of(OTHER_EPC), Gen2Tag.of(SGTIN));

        pushed.awaitFirst(SGTIN);
        awaitUntil(() -> storing.database().isEmpty());
        assertThat(pushed.tagIds()).containsExactly(SGTIN);
        assertThat(stored.tagIds()).containsExactly(SGTIN);
    }

    @Test
    void hfTagsAreFilteredByUid() {
        EventCollector collector = fixture.consume("rfid:rrhf:sim?emit=rounds&ids=e0:04:01:50:12*");

        assertThat(collector.awaitFirst(TagRound.class, any -> true).tags())
                .map(read -> read.tagId().toString())
                .containsExactly(ISO15693_UID);
    }

    @Test
    void repeatAfterReportsATagOnceAcrossAntennasAndANewTagImmediately() {
        MmReader reader = new MmReader()
                .add(Gen2Tag.of(SGTIN).antenna(1), Gen2Tag.of(SGTIN).antenna(2));
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?repeatAfter=1h&delay=1");
        awaitUntil(() -> reader.requests(0x20).size() > 5);

        reader.add(Gen2Tag.of(OTHER_EPC));

        collector.awaitFirst(OTHER_EPC);
        assertThat(collector.tagIds()).containsExactly(SGTIN, OTHER_EPC);
    }

    @Test
    void aStationaryTagIsReportedAgainAfterEachRepeatAfterInterval() {
        EventCollector collector = fixture.consume("rfid:mm:sim?repeatAfter=300ms&delay=1&ids=" + SGTIN);
        Instant before = collector.awaitFirst(SGTIN).time();

        assertThat(collector.awaitAtLeast(4).get(3).time()).isAfter(before.plusMillis(600));
    }

    @Test
    void aReadThatAnotherFilterDropsDoesNotStartTheRepeatAfterInterval() {
        Gen2Tag tag = Gen2Tag.of(SGTIN).rssiDbm(-80);
        MmReader reader = new MmReader().add(tag);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?repeatAfter=1h&minRssi=-60&delay=1");
        awaitUntil(() -> reader.requests(0x20).size() > 2);

        tag.rssiDbm(-50);

        assertThat(collector.awaitFirst(SGTIN).rssiDbm()).isEqualTo(-50);
    }

    @Test
    void readsWithoutRssiPassMinRssiWithOneWarning() {
        MmReader reader = new MmReader()
                .variants(MmReader.Variant.NO_RSSI)
                .add(Gen2Tag.of(SGTIN).rssiDbm(-90));

        fixture.consume(fixture.serveTcp(reader) + "?minRssi=-60&delay=1").awaitAtLeast(3);

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("no RSSI", "minRssi");
    }

    @Test
    void filteringOutAntennaZeroOfASinglePortReaderLogsAWarning() {
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN).antenna(0));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?antennas=1&delay=1");

        awaitUntil(() -> reader.requests(0x20).size() > 3);
        assertThat(collector.events()).isEmpty();
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("antenna 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rrhf:sim?antennas=1                  | antennas filters on a value that readers of the protocol rrhf do not report
            rrhf:sim?minRssi=-60                 | minRssi filters on a value that readers of the protocol rrhf do not report
            rrhf:sim?ids=urn:epc:id:sgtin:*      | readers of the protocol rrhf read no EPCs
            mm:sim?minRssi=60                    | minRssi is in dBm
            mm:sim?antennas=1-4                  | '1-4' is not an antenna number
            mm:sim?ids=303                       | '303' can match no tag
            mm:sim?ids=sgtin:0614141.*           | can match no tag
            mm:sim?ids=urn:epc:sgtin:0614141.*   | can match no tag
            mm:sim?repeatAfter=-1                | repeatAfter must be from 0
            """)
    void aFilterThatCanNeverMatchIsRejected(String uri, String message) {
        assertThatThrownBy(() -> fixture.consume("rfid:" + uri)).hasStackTraceContaining(message);
    }
}
