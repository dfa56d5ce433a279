package io.github.camelrfid.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Map;

/** Generates the Spring Boot configuration metadata that lets an IDE complete {@code camel.component.rfid.*}. */
final class SpringMetadataGenerator {
    private static final Map<String, String> BOXED = Map.of(
            "boolean", "java.lang.Boolean",
            "int", "java.lang.Integer",
            "long", "java.lang.Long",
            "double", "java.lang.Double");

    private SpringMetadataGenerator() {}

    static JsonNode of(JsonNode entry) {
        ObjectNode metadata = ProjectFiles.JSON.createObjectNode();
        ArrayNode properties = metadata.putArray("properties");
        ArrayNode hints = metadata.putArray("hints");
        entry.get("componentProperties").forEachEntry((option, about) -> {
            String name =
                    "camel.component.rfid." + option.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
            String type = about.get("javaType").asText();
            ObjectNode property = properties.addObject().put("name", name).put("type", BOXED.getOrDefault(type, type));
            property.set("description", about.get("description"));
            if (about.has("defaultValue")) {
                property.set("defaultValue", about.get("defaultValue"));
            }
            if (about.has("enum")) {
                ArrayNode values = hints.addObject().put("name", name).putArray("values");
                about.get("enum").forEach(value -> values.addObject().set("value", value));
            }
        });
        return metadata;
    }
}
