package io.github.camelrfid.internal.reader.field;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A list of values of one type. On the wire the entries either follow a count byte or fill the rest of the frame. A
 * user may give a list, a single value, or comma-separated text as in a URI.
 *
 * @param <T> the Java type of an entry
 */
public record ListType<T>(FieldType<T> entryType, int minSize, int maxSize, boolean countPrefixed)
        implements FieldType<List<T>> {
    public static <T> ListType<T> of(FieldType<T> entry, int minSize, int maxSize) {
        return new ListType<>(entry, minSize, maxSize, false);
    }

    public ListType<T> withCountPrefix() {
        return new ListType<>(entryType, minSize, maxSize, true);
    }

    @Override
    public String allowed() {
        return "a list of " + minSize + " to " + maxSize + " entries, each " + entryType.allowed();
    }

    @Override
    public List<T> parse(Object given) {
        Collection<?> entries = entriesOf(given);
        if (entries.size() < minSize || entries.size() > maxSize) {
            throw new IllegalArgumentException(
                    entries.isEmpty() ? "it is empty" : "it has too many or too few entries");
        }
        List<T> values = new ArrayList<>();
        for (Object each : entries) {
            try {
                if (each == null) {
                    throw new IllegalArgumentException("it is null");
                }
                values.add(entryType.parse(each));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "entry " + (values.size() + 1) + " is invalid: " + e.getMessage(), e);
            }
        }
        return List.copyOf(values);
    }

    private Collection<?> entriesOf(Object given) {
        if (given instanceof CharSequence text) {
            return text.toString().isBlank()
                    ? List.of()
                    : List.of(text.toString().split(",", maxSize + 1));
        }
        return given instanceof Collection<?> list ? list : List.of(given);
    }

    @Override
    public byte[] encode(List<T> values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        if (countPrefixed) {
            bytes.write(values.size());
        }
        values.forEach(value -> bytes.writeBytes(entryType.encode(value)));
        return bytes.toByteArray();
    }

    @Override
    public List<T> decode(ByteBuffer bytes) {
        int count = countPrefixed ? bytes.get() & 0xFF : 0;
        List<T> values = new ArrayList<>();
        while (countPrefixed ? values.size() < count : bytes.hasRemaining()) {
            values.add(entryType.decode(bytes));
        }
        return List.copyOf(values);
    }

    @Override
    public Object toJsonValue(List<T> values) {
        return values.stream().map(entryType::toJsonValue).toList();
    }
}
