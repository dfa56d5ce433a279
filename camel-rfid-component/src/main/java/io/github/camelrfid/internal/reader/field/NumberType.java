package io.github.camelrfid.internal.reader.field;

import java.math.BigDecimal;

/**
 * A numeric field with a range, in a unit such as dBm or milliseconds. It is sent as the unsigned integer
 * {@code (value - origin) / step}.
 *
 * @param origin the value that is sent as zero
 */
public record NumberType(int bytes, long min, long max, BigDecimal step, long origin)
        implements IntegerCodedType<Number> {

    /** Creates the type of an integer that occupies the given number of bytes. */
    public static NumberType of(int bytes, long min, long max) {
        return new NumberType(bytes, min, max, BigDecimal.ONE, 0);
    }

    /** Creates the type of an integer that occupies one byte. */
    public static NumberType of(long min, long max) {
        return of(1, min, max);
    }

    /** Returns a copy with the given step size. For example, with {@code "0.01"}, the value 2.5 is sent as 250. */
    public NumberType step(String size) {
        return new NumberType(bytes, min, max, new BigDecimal(size), origin);
    }

    /**
     * Returns a copy in which {@code value} is sent as zero. For example, with {@code zeroMeans(1)}, 1 is sent as 0 and
     * 2 is sent as 1.
     */
    public NumberType zeroMeans(long value) {
        return new NumberType(bytes, min, max, step, value);
    }

    @Override
    public String allowed() {
        String range = " from " + min + " to " + max;
        return step.compareTo(BigDecimal.ONE) == 0
                ? "a whole number" + range
                : "a number" + range + " in steps of " + step.toPlainString();
    }

    @Override
    public Number parse(Object given) {
        return UntypedValueConverter.toNumber(given)
                .filter(number -> number.compareTo(BigDecimal.valueOf(min)) >= 0)
                .filter(number -> number.compareTo(BigDecimal.valueOf(max)) <= 0)
                .filter(number -> number.remainder(step).signum() == 0)
                .map(UntypedValueConverter::canonical)
                .orElseThrow(() -> UntypedValueConverter.invalidValue(given));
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
        return UntypedValueConverter.canonical(
                BigDecimal.valueOf(code).multiply(step).add(BigDecimal.valueOf(origin)));
    }
}
