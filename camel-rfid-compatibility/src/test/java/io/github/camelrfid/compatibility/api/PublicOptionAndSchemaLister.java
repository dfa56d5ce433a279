package io.github.camelrfid.compatibility.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.component.RfidProtocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Lists the part of the public API that the files in the {@code catalog} directory describe: options, headers, JSON
 * Schemas, Kamelets and Karaf features. Each entry is a line for {@code docs/api.txt}. The catalog module's own tests
 * check that the catalog files match the component.
 */
final class PublicOptionAndSchemaLister {
    private static final Path CATALOG = Path.of("../catalog");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Consumer<String> facts;

    private PublicOptionAndSchemaLister(Consumer<String> facts) {
        this.facts = facts;
    }

    static void collect(Consumer<String> facts) throws IOException {
        PublicOptionAndSchemaLister catalog = new PublicOptionAndSchemaLister(facts);
        catalog.entry(read("rfid.json"));
        new PublicOptionAndSchemaLister(fact -> facts.accept("rfid-spool " + fact)).entry(read("rfid-spool.json"));
        catalog.events(read("schemas/event.schema.json").get("$defs"));
        for (RfidProtocol protocol : RfidProtocol.values()) {
            catalog.properties("config " + protocol + " ", read("schemas/" + protocol + "-config.schema.json"));
        }
        try (Stream<Path> files = Files.list(CATALOG.resolve("kamelets"))) {
            for (Path file : files.toList()) {
                catalog.kamelet(JSON.valueToTree(
                        new Load(LoadSettings.builder().build()).loadFromString(Files.readString(file))));
            }
        }
        Pattern.compile("<feature name=\"([^\"]+)\"")
                .matcher(Files.readString(CATALOG.resolve("karaf/features.xml")))
                .results()
                .forEach(feature -> facts.accept("karaf feature " + feature.group(1)));
    }

    private static JsonNode read(String name) throws IOException {
        return JSON.readTree(CATALOG.resolve(name).toFile());
    }

    private void entry(JsonNode entry) {
        facts.accept("uri " + entry.at("/component/syntax").asText());
        entry.get("properties").forEachEntry((name, option) -> {
            String subject = (option.get("kind").asText().equals("path") ? "uri " : "option ")
                    + (option.has("prefix") ? option.get("prefix").asText() + "*" : name);
            boolean bean = option.get("type").asText().equals("object");
            value(subject, option.get(bean ? "javaType" : "type").asText(), option);
            if (option.get("secret").asBoolean()) {
                facts.accept(subject + " is secret");
            }
        });
        entry.get("componentProperties")
                .forEachEntry((name, option) -> facts.accept("option " + name + " can be set on the component"));
        entry.path("headers")
                .forEachEntry((name, header) -> facts.accept(
                        "header " + name + " is " + header.get("javaType").asText()));
    }

    private void events(JsonNode definitions) {
        definitions.forEachEntry((kind, definition) -> {
            properties("json " + kind + ".", definition);
            definition
                    .path("required")
                    .forEach(name -> facts.accept("json " + kind + "." + name.asText() + " is always there"));
        });
    }

    private void kamelet(JsonNode kamelet) {
        String subject = "kamelet " + kamelet.at("/metadata/name").asText() + " ";
        JsonNode definition = kamelet.at("/spec/definition");
        facts.accept(subject + "needs "
                + definition
                        .get("required")
                        .valueStream()
                        .map(JsonNode::asText)
                        .sorted()
                        .toList());
        properties(subject, definition);
    }

    /** Collects the properties of a JSON Schema. */
    private void properties(String prefix, JsonNode schema) {
        schema.path("properties").forEachEntry((name, property) -> property(prefix + name, property));
    }

    private void property(String subject, JsonNode schema) {
        String reference = schema.path("$ref").asText("enum").replaceFirst(".*/", "");
        value(subject, schema.path("type").asText(reference), schema);
        properties(subject + ".", schema);
        if (schema.has("items")) {
            property(subject + "[]", schema.get("items"));
        }
    }

    private void value(String subject, String type, JsonNode about) {
        facts.accept(subject + " is " + type);
        about.path("enum").forEach(choice -> facts.accept(subject + " can be " + choice.asText()));
        if (about.has("const")) {
            facts.accept(subject + " can be " + about.get("const").asText());
        }
        for (String name : List.of("default", "defaultValue")) {
            if (!about.path(name).asText().isEmpty()) {
                facts.accept(subject + " defaults to " + about.get(name).asText());
            }
        }
    }
}
