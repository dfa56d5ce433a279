package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checked values, by the names of their fields. It is immutable, and its text shows none of them. */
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

    /** Whether it was given or came in a reply. A default does not count. */
    public boolean has(FieldSpec<?> field) {
        return byName.containsKey(field.name());
    }

    /** Its value or default. Empty if it has neither, or came as an unknown code. */
    @SuppressWarnings("unchecked") // Only with() puts a value in, under a field of its type.
    public <T> Optional<T> find(FieldSpec<T> field) {
        Object value = byName.get(field.name());
        if (value instanceof UnknownCodeException) {
            return Optional.empty();
        }
        return value == null ? Optional.ofNullable(field.defaultValue()) : Optional.of((T) value);
    }

    /**
     * Its value or default.
     *
     * @throws IllegalArgumentException saying that it is missing
     */
    public <T> T get(FieldSpec<T> field) {
        return find(field).orElseThrow(field::missing);
    }

    /** A whole number that fits an int. */
    public int getInt(FieldSpec<? extends Number> field) {
        return Math.toIntExact(get(field).longValue());
    }

    /** As a result shows it. */
    <T> Optional<Object> toJsonValue(FieldSpec<T> field) {
        if (byName.get(field.name()) instanceof UnknownCodeException unknown) {
            return Optional.of(unknown.code());
        }
        return has(field) ? find(field).map(field.type()::toJsonValue) : Optional.empty();
    }
}
