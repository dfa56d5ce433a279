package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An immutable set of validated values, by field name. {@code toString} does not show the values, which may be secrets.
 */
public final class FieldValues {
    public static final FieldValues NONE = new FieldValues(Map.of());

    private final Map<String, Object> byName;

    private FieldValues(Map<String, Object> byName) {
        this.byName = byName;
    }

    public static <T> FieldValues of(FieldSpec<T> field, T value) {
        return NONE.with(field, value);
    }

    public <T> FieldValues with(FieldSpec<T> field, T value) {
        return put(field, requireNonNull(value));
    }

    FieldValues withUnknown(FieldSpec<?> field, UnknownCodeException unknown) {
        return put(field, unknown);
    }

    private FieldValues put(FieldSpec<?> field, Object value) {
        Map<String, Object> more = new HashMap<>(byName);
        more.put(field.name(), value);
        return new FieldValues(more);
    }

    public FieldValues without(List<FieldSpec<?>> fields) {
        Map<String, Object> fewer = new HashMap<>(byName);
        fields.forEach(field -> fewer.remove(field.name()));
        return new FieldValues(fewer);
    }

    /** Returns whether the request or the reply contained the field. A default value does not count. */
    public boolean has(FieldSpec<?> field) {
        return byName.containsKey(field.name());
    }

    /**
     * Returns the field's value or its default. The result is empty if there is neither, or if the reader sent a code
     * with no known meaning for this field.
     */
    @SuppressWarnings("unchecked") // with() stores only values of the field's type.
    public <T> Optional<T> find(FieldSpec<T> field) {
        Object value = byName.get(field.name());
        if (value instanceof UnknownCodeException) {
            return Optional.empty();
        }
        return value == null ? Optional.ofNullable(field.defaultValue()) : Optional.of((T) value);
    }

    /**
     * Returns the field's value or its default.
     *
     * @throws IllegalArgumentException if there is neither
     */
    public <T> T get(FieldSpec<T> field) {
        return find(field).orElseThrow(field::missing);
    }

    /** Returns the value of a field whose range fits an int. */
    public int getInt(FieldSpec<? extends Number> field) {
        return Math.toIntExact(get(field).longValue());
    }

    /**
     * Returns the field's value for a JSON result. If the reader sent a code with no known meaning, returns that code
     * in hex. The result is empty if the field is absent, even if it has a default.
     */
    <T> Optional<Object> toJsonValue(FieldSpec<T> field) {
        if (byName.get(field.name()) instanceof UnknownCodeException unknown) {
            return Optional.of(unknown.code());
        }
        return has(field) ? find(field).map(field.type()::toJsonValue) : Optional.empty();
    }
}
