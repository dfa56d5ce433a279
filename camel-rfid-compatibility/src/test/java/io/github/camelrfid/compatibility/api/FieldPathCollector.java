package io.github.camelrfid.compatibility.api;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Collects the path of every field in a structure of maps and lists, such as {@code antennas[].vswr}. */
final class FieldPathCollector {
    private FieldPathCollector() {}

    /** Does not descend into events, because {@link CatalogApiCollector} lists their fields from the event schema. */
    static void collect(String prefix, Object value, Consumer<String> facts) {
        if (value instanceof Map<?, ?> event && event.containsKey("eventId")) {
            facts.accept(prefix + " is an event");
        } else if (value instanceof Map<?, ?> object) {
            object.forEach((name, member) -> {
                String path = prefix + (prefix.endsWith(" ") ? "" : ".") + name;
                facts.accept(path);
                collect(path, member, facts);
            });
        } else if (value instanceof List<?> list) {
            list.forEach(item -> collect(prefix + "[]", item, facts));
        }
    }
}
