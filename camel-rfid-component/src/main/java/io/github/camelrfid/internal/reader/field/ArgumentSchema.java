package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields that a request may give, as nested objects or under dotted names. */
public record ArgumentSchema(List<FieldSpec<?>> fields) {
    /**
     * Checks all that was given. A null stands for a value that is not given.
     *
     * @throws IllegalArgumentException naming a field that is unknown, wrong or missing
     */
    public FieldValues parse(Map<?, ?> given) {
        Map<String, Object> byName = flatten(given);
        FieldValues values = FieldValues.NONE;
        for (FieldSpec<?> field : fields) {
            values = parse(values, field, byName.get(field.name()));
        }
        return values;
    }

    private static <T> FieldValues parse(FieldValues values, FieldSpec<T> field, @Nullable Object given) {
        if (given == null && field.required()) {
            throw field.missing();
        }
        return given == null ? values : values.with(field, field.parse(given));
    }

    /**
     * For a change. A null is mostly a value that a route failed to find, and a default in its place would write elsewhere,
     * or something else.
     *
     * @throws IllegalArgumentException naming the first null that stands for more than an auxiliary field
     */
    public void rejectNulls(Map<?, ?> given) {
        flatten(given).forEach((name, value) -> {
            if (value == null && !field(name).map(FieldSpec::isAuxiliary).orElse(false)) {
                throw new IllegalArgumentException("'" + name + "' is null. Give it a value, or leave it out");
            }
        });
    }

    public Optional<FieldSpec<?>> field(String name) {
        return fields.stream().filter(field -> field.name().equals(name)).findFirst();
    }

    /**
     * What was given, unchecked, by the names of the fields. A null is kept.
     *
     * @throws IllegalArgumentException for a name that is none of them
     */
    public Map<String, Object> flatten(Map<?, ?> given) {
        Map<String, Object> byName = new LinkedHashMap<>();
        collect("", given, byName);
        return byName;
    }

    private void collect(String prefix, Map<?, ?> given, Map<String, Object> byName) {
        given.forEach((key, value) -> {
            String name = prefix + key;

            boolean isField = field(name).isPresent();
            List<String> inside =
                    names().filter(each -> each.startsWith(name + ".")).toList();
            if (!isField && inside.isEmpty()) {
                throw unknownArgument(name);
            } else if (value == null) {
                byName.putIfAbsent(name, null);
            } else if (isField) {
                if (byName.put(name, value) != null) {
                    throw new IllegalArgumentException("'" + name + "' is given twice");
                }
            } else if (value instanceof Map<?, ?> object) {
                collect(name + ".", object, byName);
            } else {
                throw new IllegalArgumentException(
                        "'" + name + "' must be an object, for " + String.join(", ", inside));
            }
        });
    }

    private IllegalArgumentException unknownArgument(String name) {
        List<String> inAnObject =
                names().filter(each -> each.endsWith("." + name)).toList();
        if (!inAnObject.isEmpty()) {
            return new IllegalArgumentException(
                    "Unknown argument " + TextUtils.quoted(name) + ". Did you mean '" + inAnObject.get(0) + "'?");
        }
        // A misspelt object is nearer to the right object than to any field in it.
        Stream<String> choices = name.contains(".") ? names() : names().map(each -> each.split("\\.", 2)[0]);
        return new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                "argument", name, choices.distinct().toList()));
    }

    private Stream<String> names() {
        return fields.stream().map(FieldSpec::name);
    }

    /** Turns dotted names into nested objects, in a new map. */
    public static Map<String, Object> nest(Map<String, Object> byName) {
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
        objects.forEach((name, object) -> top.put(name, nest(object)));
        return top;
    }
}
