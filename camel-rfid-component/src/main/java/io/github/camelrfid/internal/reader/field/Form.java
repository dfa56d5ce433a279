package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Spelling;
import io.github.camelrfid.internal.text.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields that a request may give, as nested objects or under dotted names. */
public record Form(List<Field<?>> fields) {
    /**
     * Checks all that was given. A null stands for a value that is not given.
     *
     * @throws IllegalArgumentException naming a field that is unknown, wrong or missing
     */
    public Values fill(Map<?, ?> given) {
        Map<String, Object> byName = flat(given);
        Values values = Values.NONE;
        for (Field<?> field : fields) {
            values = fill(values, field, byName.get(field.name()));
        }
        return values;
    }

    private static <T> Values fill(Values values, Field<T> field, @Nullable Object given) {
        if (given == null && field.required()) {
            throw field.missing();
        }
        return given == null ? values : values.with(field, field.parse(given));
    }

    public Optional<Field<?>> field(String name) {
        return fields.stream().filter(field -> field.name().equals(name)).findFirst();
    }

    /**
     * What was given, unchecked, by the names of the fields.
     *
     * @throws IllegalArgumentException for a name that is none of them
     */
    public Map<String, Object> flat(Map<?, ?> given) {
        Map<String, Object> byName = new LinkedHashMap<>();
        collect("", given, byName);
        return byName;
    }

    private void collect(String prefix, Map<?, ?> given, Map<String, Object> byName) {
        given.forEach((key, value) -> {
            String name = prefix + key;
            if (field(name).isPresent()) {
                if (value != null && byName.put(name, value) != null) {
                    throw new IllegalArgumentException("'" + name + "' is given twice");
                }
                return;
            }
            List<String> inside =
                    names().filter(each -> each.startsWith(name + ".")).toList();
            if (inside.isEmpty()) {
                throw unknown(name);
            } else if (value instanceof Map<?, ?> object) {
                collect(name + ".", object, byName);
            } else if (value != null) {
                throw new IllegalArgumentException(
                        "'" + name + "' must be an object, for " + String.join(", ", inside));
            }
        });
    }

    private IllegalArgumentException unknown(String name) {
        List<String> inAnObject =
                names().filter(each -> each.endsWith("." + name)).toList();
        if (!inAnObject.isEmpty()) {
            return new IllegalArgumentException(
                    "Unknown argument " + Texts.quoted(name) + ". Did you mean '" + inAnObject.get(0) + "'?");
        }
        // A misspelt object is nearer to the right object than to any field in it.
        Stream<String> choices = name.contains(".") ? names() : names().map(each -> each.split("\\.", 2)[0]);
        return new IllegalArgumentException(
                Spelling.unknown("argument", name, choices.distinct().toList()));
    }

    private Stream<String> names() {
        return fields.stream().map(Field::name);
    }

    /** Turns dotted names into nested objects, in a new map. */
    public static Map<String, Object> nested(Map<String, Object> byName) {
        Map<String, Object> top = new LinkedHashMap<>();
        Map<String, Map<String, Object>> objects = new LinkedHashMap<>();
        byName.forEach((name, value) -> {
            String[] path = name.split("\\.", 2);
            top.putIfAbsent(path[0], value);
            if (path.length > 1) {
                objects.computeIfAbsent(path[0], absent -> new LinkedHashMap<>())
                        .put(path[1], value);
            }
        });
        objects.forEach((name, object) -> top.put(name, nested(object)));
        return top;
    }
}
