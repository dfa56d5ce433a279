package io.github.camelrfid.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EpcisWriterTest {
    private static final String SGTIN = "3034257BF7194E4000001A85";
    private static final Instant TIME = Instant.parse("2026-01-05T08:00:00Z");
    private static final Path REFERENCE = Path.of(System.getProperty("shared.dir", "../../shared"), "gs1");
    private static final EpcisWriter PLAIN = new EpcisWriter(null, null, null);
    private static final TagEvent READ = read(TagType.GEN2, SGTIN, 0x3000);

    @Test
    void aReadBecomesADocumentWithOneObjectEvent() {
        String document = new EpcisWriter("urn:epc:id:sgln:0614141.07346.1", "receiving", "in_progress")
                .write(READ, TIME.plusMillis(5));

        assertThat(document).doesNotContain("\n");
        assertThat(Json.readObject(document)).isEqualTo(Json.readObject("""
                {"@context":["https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld",{"rfid":"urn:camel-rfid:"}],
                 "type":"EPCISDocument","schemaVersion":"2.0","creationDate":"2026-01-05T08:00:00.005Z",
                 "epcisBody":{"eventList":[{"type":"ObjectEvent","eventID":"urn:uuid:ID",
                   "eventTime":"2026-01-05T08:00:00.000Z","eventTimeZoneOffset":"+00:00",
                   "epcList":["urn:epc:id:sgtin:0614141.812345.6789"],"action":"OBSERVE",
                   "bizStep":"receiving","disposition":"in_progress","readPoint":{"id":"urn:epc:id:sgln:0614141.07346.1"},
                   "rfid:type":"read","rfid:reader":"dock-1","rfid:antenna":1,"rfid:rssiDbm":-55}]}}
                """.replace(":ID", ":" + READ.eventId())));
    }

    @ParameterizedTest
    @CsvSource({
        "GEN2, E2009A9040060AF000000372, 0x3000, urn:epc:raw:96.xE2009A9040060AF000000372",
        "GEN2, 3034257BF7194E4000001A85, 0x31A1, urn:epc:raw:96.xA1.x3034257BF7194E4000001A85",
        "GEN2, F73795211411234538566CB0AFC4, , https://id.gs1.org/01/79521141123453/21/32a%2Fb",
        "ISO15693, E004010012345678, , urn:camel-rfid:iso15693:E004010012345678",
        "ISO14443A, 04A1B2C3, , urn:camel-rfid:iso14443a:04A1B2C3"
    })
    void aTagWithoutAnEpcUrnStillHasAUri(TagType type, String id, Integer pc, String uri) throws IOException {
        assertThat(objectEvent(PLAIN, read(type, id, pc)).at("/epcList/0").asText())
                .isEqualTo(uri);
    }

    @Test
    void aRoundListsEachTagOnce() throws IOException {
        TagEvent otherFilter = read(TagType.GEN2, "3074257BF7194E4000001A85", null);
        TagRound round =
                TagRound.of(List.of(READ, READ, otherFilter, read(TagType.GEN2, "E200", null)), true, "r", TIME);

        JsonNode event = objectEvent(PLAIN, round);

        assertThat(event.get("epcList"))
                .map(JsonNode::asText)
                .containsExactly("urn:epc:id:sgtin:0614141.812345.6789", "urn:epc:raw:16.xE200");
        assertThat(event.get("rfid:incomplete").asBoolean()).isTrue();
        assertThat(event.has("bizStep")).isFalse();
    }

    @Test
    void tagsCanBeListedByTheirDigitalLinks() throws IOException {
        TagRound round = TagRound.of(List.of(READ, read(TagType.GEN2, "E200", null)), false, "r", TIME);

        assertThat(objectEvent(new EpcisWriter(null, null, null, true), round).get("epcList"))
                .map(JsonNode::asText)
                .containsExactly("https://id.gs1.org/01/80614141123458/21/6789", "urn:epc:raw:16.xE200");
    }

    @Test
    void aMalformedSglnIsRefusedAsTheReadPoint() {
        assertThat(List.of(
                        "urn:epc:id:sgln:0614141.7346.0",
                        "urn:epc:id:sgln:0614141.07346",
                        "urn:epc:id:gln:0614141.07346.0",
                        "urn:epc:id:sgln:0614141073467",
                        "https://id.gs1.org/414/0614141123453"))
                .allSatisfy(readPoint -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> new EpcisWriter(readPoint, null, null))
                        .withMessageContaining("is not a valid GS1 identity"));
        assertThat(new EpcisWriter("https://id.gs1.org/414/0614141123452/254/7", null, null).write(READ, TIME))
                .contains("/254/7");
    }

    @Test
    void withoutTagsTheEventListIsEmpty() {
        assertThat(List.of(TagRound.of(List.of(), false, "r", TIME), LinkEvent.up("r", TIME)))
                .allSatisfy(
                        event -> assertThat(PLAIN.write(event, TIME)).endsWith("\"epcisBody\":{\"eventList\":[]}}"));
    }

    @Test
    void departureIncludesItsZoneTimesAndReadCount() throws IOException {
        JsonNode event = objectEvent(PLAIN, READ.departed("Tür 1", TIME.minusSeconds(9), TIME.minusSeconds(3), 30));

        assertThat(Stream.of("/bizStep", "/readPoint/id", "/rfid:zone", "/rfid:lastSeen", "/rfid:readCount"))
                .map(path -> event.at(path).asText())
                .containsExactly(
                        "departing", "urn:camel-rfid:zone:T%C3%BCr%201", "Tür 1", "2026-01-05T07:59:57.000Z", "30");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ' Shipping '                               | shipping
            urn:epcglobal:cbv:bizstep:shipping         | shipping
            https://ref.gs1.org/cbv/BizStep-shipping   | shipping
            https://example.com/steps/weighing,fine    | https://example.com/steps/weighing,fine
            arrived:receiving, moved:storing           | storing
            arrived:receiving                          | arriving
            """)
    void businessStepIsNormalized(String given, String written) throws IOException {
        JsonNode event = objectEvent(new EpcisWriter(null, given, null), READ.moved("shelf", "dock"));

        assertThat(event.get("bizStep").asText()).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dock door        |                                |            | readPoint must be a URI
            dock             |                                |            | readPoint must be a URI
            urn:x:[1]        |                                |            | readPoint must be a URI
                             | recieving                      |            | Did you mean 'receiving'?
                             | urn:epcglobal:cbv:disp:active  |            | Unknown bizStep
                             | arived:receiving               |            | Each entry of bizStep must begin with
                             | arrived:receiving,shipping     |            | Each entry of bizStep must begin with
                             | moved:storing,moved:holding    |            | bizStep names moved twice
                             |                                | in transit | Did you mean 'in_transit'?
            """)
    void optionsThatWouldMakeADocumentInvalidAreRejected(
            String readPoint, String step, String disposition, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new EpcisWriter(readPoint, step, disposition))
                .withMessageContaining(message);
    }

    @Test
    void everyEventTypeIsValidAgainstTheGs1Schema() throws IOException {
        Schema schema = SchemaRegistry.withDefaultDialect(
                        SpecificationVersion.DRAFT_7,
                        registry -> registry.schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .formatAssertionsEnabled(true)
                                .build()))
                .getSchema(reference("epcis-json-schema-2.0.1.json"), InputFormat.JSON);
        List<TagEvent> tags = new ArrayList<>(List.of(
                read(TagType.GEN2, "", 0), read(TagType.GEN2, SGTIN, 0x31A1), read(TagType.ISO15693, "E004", null)));
        reference("epc-vectors.tsv")
                .lines()
                .skip(1)
                .forEach(row -> tags.add(read(TagType.GEN2, row.split("\t", 2)[0], null)));
        List<RfidEvent> events = List.of(
                READ,
                READ.arrived("<a b>\n\"ü\""),
                READ.moved("shelf", "dock"),
                READ.departed("shelf", TIME, TIME, 1),
                TagEvent.of(
                                new TagRead(
                                        TagType.GEN2,
                                        TagId.of(SGTIN),
                                        0x3000,
                                        1,
                                        -55,
                                        null,
                                        new TagRead.Details(null, "E2801234", TIME, 3, 865_700, 1.25, -0.5)),
                                "r",
                                TIME)
                        .passed("inside", "outside"),
                InputEvent.of(1, true, "r", TIME),
                TagEvent.fromJson(READ.toJson().replace(READ.eventId(), "my id")),
                TagRound.of(tags, true, "[::1]:4001 /dev/tty#1", TIME),
                TagRound.of(List.of(), false, "r", TIME),
                LinkEvent.down("refused", "r", TIME));
        EpcisWriter configured =
                new EpcisWriter("https://example.com/tür", "urn:example:weighing", "urn:epcglobal:cbv:disp:active");

        for (EpcisWriter epcis : List.of(PLAIN, configured)) {
            assertThat(events)
                    .allSatisfy(event -> assertThat(schema.validate(epcis.write(event, TIME), InputFormat.JSON))
                            .isEmpty());
        }
        String bareHex = PLAIN.write(READ, TIME).replace("urn:epc:id:sgtin:0614141.812345.6789", SGTIN);
        assertThat(schema.validate(bareHex, InputFormat.JSON))
                .as("format assertions are on")
                .isNotEmpty();
    }

    @Test
    void everyTermInTheGs1SchemaIsAccepted() throws IOException {
        JsonNode words = new ObjectMapper()
                .readTree(reference("epcis-json-schema-2.0.1.json"))
                .get("definitions");

        Map.of("bizStep", EpcisVocabulary.BIZ_STEP, "disposition", EpcisVocabulary.DISPOSITION)
                .forEach((field, vocabulary) -> assertThat(words.get(field).at("/anyOf/1/enum"))
                        .isNotEmpty()
                        .allSatisfy(word -> assertThat(vocabulary.parseByEventType(word.asText()))
                                .containsValue(word.asText())));
    }

    private static String reference(String name) throws IOException {
        assumeTrue(Files.exists(REFERENCE.resolve(name)), "Skipped: " + REFERENCE.resolve(name) + " is not there");
        return Files.readString(REFERENCE.resolve(name));
    }

    private static JsonNode objectEvent(EpcisWriter epcis, RfidEvent event) throws IOException {
        return new ObjectMapper().readTree(epcis.write(event, TIME)).at("/epcisBody/eventList/0");
    }

    private static TagEvent read(TagType type, String id, Integer pc) {
        return TagEvent.of(new TagRead(type, TagId.of(id), pc, 1, -55, null), "dock-1", TIME);
    }
}
