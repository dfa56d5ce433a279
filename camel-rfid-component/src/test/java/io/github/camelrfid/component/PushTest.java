package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.CARD;
import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.patiently;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void anActiveMmReaderIsReadWithoutACommand(String link) {
        MmReader reader = new MmReader()
                .add(Gen2Tag.of(SGTIN).rssiDbm(-61))
                .holdOffSeconds(0)
                .readContinuously(true);

        Inbox inbox = rig.consume((link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader)) + "?source=push");

        assertThat(inbox.first(SGTIN).rssiDbm()).isEqualTo(-61);
        assertThat(reader.requests(0x20)).isEmpty();
        assertThat(reader.changes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"mm," + SGTIN, "rrhf," + LABEL, "rrhf," + CARD})
    void aSimulatedReaderPushesItsTags(String protocol, String tagId) {
        assertThat(rig.consume("rfid:" + protocol + ":sim?source=push")
                        .first(tagId)
                        .reader())
                .isEqualTo(protocol + "-sim");
    }

    @ParameterizedTest
    @CsvSource({"mm,workMode", "rrhf,autoInventory"})
    void aReaderInTheWrongModeGetsAnErrorThatNamesTheFixAndIsNotChanged(String protocol, String fix) {
        SimulatedReader reader = Simulator.reader(protocol, "idle");

        rig.consume(rig.tcp(reader) + "?source=push&exceptionHandler=#reported");

        until(() -> !rig.reported().isEmpty());
        assertThat(rig.reported().get(0))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll(fix, "setConfig");
        assertThat(rig.logs().problems()).singleElement().asString().contains(fix);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anMmReaderThatPushesToItsWiegandOutputIsNamedAndKeptReading() {
        MmReader reader = new MmReader().readContinuously(true);
        reader.setting(0x81, "02" + reader.setting(0x81).substring(2));

        rig.consume(rig.tcp(reader) + "?source=push&exceptionHandler=#reported");

        until(() -> !rig.reported().isEmpty());
        assertThat(rig.reported().get(0)).hasMessageContainingAll("Wiegand", "{\"pushPort\":\"rs485\"}");
        assertThat(reader.requests(0x34))
                .isNotEmpty()
                .allMatch(request -> request.data().equals("01"));
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aProbeOfAQuietReaderLeavesItReading() {
        MmReader reader = new MmReader().readContinuously(true);

        rig.consume(rig.tcp(reader) + "?source=push&heartbeat=200ms");

        until(() -> reader.requests(0x34).size() >= 3);
        assertThat(reader.requests(0x34)).allMatch(request -> request.data().equals("01"));
        assertThat(rig.logs().problems()).isEmpty();
    }

    @Test
    void pushesAreTakenWhilePollingToo() {
        MmReader reader = new MmReader();
        Inbox reads = rig.consume(rig.tcp(reader) + "?delay=1");
        Inbox rounds = rig.consume(rig.tcp(reader) + "?delay=1&emit=rounds");
        until(() -> reader.openLinks() == 2);

        IntStream.range(0, 200).forEach(n -> reader.push(Gen2Tag.of(epc(n))));

        List<String> all = IntStream.range(0, 200).mapToObj(Rig::epc).toList();
        patiently().untilAsserted(() -> {
            assertThat(reads.ids()).isEqualTo(all);
            assertThat(rounds.events(TagRound.class).stream().flatMap(round -> round.tags().stream()))
                    .extracting(tag -> tag.tagId().toString())
                    .isEqualTo(all);
        });
    }

    @Test
    void pushesOfAnOlderReaderNameIt() {
        MmReader reader = new MmReader().variants(MmReader.Variant.OLDER_GENERATION);
        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=push&exceptionHandler=#reported");
        until(() -> reader.openLinks() == 1);

        reader.send(Hex.parse("CC FF FF 10 32 0D 01 E2 80 11 60 60 00 02 09 97 58 7A 7C C3"));

        until(() -> !rig.reported().isEmpty());
        assertThat(rig.reported().get(0)).hasMessageContaining("older generation");
        assertThat(inbox.events()).isEmpty();
    }

    @Test
    void aGoodFrameBehindAFalseStartComesAfterAShortSilence() {
        MmReader reader = new MmReader().readContinuously(true);
        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=push&heartbeat=0");
        until(() -> !reader.requests(0x34).isEmpty());

        reader.send(Hex.parse("CC FF FF 20 05 FF"));
        reader.push(Gen2Tag.of(SGTIN));

        inbox.first(SGTIN);
        assertThat(rig.logs().problems()).singleElement().asString().contains("no good frame");
    }
}
