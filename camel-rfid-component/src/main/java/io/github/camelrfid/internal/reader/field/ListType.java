package io.github.camelrfid.internal.reader.field;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Values of one type in a row, to the end of a frame or after a byte that holds their number. People may give a list,
 * one value alone, or text with commas, as a URI has it.
 *
 * @param <T> an entry
 */
public record ListType<T>(FieldType<T> entryType, int minSize, int maxSize, boolean countPrefixed)
        implements FieldType<List<T>> {
    public static <T> ListType<T> of(FieldType<T> entry, int least, int most) {
        return new ListType<>(entry, least, most, false);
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
            throw new IllegalArgumentException(entries.isEmpty() ? "it is empty" : "it has more or fewer");
        }
        List<T> values = new ArrayList<>();
        for (Object each : entries) {
            try {
                if (each == null) {
                    throw new IllegalArgumentException("it is null");
                }
                values.add(entryType.parse(each));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("entry " + (values.size() + 1) + " is wrong: " + e.getMessage(), e);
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
