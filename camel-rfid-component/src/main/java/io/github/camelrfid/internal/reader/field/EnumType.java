package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One of a fixed set of names or numbers, each of which has a code on the wire. Names are case-insensitive.
 *
 * @param <T> a string, a number, or an enum whose {@code toString} returns the name
 */
public record EnumType<T>(int bytes, Map<T, Long> codes) implements IntegerCodedType<T> {

    /** Creates a one-byte type in which the values have the codes 0, 1, 2 and so on. */
    public static <T> EnumType<T> of(List<T> values) {
        return withFirstCode(0, values);
    }

    public static EnumType<String> of(String... words) {
        return of(List.of(words));
    }

    public static <T> EnumType<T> withFirstCode(int firstCode, List<T> values) {
        Map<T, Long> codes = new LinkedHashMap<>();
        values.forEach(value -> codes.put(value, (long) firstCode + codes.size()));
        return new EnumType<>(1, codes);
    }

    /** Creates a one-byte type with a single value. Add the other values with {@link #or}. */
    public static <T> EnumType<T> of(T value, int code) {
        return withFirstCode(code, List.of(value));
    }

    /**
     * Creates a type that allows only the given numbers, and encodes each as its plain value in {@code bytes} bytes.
     */
    public static EnumType<Integer> numbers(int bytes, int... values) {
        Map<Integer, Long> codes = new LinkedHashMap<>();
        Arrays.stream(values).forEach(value -> codes.put(value, (long) value));
        return new EnumType<>(bytes, codes);
    }

    public EnumType<T> or(T value, int code) {
        Map<T, Long> more = new LinkedHashMap<>(codes);
        more.put(value, (long) code);
        return new EnumType<>(bytes, more);
    }

    @Override
    public String allowed() {
        return "one of " + codes.keySet().stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    @Override
    public T parse(Object given) {
        String word = normalize(given);
        return codes.keySet().stream()
                .filter(value -> normalize(value).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> UntypedValueConverter.invalidValue(given));
    }

    /** Returns the text to compare. All spellings of a number, such as 16 and 0x10, give the same text. */
    private static String normalize(Object value) {
        boolean word = value instanceof CharSequence || value instanceof Enum<?>;
        return UntypedValueConverter.toNumber(value)
                .map(number -> UntypedValueConverter.canonical(number).toString())
                .orElse(word ? value.toString().strip() : "");
    }

    @Override
    public Object toJsonValue(T value) {
        return value instanceof Number number ? number : String.valueOf(value);
    }

    @Override
    public long codeOf(T value) {
        return requireNonNull(codes.get(value));
    }

    @Override
    public T valueOf(long code) {
        return codes.entrySet().stream()
                .filter(entry -> entry.getValue() == code)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> new UnknownCodeException(code, bytes));
    }
}
