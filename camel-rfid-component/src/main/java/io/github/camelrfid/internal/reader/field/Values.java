package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checked values, by the names of their fields. It is immutable, and its text shows none of them. */
public final class Values {
    public static final Values NONE = new Values(Map.of());

    private final Map<String, Object> byName;

    private Values(Map<String, Object> byName) {
        this.byName = byName;
    }

    public static <T> Values of(Field<T> field, T value) {
        return NONE.with(field, value);
    }

    public <T> Values with(Field<T> field, T value) {
        return put(field, requireNonNull(value));
    }

    Values withUnknown(Field<?> field, UnknownValue unknown) {
        return put(field, unknown);
    }

    private Values put(Field<?> field, Object value) {
        Map<String, Object> more = new HashMap<>(byName);
        more.put(field.name(), value);
        return new Values(more);
    }

    public Values without(List<Field<?>> fields) {
        Map<String, Object> fewer = new HashMap<>(byName);
        fields.forEach(field -> fewer.remove(field.name()));
        return new Values(fewer);
    }

    /** Whether it was given or came in a reply. A default does not count. */
    public boolean has(Field<?> field) {
        return byName.containsKey(field.name());
    }

    /** Its value or default. Empty if it has neither, or came as an unknown code. */
    @SuppressWarnings("unchecked") // Only with() puts a value in, under a field of its type.
    public <T> Optional<T> find(Field<T> field) {
        Object value = byName.get(field.name());
        if (value instanceof UnknownValue) {
            return Optional.empty();
        }
        return value == null ? Optional.ofNullable(field.fallback()) : Optional.of((T) value);
    }

    /**
     * Its value or default.
     *
     * @throws IllegalArgumentException saying that it is missing
     */
    public <T> T get(Field<T> field) {
        return find(field).orElseThrow(field::missing);
    }

    /** A whole number that fits an int. */
    public int number(Field<? extends Number> field) {
        return Math.toIntExact(get(field).longValue());
    }

    /** As a result shows it. */
    <T> Optional<Object> shown(Field<T> field) {
        if (byName.get(field.name()) instanceof UnknownValue unknown) {
            return Optional.of(unknown.code());
        }
        return has(field) ? find(field).map(field.type()::show) : Optional.empty();
    }
}
