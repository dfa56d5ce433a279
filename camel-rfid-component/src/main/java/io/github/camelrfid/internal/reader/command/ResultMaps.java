package io.github.camelrfid.internal.reader.command;

import java.util.LinkedHashMap;
import java.util.Map;

/** Creates mutable result maps that keep their fields in the given order. */
public final class ResultMaps {
    private ResultMaps() {}

    public static Map<String, Object> of(String name, Object value) {
        Map<String, Object> result = new LinkedHashMap<>();
        result.put(name, value);
        return result;
    }

    public static Map<String, Object> of(String name, Object value, String name2, Object value2) {
        Map<String, Object> result = of(name, value);
        result.put(name2, value2);
        return result;
    }

    public static Map<String, Object> of(
            String name, Object value, String name2, Object value2, String name3, Object value3) {
        Map<String, Object> result = of(name, value, name2, value2);
        result.put(name3, value3);
        return result;
    }
}
