package io.github.camelrfid.gateway.site;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.github.camelrfid.event.EventType;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Tests that the published JSON Schema and the parser agree. */
class SiteSchemaTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final Path FILE = Path.of("site.yaml");
    private static JsonNode document;
    private static Schema schema;

    @BeforeAll
    static void readSchema() throws IOException {
        document = MAPPER.readTree(new File("../catalog/schemas/site.schema.json"));
        schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(document);
    }

    private static boolean schemaAccepts(String yaml) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new org.snakeyaml.engine.v2.schema.CoreSchema())
                .build();
        return schema.validate(MAPPER.<JsonNode>valueToTree(new Load(settings).loadFromString(yaml)))
                .isEmpty();
    }

    private static boolean parserAccepts(String yaml) {
        try {
            SiteFile.parse(yaml, FILE, Map.of("PORT", "8081", "URI", "file:x"));
            return true;
        } catch (SiteFileException e) {
            return false;
        }
    }

    private static List<String> keys(String pointer) {
        return document.at(pointer).properties().stream().map(Map.Entry::getKey).toList();
    }

    @Test
    void theSchemaListsTheParsersKeysAndValues() {
        assertThat(keys("/properties")).hasSameElementsAs(SiteFile.KEYS);
        assertThat(keys("/properties/http/properties")).hasSameElementsAs(SiteFile.HTTP_KEYS);
        assertThat(keys("/$defs/tls/properties")).hasSameElementsAs(SiteSettingConverter.TLS_KEYS);
        assertThat(document.at("/$defs/options/propertyNames/not/enum"))
                .map(JsonNode::asText)
                .hasSameElementsAs(ReadersSectionParser.RESERVED.keySet());
        assertThat(document.at("/$defs/eventType/enum"))
                .map(JsonNode::asText)
                .hasSameElementsAs(
                        Stream.of(EventType.values()).map(EventType::toString).toList());
        assertThat(document.at("/$defs/output/properties/format/enum"))
                .map(JsonNode::asText)
                .isEqualTo(OutputsSectionParser.FORMATS);
        assertThat(document.at("/$defs/output/properties/saslMechanism/enum"))
                .map(JsonNode::asText)
                .isEqualTo(OutputUri.SASL_MECHANISMS);
        assertThat(schemaAccepts(SiteFileTest.SAMPLE.replace("{{env:WEB}}", "'{{env:WEB}}'")))
                .isTrue();
    }

    @Test
    void eachKindOfOutputAcceptsTheSameSettingsInBoth() {
        Map<String, String> samples = Map.of(
                "format",
                "json",
                "events",
                "[read]",
                "headers",
                "{A: b}",
                "tls",
                "false",
                "batchSize",
                "5",
                "maxBacklogMegabytes",
                "5",
                "saslMechanism",
                "PLAIN");
        Set<String> allKeys = new HashSet<>(List.of("uri"));
        for (String uri : OutputUri.EXAMPLES.values()) {
            List<String> allowed = OutputsSectionParser.keysFor(
                    OutputUri.parse(uri, new SiteSettingConverter(FILE, Map.of(), new SiteFileSecrets())));
            allKeys.addAll(allowed);
            for (String key : keys("/$defs/output/properties")) {
                String yaml = "{readers: {a: 'rfid:mm:sim'}, outputs: {b: {uri: '%s', %s: %s}}}"
                        .formatted(uri, key, samples.getOrDefault(key, "x"));
                assertThat(key.equals("uri") || schemaAccepts(yaml)).as(yaml).isEqualTo(allowed.contains(key));
            }
        }
        assertThat(keys("/$defs/output/properties")).hasSameElementsAs(allKeys);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true  | outputs:
            true  | http: {port: '{{env:PORT}}', password: 1234, allowedHosts: a.example}
            true  | outputs: {a: '{{env:URI}}'}
            true  | outputs: {a: {uri: 'kafka://h/t', tls: true, events: 'read, round', batchSize: 5000}}
            true  | defaults: {antennas: [1, 2], linkEvents: true, zones: {1: dock}}
            false | outputs: {a: {uri: 'kafka://h/t', batchSize: 5001}}
            false | outputs: {a: {uri: 'kafka://h/t', tls: {key: k.pem}}}
            false | outputs: {a: {uri: 'file:x', events: []}}
            false | outputs: {a: {uri: 'file:x', maxBacklogMegabytes: 0}}
            false | outputs: {a: {format: json}}
            false | outputs: {a: 'ftp://h/x'}
            false | outputs: {a b: 'file:x'}
            false | outputs: ['file:x']
            false | http: {port: 65536}
            false | http: {port: eighty}
            false | http: {tls: {certificate: c.pem}}
            false | defaults: {readerName: x}
            false | defaults: {ids: {a: b}}
            false | reader: {}
            """)
    void bothGiveTheSameVerdict(boolean valid, String text) {
        String yaml = "readers: {a: 'rfid:mm:sim'}\n" + text;

        assertThat(List.of(schemaAccepts(yaml), parserAccepts(yaml))).containsOnly(valid);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs: {}", "readers: {}", "readers: {a: 'tcp://h'}", "readers: {a: {zone: x}}"})
    void bothRefuseASiteWithoutAValidReader(String yaml) {
        assertThat(List.of(schemaAccepts(yaml), parserAccepts(yaml))).containsOnly(false);
    }
}
