package io.github.camelrfid.gateway.http;

import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds a JSON object with the same conventions as the JSON of an event: null fields are omitted, and times are
 * written with milliseconds.
 */
final class JsonObjectBuilder {
    private final Map<String, Object> fields = new LinkedHashMap<>();

    JsonObjectBuilder with(String name, @Nullable Object value) {
        if (value != null) {
            fields.put(name, value instanceof Instant time ? TextUtils.format(time) : value);
        }
        return this;
    }

    @JsonValue
    Map<String, Object> fields() {
        return fields;
    }

    String toJson() {
        return Json.write(fields);
    }
}
