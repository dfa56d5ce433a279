package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.camel.EventBatch;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConverter;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the data type transformers, whose names begin with {@code rfid:}. */
class DataTypeTest {
    private static final TagEvent READ = TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(SGTIN)), "Tür", Instant.EPOCH);

    private static final LinkEvent LINK = LinkEvent.up("dock", Instant.EPOCH);
    private static final List<RfidEvent> BATCH = new EventBatch(List.of(READ, LINK, READ.arrived("shelf")));

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private Exchange transformed(String dataType, Object body, Map<String, Object> headers) throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(), routes -> routes.from("direct:in").transformDataType(dataType));
        return fixture.closeAfterTest(fixture.context().createProducerTemplate())
                .send("direct:in", exchange -> {
                    exchange.getMessage().setBody(body);
                    exchange.getMessage().getHeaders().putAll(headers);
                });
    }

    @Test
    void aPresenceEventBecomesEpcisWithValuesFromTheHeaders() throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(),
                routes -> routes.from("rfid:soh:sim?emit=presence&zone=7&ids=" + SGTIN)
                        .setHeader(
                                RfidConstants.READ_POINT,
                                routes.simple("urn:epc:id:sgln:0614141.07346.${header.CamelRfidZone}"))
                        .setHeader(RfidConstants.BIZ_STEP, routes.constant("arrived:receiving,departed:shipping"))
                        .setHeader(RfidConstants.DISPOSITION, routes.constant("in_progress"))
                        .transformDataType("rfid:epcis")
                        .to("seda:out"));

        Message message = fixture.closeAfterTest(fixture.context().createConsumerTemplate())
                .receive("seda:out", 60_000)
                .getMessage();

        JsonNode event = new ObjectMapper().readTree((String) message.getBody()).at("/epcisBody/eventList/0");
        assertThat(Stream.of("/epcList/0", "/readPoint/id", "/bizStep", "/disposition"))
                .map(path -> event.at(path).asText())
                .containsExactly(
                        "urn:epc:id:sgtin:0614141.812345.6789",
                        "urn:epc:id:sgln:0614141.07346.7",
                        "receiving",
                        "in_progress");
        assertThat(message.getHeaders())
                .containsEntry(Exchange.CONTENT_TYPE, "application/ld+json")
                .containsEntry(RfidConstants.TAG_ID, SGTIN);
    }

    static Stream<Object> forms() {
        return Stream.of(READ, READ.toJson(), READ.toJson().getBytes(UTF_8), READ.toMap());
    }

    @ParameterizedTest
    @MethodSource("forms")
    void anEventInAnyOfItsFormsBecomesACloudEvent(Object body) throws Exception {
        Message message = transformed("rfid:cloudevents", body, Map.of("Content-Type", "text/plain"))
                .getMessage();

        assertThat(Json.readObject((String) message.getBody()))
                .containsEntry("id", READ.eventId())
                .containsEntry("data", READ.toMap());
        assertThat(new HashMap<>(message.getHeaders()))
                .containsOnly(entry("content-type", "application/cloudevents+json"));
    }

    @Test
    void aBatchBecomesOneEpcisDocument() throws Exception {
        JsonNode document = new ObjectMapper().readTree((String)
                transformed("rfid:epcis", BATCH, Map.of()).getMessage().getBody());

        assertThat(document.at("/epcisBody/eventList"))
                .map(event -> event.get("rfid:type").asText())
                .containsExactly("read", "arrived");
    }

    @Test
    void aBatchBecomesACloudEventsBatch() throws Exception {
        Message message = transformed("rfid:cloudevents", BATCH, Map.of()).getMessage();

        assertThat(new ObjectMapper().readTree((String) message.getBody()))
                .map(event -> event.get("id").asText())
                .isEqualTo(BATCH.stream().map(RfidEvent::eventId).toList());
        assertThat(message.getHeader(Exchange.CONTENT_TYPE)).isEqualTo("application/cloudevents-batch+json");
    }

    static Stream<Arguments> jsonForms() {
        List<String> json = BATCH.stream().map(RfidEvent::toJson).toList();
        return Stream.of(
                Arguments.of("rfid:json", READ, READ.toJson(), "application/json"),
                Arguments.of("rfid:json", List.of(READ), "[" + READ + "]", "application/json"),
                Arguments.of("rfid:json", BATCH, "[" + String.join(",", json) + "]", "application/json"),
                Arguments.of("rfid:jsonl", READ, READ + "\n", "application/x-ndjson"),
                Arguments.of("rfid:jsonl", BATCH, String.join("\n", json) + "\n", "application/x-ndjson"));
    }

    @ParameterizedTest
    @MethodSource("jsonForms")
    void eventsBecomeJsonInUtf8(String dataType, Object body, String json, String contentType) throws Exception {
        Message message = transformed(dataType, body, Map.of()).getMessage();

        assertThat((byte[]) message.getBody()).asString(UTF_8).isEqualTo(json);
        assertThat(message.getHeader(Exchange.CONTENT_TYPE)).isEqualTo(contentType);
    }

    @Test
    void aBatchIsConvertedToAJsonArrayWithoutAStep() throws Exception {
        TypeConverter converter = fixture.context().getTypeConverter();
        String json = converter.convertTo(String.class, BATCH);

        assertThat(new ObjectMapper().readTree(json)).hasSize(3);
        assertThat(converter.convertTo(byte[].class, BATCH)).asString(UTF_8).isEqualTo(json);
        assertThat(converter.convertTo(InputStream.class, BATCH))
                .asString(UTF_8)
                .isEqualTo(json);
    }

    @Test
    void aBatchIsNotConvertedToOneEvent() {
        assertThatThrownBy(() -> fixture.context().getTypeConverter().convertTo(TagEvent.class, BATCH))
                .hasStackTraceContaining("split(body())");
    }

    @Test
    void noKafkaRecordIsSentAfterAnEarlierRecordHasFailed() throws Exception {
        Exchange exchange = transformed("rfid:kafka", BATCH, Map.of());
        List<?> records = (List<?>) exchange.getMessage().getBody();
        Iterator<?> sending = records.iterator();
        sending.next();
        RuntimeException timeout = new IllegalStateException("no metadata");

        exchange.setException(timeout);

        assertThatThrownBy(sending::next).isSameAs(timeout);
        assertThat(records.iterator()).toIterable().hasSize(3);
    }

    @Test
    void everyRowHasAllColumns() throws Exception {
        List<?> rows =
                (List<?>) transformed("rfid:rows", BATCH, Map.of()).getMessage().getBody();

        Map<Object, Object> arrived = new HashMap<>((Map<?, ?>) rows.get(2));
        assertThat(arrived)
                .contains(
                        entry("type", "arrived"),
                        entry("tagId", SGTIN),
                        entry("zone", "shelf"),
                        entry("gtin", "80614141123458"),
                        entry("serial", "6789"),
                        entry("time", Instant.EPOCH.atOffset(ZoneOffset.UTC)),
                        entry("json", BATCH.get(2).toJson()));
        assertThat(new HashMap<Object, Object>((Map<?, ?>) rows.get(1)))
                .containsOnlyKeys(arrived.keySet())
                .containsEntry("tagId", null);
    }

    @Test
    void eachKafkaRecordHasItsOwnKeyAndHeaders() throws Exception {
        List<?> records = (List<?>)
                transformed("rfid:kafka", BATCH, Map.of()).getMessage().getBody();

        assertThat(records)
                .map(Message.class::cast)
                .map(record -> List.of(
                        record.getHeader("kafka.KEY"),
                        record.getHeader("CamelKafkaKey"),
                        record.getHeader("rfidType"),
                        record.getHeader("rfidReader"),
                        record.getBody()))
                .containsExactly(
                        List.of(SGTIN, SGTIN, "read", "Tür", READ.toJson()),
                        List.of("dock", "dock", "linkUp", "dock", LINK.toJson()),
                        List.of(SGTIN, SGTIN, "arrived", "Tür", BATCH.get(2).toJson()));
    }

    @Test
    void aBodyThatIsNotAnEventFailsWithTheReason() throws Exception {
        assertThat(transformed("rfid:epcis", "{}", Map.of()).getException())
                .hasStackTraceContaining("it lacks 'eventId'");
    }

    @Test
    void anInvalidHeaderFailsTheExchangeAndKeepsTheBody() throws Exception {
        Exchange exchange = transformed("rfid:epcis", READ, Map.of(RfidConstants.BIZ_STEP, "shiping"));

        assertThat(exchange.getException()).hasMessageContaining("Did you mean 'shipping'?");
        assertThat(exchange.getMessage().getBody()).isSameAs(READ);
    }
}
