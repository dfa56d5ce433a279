package io.github.camelrfid.gateway.http;

import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object in the style of the events: a field without a value is omitted, and a time has milliseconds. */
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
