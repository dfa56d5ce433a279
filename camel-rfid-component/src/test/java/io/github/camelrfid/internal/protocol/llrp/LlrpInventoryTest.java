package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests what an LLRP reader is asked to read, and the events that result. */
@Tag("slow")
class LlrpInventoryTest extends LlrpEndpointTestBase {
    @ParameterizedTest
    @EnumSource(Variant.class)
    void everyKindOfReaderIsReadWithoutOptions(Variant variant) throws Exception {
        reader.variants(variant);

        EventCollector polled = fixture.consume(uri("emit=rounds&inventoryTime=30ms&delay=10"));
        TagRound round = polled.awaitFirst(TagRound.class, any -> !any.tags().isEmpty());
        fixture.context().getRouteController().stopRoute(polled.routeId());
        EventCollector pushed = push("");
        pushed.awaitAtLeast(1);

        assertThat(List.of(round.tags().get(0), pushed.awaitFirst(SGTIN))).allSatisfy(read -> {
            assertThat(read.read()).extracting("antenna", "rssiDbm", "pc").containsExactly(2, -48, 0x3000);
            assertThat(read.seenCount()).isPositive();
            assertThat(read.frequencyKhz()).isBetween(865_000, 928_000);
            assertThat(read.readerTime() == null).isEqualTo(variant == Variant.UPTIME_CLOCK);
            assertThat(read.time()).isAfter(Instant.now().minusSeconds(600));
            assertThat(read.tid()).isNull();
            assertThat(read.phaseRadians() != null).isEqualTo(variant == Variant.IMPINJ || variant == Variant.ZEBRA);
            assertThat(read.dopplerHz()).isEqualTo(variant == Variant.IMPINJ ? Double.valueOf(-2.5) : null);
        });
        assertThat(lastRoSpec()).contains("<N>1</N>").doesNotContain("AntennaConfiguration", "TagObservationTrigger");
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"IMPINJ", "ZEBRA", "HOP_TABLE_ZERO", "FIXED_FREQUENCIES"})
    void radioSettingsAreLookedUpInTheReadersOwnTables(Variant variant) throws Exception {
        reader.variants(variant);

        push("powerDbm=20,2:25.02&gen2Session=1&rfMode=2&expectedTags=200").awaitFirst(SGTIN);

        assertThat(List.of(reader.powerDbm(1), reader.powerDbm(2), reader.powerDbm(4)))
                .containsExactly(20.0, 25.0, 20.0);
        assertThat(reader.session(2)).isEqualTo(1);
        assertThat(lastRoSpec()).contains("<ModeIndex>2</ModeIndex>", "<TagPopulation>200</TagPopulation>");
    }

    @Test
    void theExpectedTagCountLeavesTheReadersSessionAsItIs() throws Exception {
        reader.variants(Variant.IMPINJ);

        push("expectedTags=5&searchMode=dualTarget&rfMode=1002").awaitFirst(SGTIN);

        assertThat(lastRoSpec())
                .contains(
                        "<Session>1</Session>",
                        "<ModeIndex>1002</ModeIndex>",
                        "<ParameterSubtype>23</ParameterSubtype>")
                .doesNotContain("RFTransmitter");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "powerDbm=40|but powerDbm is 40",
                "powerDbm=31.5|may allow less power than it lists",
                "powerDbm=5:20|its antennas are 1 to 4, but powerDbm names antenna 5",
                "rfMode=9|its RF modes are [0, 1, 2], but rfMode is 9",
                "antennas=7|the option antennas names none of them",
                "startInput=5|it has 4 inputs"
            })
    void aSettingThatTheReaderLacksIsAFaultAndLeavesTheRadioOff(String option, String message) {
        reader.variants(Variant.REFUSES_HIGHEST_POWER);

        EventCollector route = push(option);

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(message);
        assertThat(health(route).getState()).isEqualTo(HealthCheck.State.DOWN);
        assertThat(reader.roSpecIds()).isEmpty();
    }

    @Test
    void anotherMakeReadsWithoutTheSearchModeAndSaysSo() {
        EventCollector route = push("searchMode=dualTarget");

        route.awaitFirst(SGTIN);

        assertThat(health(route).getDetails().get("rfid.warning")).asString().contains("searchMode has no effect");
    }

    @Test
    void extensionsAndFiltersAreLeftOutIfTheReaderRefusesThem() throws Exception {
        reader.variants(Variant.IMPINJ).add(Gen2Tag.of(epc(1)));
        reader.inject(Fault.refuse(111).on(MessageType.ADD_ROSPEC).times(5));

        EventCollector route = push("readTid=true&ids=3034*");

        assertThat(route.awaitFirst(SGTIN).tid()).isEqualTo(TID);
        assertThat(lastRoSpec()).doesNotContain("Custom", "C1G2Filter");
        assertThat(route.tagIds()).containsOnly(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({
        "'antennas=2,9', true",
        "ids=303*, true",
        "'ids=" + SGTIN + ",AB??CD*', true",
        "'ids=3034*,AA*,BB*', false",
        "ids=*1A85, false",
        "ids=urn:epc:id:sgtin:*, false"
    })
    void simpleFiltersAreAppliedInTheReader(String filter, boolean inReader) {
        reader.variants(Variant.IMPINJ).add(Gen2Tag.of(OTHER_EPC).antenna(1));

        EventCollector route = push(filter);

        route.awaitAtLeast(3);
        assertThat(route.tagIds()).containsOnly(SGTIN);
        assertThat(fixture.healthDetail(route, "filtered") == 0).isEqualTo(inReader);
    }

    @Test
    void oneConsumersFilterNeverHidesATagFromAnother() {
        reader.variants(Variant.IMPINJ)
                .add(
                        Gen2Tag.of(OTHER_EPC).antenna(1),
                        Gen2Tag.of(epc(1)).antenna(3),
                        Gen2Tag.of(epc(2)).antenna(4));
        EventCollector first = push("antennas=2&ids=3034*");
        first.awaitFirst(SGTIN);

        EventCollector second = push("ids=E2*&inventoryTime=30ms");
        EventCollector polled = fixture.consume(uri("antennas=3&delay=100"));
        second.awaitFirst(OTHER_EPC);
        polled.awaitFirst(epc(1));
        TagEvent enriched =
                fixture.context().createConsumerTemplate().receiveBody(uri("antennas=4"), 60_000, TagEvent.class);
        first.clear();
        first.awaitFirst(SGTIN);

        assertThat(enriched.tagId()).hasToString(epc(2));
        assertThat(first.tagIds()).containsOnly(SGTIN);
        assertThat(second.tagIds()).containsOnly(OTHER_EPC);
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @Test
    void aPollingConsumerDoesNotReceiveTheContinuousInventory() {
        EventCollector pushed = push("");
        pushed.awaitFirst(SGTIN);
        EventCollector polled = fixture.consume(uri("inventoryTime=30ms&delay=600000"));
        polled.awaitFirst(SGTIN);

        pushed.clear();
        pushed.awaitAtLeast(5);

        assertThat(polled.events()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"IMPINJ, push, 0", "IMPINJ, inventory, 0", "POSES_AS_IMPINJ, push, 1", "ONE_ACCESS_SPEC, inventory, 1"})
    void everyReadHasItsTid(Variant variant, String source, int accessSpecs) {
        reader.variants(variant);

        EventCollector route = fixture.consume(uri("readTid=true&inventoryTime=30ms&delay=10&source=" + source));

        route.awaitAtLeast(3);
        assertThat(route.events(TagEvent.class)).extracting(TagEvent::tid).containsOnly(TID);
        assertThat(reader.accessSpecIds()).hasSize(accessSpecs);
    }

    @Test
    void anInputStartsAndStopsTheInventory() {
        reader.variants(Variant.IMPINJ);
        EventCollector route = push("startInput=1&inputEvents=true");
        EventCollector withoutInputs = push("startInput=1:high");
        awaitUntil(() -> !reader.requests(MessageType.ENABLE_ROSPEC).isEmpty());
        assertThat(reader.isReading()).isFalse();

        reader.input(1, true);
        withoutInputs.awaitFirst(SGTIN);
        reader.input(1, false).input(3, true);

        route.awaitFirst(InputEvent.class, event -> event.pin() == 3);
        assertThat(reader.isReading()).isFalse();
        assertThat(route.events(InputEvent.class))
                .extracting(event -> event.pin() + "=" + event.on())
                .containsExactly("1=true", "1=false", "3=true");
        assertThat(route.events().get(0)).isInstanceOf(InputEvent.class);
        assertThat(withoutInputs.events(InputEvent.class)).isEmpty();
    }

    @Test
    void anInputThatIsAlreadyAtItsLevelStartsTheInventory() {
        EventCollector route = push("startInput=1:low&stopInput=2");
        route.awaitFirst(SGTIN);

        reader.input(1, true);
        route.clear();
        route.awaitAtLeast(3);
        reader.input(2, true);

        awaitUntil(() -> !reader.isReading());
    }

    @Test
    void anOperationBehindAClosedLightBarrierSendsNoReadsToTheConsumer() {
        EventCollector route = push("startInput=1&inputEvents=true&inventoryTime=30ms");

        Map<String, Object> result =
                OperationClient.allowingAll(fixture, uri("heartbeat=30s")).call("inventory");
        reader.input(1, true);

        assertThat(result.get("tags")).asString().contains(SGTIN);
        route.awaitFirst(SGTIN);
        assertThat(route.events().get(0)).isInstanceOf(InputEvent.class);
    }

    @Test
    void anOperationFindsATagThatTheConsumersSessionHasSilenced() {
        push("gen2Session=2&inventoryTime=30ms&ids=3034*").awaitFirst(SGTIN);
        reader.add(Gen2Tag.of(OTHER_EPC));

        Map<String, Object> result =
                OperationClient.allowingAll(fixture, uri("heartbeat=30s")).call("inventory");

        assertThat(result.get("tags")).asString().contains(SGTIN, OTHER_EPC);
        assertThat(reader.isReading()).isTrue();
        assertThat(reader.session(2)).isEqualTo(2);
    }

    @Test
    void theLastTagDepartsFromAFieldThatSendsNoReports() {
        EventCollector route = push("emit=presence&departAfter=400ms");
        route.awaitFirst(SGTIN);

        reader.remove(tag);

        route.awaitFirst(TagEvent.class, event -> event.type() == EventType.DEPARTED);
    }

    @Test
    void antennaAndExceptionEventsShowInHealthAndInTheLog() {
        reader.antennaConnected(1, false).antennaConnected(3, false);
        EventCollector route = push("antennas=1,2");
        route.awaitFirst(SGTIN);
        awaitUntil(
                () -> "Antenna 1 is unplugged".equals(health(route).getDetails().get("rfid.warning")));

        reader.antennaConnected(1, true).antennaConnected(2, false).raiseException("too hot");

        awaitUntil(() -> "Antenna 2 is unplugged. The reader reported an exception: too hot"
                .equals(health(route).getDetails().get("rfid.warning")));
        assertThat(health(route).getState()).isEqualTo(HealthCheck.State.UP);
        assertThat(String.join("\n", fixture.logs().warningsAndErrors())).contains("Antenna 2 of reader", "too hot");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rfid:mm:sim?powerDbm=20|powerDbm does not apply to the protocol mm",
                "rfid:soh:sim?holdReports=true|holdReports does not apply to the protocol soh",
                "rfid:rrhf:sim?readTid=true|readTid does not apply to the protocol rrhf",
                "rfid:mm:sim?inputEvents=true|inputEvents does not apply to the protocol mm",
                "rfid:llrp:serial:COM1|has no transport serial",
                "rfid:llrp:sim?powerDbm=27,5|'powerDbm' must be a power in dBm",
                "rfid:llrp:sim?gen2Session=4|from 0 to 3",
                "rfid:llrp:sim?keepalive=0|'keepalive' must be a duration",
                "rfid:llrp:sim?searchMode=tagFocus&gen2Session=2|works only with gen2Session=1",
                "rfid:llrp:sim?startInput=1|needs source=push",
                "rfid:llrp:sim?source=push&stopInput=1|stopInput needs startInput",
                "rfid:llrp:sim?source=push&startInput=1&stopInput=1:high|must differ"
            })
    void aWrongOptionIsRefusedAtTheStart(String uri, String message) {
        assertThatThrownBy(() -> fixture.consume(uri)).hasStackTraceContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"powerDbm=25, 'a different powerDbm (20, not 25)'", "startInput=1, a different startInput"})
    void endpointsOfOneReaderMustNotContradictEachOther(String option, String message) {
        EventCollector first = push("powerDbm=20");

        assertThatThrownBy(() -> push(option)).hasStackTraceContaining(message);

        first.clear();
        first.awaitFirst(SGTIN);
        assertThat(reader.powerDbm(2)).isEqualTo(20);
    }
}
