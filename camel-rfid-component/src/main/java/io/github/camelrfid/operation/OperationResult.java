package io.github.camelrfid.operation;

import io.github.camelrfid.internal.text.Json;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The body after an operation: a read-only map, nested maps and lists included, whose text is one line of JSON. */
public final class OperationResult extends AbstractMap<String, Object> {
    private final Map<String, Object> fields;

    /** Copies fields whose values are text, numbers, booleans, or maps and lists of these. */
    public OperationResult(Map<String, ?> fields) {
        this.fields = frozenMap(fields);
    }

    /**
     * Reads a result's text, as it comes back from a broker or a file.
     *
     * @throws IllegalArgumentException if it is no JSON object
     */
    public static OperationResult fromJson(String json) {
        try {
            return new OperationResult(Json.readObject(json));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Cannot read an operation's result: " + e.getMessage(), e);
        }
    }

    private static Map<String, Object> frozenMap(Map<?, ?> map) {
        Map<String, Object> copy = new LinkedHashMap<>();
        map.forEach((name, value) -> copy.put(name.toString(), frozen(value)));
        return Collections.unmodifiableMap(copy);
    }

    private static Object frozen(Object value) {
        if (value instanceof Map<?, ?> map) {
            return frozenMap(map);
        }
        return value instanceof List<?> list
                ? list.stream().map(OperationResult::frozen).toList()
                : value;
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return fields.entrySet();
    }

    /** One line of JSON. */
    public String toJson() {
        return Json.write(fields);
    }

    @Override
    public String toString() {
        return toJson();
    }
}
