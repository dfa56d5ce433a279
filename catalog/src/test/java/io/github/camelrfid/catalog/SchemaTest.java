package io.github.camelrfid.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the JSON Schemas against the values that the component really produces and accepts. */
class SchemaTest {
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            registry -> registry.schemaRegistryConfig(
                    SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));
    private static final Instant TIME = Instant.parse("2026-12-21T10:15:30Z");
    private static final List<String> EPCS = List.of(
            "3034257BF7194E4000001A85",
            "311BA1B300CE0A6A83000000",
            "3276451FD46072000000162E",
            "3376451FD40C0E400000162E",
            "3476451FD40000000000162E",
            "2E76451FD4499602D2000000",
            "2C76451FD46072000000162E",
            "3F76451FD612640000019907",
            "4076451FD40C0E40820000000F54",
            "350007AB70425D4000000586",
            "FB342CDE795211411234538566CB0AFC4000",
            Epc.fromTagUri("urn:epc:tag:usdod-96:3.CAGEY.5678").hex(),
            Epc.fromTagUri("urn:epc:tag:cpi-96:3.9521141.98765.12345").hex());

    private final DefaultCamelContext camel = new DefaultCamelContext();

    @AfterEach
    void stop() {
        camel.stop();
        Simulator.reset();
    }

    @ParameterizedTest
    @EnumSource
    void aRoundOfEachProtocolMatchesTheEventSchema(RfidProtocol protocol) throws IOException {
        camel.start();
        String round = camel.createConsumerTemplate()
                .receiveBody("rfid:" + protocol + ":sim?emit=rounds", 60_000, String.class);

        assertThat(round).contains("tagId");
        assertThat(schema("event").validate(ProjectFiles.JSON.readTree(round))).isEmpty();
    }

    @Test
    void eventsOfEveryTypeAreValidAndUseExactlyTheSchemasFields() throws IOException {
        TagEvent read = TagEvent.of(
                new TagRead(
                        TagType.GEN2,
                        TagId.of(EPCS.get(0)),
                        0x3A00,
                        1,
                        -55,
                        "CAFE",
                        new TagRead.Details("0080", "E2801234", TIME, 3, 865_700, 1.25, -0.0625)),
                "dock",
                TIME);
        List<RfidEvent> events = new ArrayList<>(List.of(
                read,
                read.arrived("dock"),
                read.moved("shelf", "dock"),
                read.passed("shelf", "dock"),
                InputEvent.of(1, true, "dock", TIME),
                read.departed("shelf", TIME, TIME, 2),
                TagRound.of(List.of(read), true, "dock", TIME),
                LinkEvent.up("dock", TIME),
                LinkEvent.down("no reply", "dock", TIME)));
        EPCS.forEach(id -> events.add(TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(id)), "dock", TIME)));

        Schema schema = schema("event");
        Set<String> written = new TreeSet<>();
        for (RfidEvent event : events) {
            JsonNode json = ProjectFiles.JSON.readTree(event.toJson());
            assertThat(schema.validate(json)).as(event.toJson()).isEmpty();
            json.fieldNames().forEachRemaining(written::add);
            json.path("epc").fieldNames().forEachRemaining(written::add);
        }
        Set<String> named = new TreeSet<>();
        schema.getSchemaNode()
                .findValues("properties")
                .forEach(fields -> fields.fieldNames().forEachRemaining(named::add));

        assertThat(events).map(RfidEvent::type).contains(EventType.values());
        assertThat(written).isEqualTo(named);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{\"tagId\":\"cafe\"}", "{\"type\":\"moved\"}", "{\"type\":\"round\"}", "{\"time\":\"today\"}"})
    void anInvalidEventFailsValidation(String change) throws IOException {
        ObjectNode event = (ObjectNode)
                ProjectFiles.JSON.readTree(TagEvent.of(TagRead.of(TagType.GEN2, TagId.of("CAFE")), "dock", TIME)
                        .toJson());
        assertThat(schema("event").validate(event)).isEmpty();

        event.setAll((ObjectNode) ProjectFiles.JSON.readTree(change));

        assertThat(schema("event").validate(event)).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theConfigurationIsValidBeforeAndAfterEachSetConfigExample(RfidProtocol protocol) throws IOException {
        Schema schema = schema(protocol + "-config");
        camel.start();
        assertThat(getConfig(protocol)).hasSizeGreaterThan(2);
        assertThat(schema.validate(getConfig(protocol))).isEmpty();

        for (Map<String, Object> example :
                ConfigSchemaGenerator.setConfig(protocol).examples()) {
            assertThat(schema.validate(ProjectFiles.JSON.valueToTree(example)))
                    .as("%s", example)
                    .isEmpty();
            camel.createProducerTemplate().sendBody("rfid:" + protocol + ":sim?operation=setConfig", example);
            assertThat(schema.validate(getConfig(protocol)))
                    .as("after %s", example)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"powerDbm\":99}",
                "{\"powerDBm\":20}",
                "{\"workMode\":\"lazy\"}",
                "{\"network\":{\"ipAddress\":\"192.168.1\"}}",
                "{\"network\":{\"ip\":\"192.168.1.20\"}}"
            })
    void theSchemaRefusesWhatSetConfigRefuses(String document) throws IOException {
        camel.start();

        assertThatThrownBy(() -> camel.createProducerTemplate().sendBody("rfid:mm:sim?operation=setConfig", document))
                .hasCauseInstanceOf(InvalidRequestException.class);
        assertThat(schema("mm-config").validate(ProjectFiles.JSON.readTree(document)))
                .isNotEmpty();
    }

    private JsonNode getConfig(RfidProtocol protocol) throws IOException {
        return ProjectFiles.JSON.readTree(camel.createProducerTemplate()
                .requestBody("rfid:" + protocol + ":sim?operation=getConfig&revealSecrets=true", "{}", String.class));
    }

    private static Schema schema(String name) throws IOException {
        return SCHEMAS.getSchema(ProjectFiles.JSON.readTree(
                Path.of("schemas", name + ".schema.json").toFile()));
    }
}
