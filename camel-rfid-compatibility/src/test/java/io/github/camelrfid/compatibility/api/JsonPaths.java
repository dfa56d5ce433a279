package io.github.camelrfid.compatibility.api;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The names in a value of maps and lists, as in {@code antennas[].vswr}. */
final class JsonPaths {
    private JsonPaths() {}

    /** An event is not looked into, as its fields are listed once. */
    static void tell(String prefix, Object value, Consumer<String> facts) {
        if (value instanceof Map<?, ?> event && event.containsKey("eventId")) {
            facts.accept(prefix + " is an event");
        } else if (value instanceof Map<?, ?> object) {
            object.forEach((name, member) -> {
                String path = prefix + (prefix.endsWith(" ") ? "" : ".") + name;
                facts.accept(path);
                tell(path, member, facts);
            });
        } else if (value instanceof List<?> list) {
            list.forEach(item -> tell(prefix + "[]", item, facts));
        }
    }
}
