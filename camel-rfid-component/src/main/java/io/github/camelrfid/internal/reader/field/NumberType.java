package io.github.camelrfid.internal.reader.field;

import java.math.BigDecimal;

/** A number within a range, in human units. On the wire it is a count of steps. Its methods return changed copies. */
public final class NumberType implements IntegerCodedType<Number> {
    private final int bytes;
    private final long min;
    private final long max;
    private final BigDecimal step;
    private final long origin;
    private final String unit;

    private NumberType(int bytes, long least, long most, BigDecimal step, long origin, String unit) {
        this.bytes = bytes;
        this.min = least;
        this.max = most;
        this.step = step;
        this.origin = origin;
        this.unit = unit;
    }

    /** A whole number that takes so many bytes. */
    public static NumberType of(int bytes, long least, long most) {
        return new NumberType(bytes, least, most, BigDecimal.ONE, 0, "");
    }

    /** One byte. */
    public static NumberType of(long least, long most) {
        return of(1, least, most);
    }

    /** One count on the wire is so much, such as {@code "0.01"} or {@code "100"}. */
    public NumberType step(String size) {
        return new NumberType(bytes, min, max, new BigDecimal(size), origin, unit);
    }

    /** Zero on the wire means so much: 1 for a count that is sent less one. */
    public NumberType zeroMeans(long value) {
        return new NumberType(bytes, min, max, step, value, unit);
    }

    public NumberType unit(String name) {
        return new NumberType(bytes, min, max, step, origin, " " + name);
    }

    @Override
    public String allowed() {
        String range = " from " + min + " to " + max + unit;
        return step.compareTo(BigDecimal.ONE) == 0
                ? "a whole number" + range
                : "a number" + range + " in steps of " + step.toPlainString();
    }

    @Override
    public Number parse(Object given) {
        return InputValues.toNumber(given)
                .filter(number -> number.compareTo(BigDecimal.valueOf(min)) >= 0)
                .filter(number -> number.compareTo(BigDecimal.valueOf(max)) <= 0)
                .filter(number -> number.remainder(step).signum() == 0)
                .map(InputValues::canonical)
                .orElseThrow(() -> InputValues.invalidValue(given));
    }

    @Override
    public int bytes() {
        return bytes;
    }

    @Override
    public long codeOf(Number value) {
        return new BigDecimal(value.toString())
                .subtract(BigDecimal.valueOf(origin))
                .divideToIntegralValue(step)
                .longValueExact();
    }

    @Override
    public Number valueOf(long code) {
        return InputValues.canonical(BigDecimal.valueOf(code).multiply(step).add(BigDecimal.valueOf(origin)));
    }
}
