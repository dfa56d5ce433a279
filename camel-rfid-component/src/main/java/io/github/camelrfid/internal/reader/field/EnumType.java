package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One of some words or numbers, each with its code. Words are taken in any case.
 *
 * @param <T> text, an enum whose text is the word, or a number
 */
public final class EnumType<T> implements IntegerCodedType<T> {
    private final int bytes;
    private final Map<T, Long> codes;

    private EnumType(int bytes, Map<T, Long> codes) {
        this.bytes = bytes;
        this.codes = codes;
    }

    /** One byte, with the codes 0, 1, 2 and so on. */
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

    /** One byte; {@link #or} adds the other values. */
    public static <T> EnumType<T> of(T value, int code) {
        return withFirstCode(code, List.of(value));
    }

    /** Numbers that are their own codes. */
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
                .orElseThrow(() -> InputValues.invalidValue(given));
    }

    /** A number is the same word however it is written. */
    private static String normalize(Object value) {
        boolean word = value instanceof CharSequence || value instanceof Enum<?>;
        return InputValues.toNumber(value)
                .map(number -> InputValues.canonical(number).toString())
                .orElse(word ? value.toString().strip() : "");
    }

    @Override
    public Object toJsonValue(T value) {
        return value instanceof Number number ? number : String.valueOf(value);
    }

    @Override
    public int bytes() {
        return bytes;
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
