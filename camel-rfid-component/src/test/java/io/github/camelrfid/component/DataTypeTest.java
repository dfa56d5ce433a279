package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the data type transformers {@code rfid:epcis} and {@code rfid:cloudevents}. */
class DataTypeTest {
    private static final TagEvent READ = TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(SGTIN)), "Tür", Instant.EPOCH);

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
