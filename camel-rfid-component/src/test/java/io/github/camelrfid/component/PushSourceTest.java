package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.await;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code source=push}, in which a reader sends reads without being polled. */
class PushSourceTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void anActiveMmReaderIsReadWithoutInventoryCommands(String link) {
        MmReader reader = new MmReader()
                .add(Gen2Tag.of(SGTIN).rssiDbm(-61))
                .holdOffSeconds(0)
                .readContinuously(true);

        EventCollector collector = fixture.consume(
                (link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader)) + "?source=push");

        assertThat(collector.awaitFirst(SGTIN).rssiDbm()).isEqualTo(-61);
        assertThat(reader.requests(0x20)).isEmpty();
        assertThat(reader.changes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"mm," + SGTIN, "rrhf," + ISO15693_UID, "rrhf," + CARD_UID, "llrp," + SGTIN})
    void aSimulatedReaderPushesItsTags(String protocol, String tagId) {
        assertThat(fixture.consume("rfid:" + protocol + ":sim?source=push")
                        .awaitFirst(tagId)
                        .reader())
                .isEqualTo(protocol + "-sim");
    }

    @ParameterizedTest
    @CsvSource({"mm,workMode", "rrhf,autoInventory"})
    void aReaderInTheWrongModeGetsAnErrorThatNamesTheFixAndIsNotChanged(String protocol, String fix) {
        SimulatedReader reader = Simulator.reader(protocol, "idle");

        fixture.consume(fixture.serveTcp(reader) + "?source=push&exceptionHandler=#reported");

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll(fix, "setConfig");
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains(fix);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anMmReaderThatPushesToWiegandIsReportedAndKeepsReading() {
        MmReader reader = new MmReader().readContinuously(true);
        reader.setting(0x81, "02" + reader.setting(0x81).substring(2));

        fixture.consume(fixture.serveTcp(reader) + "?source=push&exceptionHandler=#reported");

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0)).hasMessageContainingAll("Wiegand", "{\"pushPort\":\"rs485\"}");
        assertThat(reader.requests(0x34))
                .isNotEmpty()
                .allMatch(request -> request.data().equals("01"));
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aProbeOfAQuietReaderLeavesItReading() {
        MmReader reader = new MmReader().readContinuously(true);

        fixture.consume(fixture.serveTcp(reader) + "?source=push&heartbeat=200ms");

        awaitUntil(() -> reader.requests(0x34).size() >= 3);
        assertThat(reader.requests(0x34)).allMatch(request -> request.data().equals("01"));
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void pushedReadsAreAlsoDeliveredWhilePolling() {
        MmReader reader = new MmReader();
        EventCollector reads = fixture.consume(fixture.serveTcp(reader) + "?delay=1");
        EventCollector rounds = fixture.consume(fixture.serveTcp(reader) + "?delay=1&emit=rounds");
        awaitUntil(() -> reader.openLinks() == 2);

        IntStream.range(0, 200).forEach(n -> reader.push(Gen2Tag.of(epc(n))));

        List<String> all =
                IntStream.range(0, 200).mapToObj(CamelRfidExtension::epc).toList();
        await().untilAsserted(() -> {
            assertThat(reads.tagIds()).isEqualTo(all);
            assertThat(rounds.events(TagRound.class).stream().flatMap(round -> round.tags().stream()))
                    .extracting(tag -> tag.tagId().toString())
                    .isEqualTo(all);
        });
    }

    @Test
    void pushesFromAnOlderGenerationReaderAreReportedAsSuch() {
        MmReader reader = new MmReader().variants(MmReader.Variant.OLDER_GENERATION);
        EventCollector collector =
                fixture.consume(fixture.serveTcp(reader) + "?source=push&exceptionHandler=#reported");
        awaitUntil(() -> reader.openLinks() == 1);

        reader.send(Hex.parse("CC FF FF 10 32 0D 01 E2 80 11 60 60 00 02 09 97 58 7A 7C C3"));

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0)).hasMessageContaining("older generation");
        assertThat(collector.events()).isEmpty();
    }

    @Test
    void aValidFrameAfterAFalseHeaderIsDeliveredOnceTheLineIsIdle() {
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?source=push&heartbeat=0");
        awaitUntil(() -> !reader.requests(0x34).isEmpty());

        reader.send(Hex.parse("CC FF FF 20 05 FF"));
        reader.push(Gen2Tag.of(SGTIN));

        collector.awaitFirst(SGTIN);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("not a valid frame");
    }
}
