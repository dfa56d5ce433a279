package io.github.camelrfid.compatibility.api;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Collects the path of every field in a structure of maps and lists, such as {@code antennas[].vswr}. */
final class NestedFieldPathLister {
    private NestedFieldPathLister() {}

    /**
     * Passes the path of each field in the value to {@code facts}. The fields of an RFID event are not listed, because
     * {@link PublicOptionAndSchemaLister} takes them from the event's JSON Schema.
     */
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
