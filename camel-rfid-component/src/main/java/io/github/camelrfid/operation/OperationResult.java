package io.github.camelrfid.operation;

import io.github.camelrfid.internal.text.Json;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The message body after an operation. The result is a read-only map, and its nested maps and lists are read-only too.
 * {@link #toString()} returns one line of JSON.
 */
public final class OperationResult extends AbstractMap<String, Object> {
    private final Map<String, Object> fields;

    /**
     * Creates a result from a deep copy of the fields. Values must be strings, numbers, booleans, or maps and lists of
     * these.
     */
    public OperationResult(Map<String, ?> fields) {
        this.fields = immutableMap(fields, 1);
    }

    /**
     * Parses the JSON form of a result, for example after it has passed through a message broker or a file.
     *
     * @throws IllegalArgumentException if the text is not a JSON object
     */
    public static OperationResult fromJson(String json) {
        try {
            return new OperationResult(Json.readObject(json));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Cannot read an operation's result: " + e.getMessage(), e);
        }
    }

    private static Map<String, Object> immutableMap(Map<?, ?> map, int depth) {
        Map<String, Object> copy = new LinkedHashMap<>();
        map.forEach((name, value) -> copy.put(name.toString(), immutableCopy(value, depth + 1)));
        return Collections.unmodifiableMap(copy);
    }

    private static Object immutableCopy(Object value, int depth) {
        if (depth > Json.MAX_DEPTH && (value instanceof Map || value instanceof List)) {
            throw new IllegalArgumentException(
                    "An operation's result cannot be nested more than " + Json.MAX_DEPTH + " levels deep");
        }
        if (value instanceof Map<?, ?> map) {
            return immutableMap(map, depth);
        }
        return value instanceof List<?> list
                ? list.stream().map(item -> immutableCopy(item, depth + 1)).toList()
                : value;
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return fields.entrySet();
    }

    /** Returns this result as one line of JSON. */
    public String toJson() {
        return Json.write(fields);
    }

    @Override
    public String toString() {
        return toJson();
    }
}
