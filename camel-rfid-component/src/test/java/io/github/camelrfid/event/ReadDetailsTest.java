package io.github.camelrfid.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.camelrfid.internal.format.CloudEventWriter;
import io.github.camelrfid.internal.format.EpcisWriter;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.EventSerializer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks that every output format correctly represents the optional fields of a read, such as the TID. It also checks
 * the events of the types {@code passed} and {@code input}.
 */
class ReadDetailsTest {
    private static final Instant TIME = Instant.parse("2026-01-05T08:00:00Z");
    private static final String TID = "E2801171200003EEADD309A0";
    private static final TagEvent READ = read(
            new TagRead.Details("0080", TID, Instant.parse("2000-01-01T00:00:07.123456Z"), 3, 865_700, 1.25, -0.0625));
    private static final InputEvent INPUT = InputEvent.of(3, true, "dock", TIME);

    private static TagEvent read(TagRead.Details details) {
        return TagEvent.of(new TagRead(TagType.GEN2, TagId.of("E200"), 0x0800, 1, -50, null, details), "dock", TIME);
    }

    static Stream<RfidEvent> events() {
        return Stream.of(
                READ,
                READ.passed("inside", "outside"),
                TagRound.of(List.of(READ, READ), false, "dock", TIME),
                read(new TagRead.Details(null, TID)),
                read(new TagRead.Details(null, null, Instant.ofEpochMilli(-1), 0, Integer.MAX_VALUE, 1e-9, 0.0)),
                read(new TagRead.Details(null, null, null, 65_535, null, Math.PI, null)),
                INPUT,
                InputEvent.of(300, false, "dock", TIME));
    }

    @ParameterizedTest
    @MethodSource("events")
    void anEventSurvivesJsonAMapAndTheSpool(RfidEvent event) {
        assertThat(List.of(
                        RfidEvent.fromJson(event.toJson()),
                        RfidEvent.fromMap(event.toMap()),
                        EventDeserializer.event(new EventSerializer().serialize(event))))
                .allSatisfy(copy -> assertThat(copy).hasSameClassAs(event).hasToString(event.toJson()));
    }

    @Test
    void theJsonHasEveryField() {
        assertThat(READ.passed("inside", "outside").toJson())
                .contains("\"type\":\"passed\"")
                .endsWith("\"tid\":\"" + TID + "\",\"readerTime\":\"2000-01-01T00:00:07.123Z\",\"seenCount\":3,"
                        + "\"frequencyKhz\":865700,\"phaseRadians\":1.25,\"dopplerHz\":-0.0625,"
                        + "\"zone\":\"inside\",\"fromZone\":\"outside\"}");
        assertThat(INPUT.toJson())
                .contains("\"type\":\"input\"")
                .endsWith("\"reader\":\"dock\",\"pin\":3,\"on\":true}");
        assertThat(TagEvent.fromJson(READ.toJson()).read()).isEqualTo(READ.read());
    }

    @Test
    void detailsWithoutAValueAreNotKept() {
        assertThat(read(new TagRead.Details(null, "")).read())
                .isEqualTo(new TagRead(TagType.GEN2, TagId.of("E200"), 0x0800, 1, -50, null));
    }

    @Test
    void aNumberThatJsonCannotHoldIsRejected() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TagRead.Details(null, null, null, null, null, Double.NaN, null))
                .withMessageContaining("phaseRadians");
    }

    @ParameterizedTest
    @CsvSource({
        "tid, xyz",
        "readerTime, today",
        "seenCount, 1.5",
        "frequencyKhz, high",
        "phaseRadians, NaN",
        "dopplerHz, 1e999",
        "pin, first",
        "on, yes"
    })
    void anInvalidFieldIsNamed(String field, String value) {
        Map<String, Object> fields = INPUT.toMap().containsKey(field) ? INPUT.toMap() : READ.toMap();
        fields.put(field, value);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> RfidEvent.fromMap(fields))
                .withMessageContaining("'" + field + "' cannot be");
    }

    @Test
    void theSpoolOrdersAPassageWithItsTagAndAnInputWithItsReader() {
        assertThat(orderingKey(READ.passed("inside", "outside"))).isEqualTo(orderingKey(READ));
        assertThat(orderingKey(INPUT))
                .isEqualTo(orderingKey(InputEvent.of(1, false, "dock", TIME)))
                .isNotEqualTo(orderingKey(InputEvent.of(3, true, "gate", TIME)))
                .isNotEqualTo(orderingKey(LinkEvent.up("dock", TIME)));
    }

    private static long orderingKey(RfidEvent event) {
        return EventDeserializer.orderingKey(new EventSerializer().serialize(event));
    }

    @Test
    void inEpcisAPassageIsAnArrivalAndAnInputIsNoObservation() {
        EpcisWriter plain = new EpcisWriter(null, null, null);

        assertThat(plain.write(READ.passed("inside", "outside"), TIME))
                .contains(
                        "\"bizStep\":\"arriving\",\"readPoint\":{\"id\":\"urn:camel-rfid:zone:inside\"}",
                        "\"rfid:fromZone\":\"outside\"",
                        "\"rfid:tid\":\"" + TID + "\",\"rfid:readerTime\":\"2000-01-01T00:00:07.123Z\"",
                        "\"rfid:seenCount\":3,\"rfid:frequencyKhz\":865700",
                        "\"rfid:phaseRadians\":1.25,\"rfid:dopplerHz\":-0.0625");
        assertThat(new EpcisWriter(null, "passed:shipping", null).write(READ.passed("truck", "dock"), TIME))
                .contains("\"bizStep\":\"shipping\"");
        assertThat(plain.write(INPUT, TIME)).contains("\"eventList\":[]");
    }

    @Test
    void aCloudEventHoldsTheWholeInputEvent() {
        assertThat(CloudEventWriter.write(INPUT))
                .contains("\"type\":\"io.github.camelrfid.input\"", INPUT.toJson())
                .doesNotContain("subject");
    }
}
