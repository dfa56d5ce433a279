package io.github.camelrfid.internal.reader.field;

import java.math.BigDecimal;

/** A number within a range, in human units. On the wire it is a count of steps. Its methods return changed copies. */
public final class Amount implements Coded<Number> {
    private final int bytes;
    private final long least;
    private final long most;
    private final BigDecimal step;
    private final long origin;
    private final String unit;

    private Amount(int bytes, long least, long most, BigDecimal step, long origin, String unit) {
        this.bytes = bytes;
        this.least = least;
        this.most = most;
        this.step = step;
        this.origin = origin;
        this.unit = unit;
    }

    /** A whole number that takes so many bytes. */
    public static Amount of(int bytes, long least, long most) {
        return new Amount(bytes, least, most, BigDecimal.ONE, 0, "");
    }

    /** One byte. */
    public static Amount of(long least, long most) {
        return of(1, least, most);
    }

    /** One count on the wire is so much, such as {@code "0.01"} or {@code "100"}. */
    public Amount step(String size) {
        return new Amount(bytes, least, most, new BigDecimal(size), origin, unit);
    }

    /** Zero on the wire means so much: 1 for a count that is sent less one. */
    public Amount countedFrom(long value) {
        return new Amount(bytes, least, most, step, value, unit);
    }

    public Amount unit(String name) {
        return new Amount(bytes, least, most, step, origin, " " + name);
    }

    @Override
    public String allowed() {
        String range = " from " + least + " to " + most + unit;
        return step.compareTo(BigDecimal.ONE) == 0
                ? "a whole number" + range
                : "a number" + range + " in steps of " + step.toPlainString();
    }

    @Override
    public Number parse(Object given) {
        return Given.number(given)
                .filter(number -> number.compareTo(BigDecimal.valueOf(least)) >= 0)
                .filter(number -> number.compareTo(BigDecimal.valueOf(most)) <= 0)
                .filter(number -> number.remainder(step).signum() == 0)
                .map(Given::plain)
                .orElseThrow(() -> Given.wrong(given));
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
        return Given.plain(BigDecimal.valueOf(code).multiply(step).add(BigDecimal.valueOf(origin)));
    }
}
