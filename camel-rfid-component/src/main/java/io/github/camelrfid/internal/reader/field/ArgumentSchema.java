package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arguments that an operation accepts. A request may give them as nested objects or under dotted names. */
public record ArgumentSchema(List<FieldSpec<?>> fields) {
    /**
     * Validates and converts all arguments. A null counts as an absent argument.
     *
     * @throws IllegalArgumentException if an argument is unknown, invalid or missing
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
     * Rejects null arguments in a request that changes something. A null usually means that the route failed to look up
     * a value. Using the argument's default instead could write the wrong data, or write to the wrong place.
     *
     * @throws IllegalArgumentException if an argument is null, unless it is marked {@link FieldSpec#auxiliary}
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
     * Returns the arguments by their dotted names. Values are not validated, and nulls are kept.
     *
     * @throws IllegalArgumentException if a name is unknown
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
            List<String> nestedNames =
                    names().filter(each -> each.startsWith(name + ".")).toList();
            if (!isField && nestedNames.isEmpty()) {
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
                        "'" + name + "' must be an object, for " + String.join(", ", nestedNames));
            }
        });
    }

    private IllegalArgumentException unknownArgument(String name) {
        List<String> nestedMatches =
                names().filter(each -> each.endsWith("." + name)).toList();
        if (!nestedMatches.isEmpty()) {
            return new IllegalArgumentException(
                    "Unknown argument " + TextUtils.quoted(name) + ". Did you mean '" + nestedMatches.get(0) + "'?");
        }
        // An unknown name without a dot may be a misspelt object name. So compare it with the first part of each
        // argument name only, such as "a" for the argument "a.b".
        Stream<String> choices = name.contains(".") ? names() : names().map(each -> each.split("\\.", 2)[0]);
        return new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                "argument", name, choices.distinct().toList()));
    }

    private Stream<String> names() {
        return fields.stream().map(FieldSpec::name);
    }

    /** Returns a new map in which dotted names have become nested objects. */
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
