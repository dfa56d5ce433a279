package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.TextUtils;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Converts and describes the untyped values that come from JSON, maps and URIs. */
final class UntypedValueConverter {
    private static final int MAX_DIGITS = 40;
    private static final Pattern HEX_NUMBER = Pattern.compile("0[xX][0-9a-fA-F]+");

    private UntypedValueConverter() {}

    /**
     * Parses a number, which may be given as text and may start with {@code 0x}. Returns empty if the value is not a
     * number.
     */
    static Optional<BigDecimal> toNumber(Object given) {
        String text = given instanceof Number || given instanceof CharSequence
                ? given.toString().strip()
                : "";
        if (text.length() > MAX_DIGITS) {
            return Optional.empty();
        }
        try {
            BigDecimal number = HEX_NUMBER.matcher(text).matches()
                    ? new BigDecimal(new BigInteger(text.substring(2), 16))
                    : new BigDecimal(text);
            // Reject numbers with a huge exponent, because arithmetic on a value such as 1e999999999 would take
            // minutes.
            return Optional.of(number).filter(it -> it.scale() >= -MAX_DIGITS && it.scale() <= MAX_DIGITS);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** Returns an Integer, a Long or a BigDecimal without trailing zeros, so that equal numbers are {@code equals}. */
    static Number canonical(BigDecimal number) {
        BigDecimal stripped = number.stripTrailingZeros();
        if (stripped.scale() > 0 || stripped.toBigInteger().bitLength() >= Long.SIZE) {
            return stripped;
        }
        long whole = stripped.longValueExact();
        if (whole == (int) whole) {
            return (int) whole;
        }
        return whole;
    }

    /** Reports an invalid value and quotes it. Do not use this method for a value that may be a secret. */
    static IllegalArgumentException invalidValue(Object given) {
        return given instanceof Number || given instanceof CharSequence || given instanceof Enum<?>
                ? new IllegalArgumentException("it is " + TextUtils.quoted(given.toString()))
                : invalidType(given);
    }

    /** Reports an invalid value by its type, without quoting it. */
    static IllegalArgumentException invalidType(Object given) {
        String kind = "a " + given.getClass().getSimpleName();
        if (given instanceof Map<?, ?>) {
            kind = "an object";
        } else if (given instanceof Collection<?>) {
            kind = "a list";
        } else if (given instanceof CharSequence) {
            kind = "text";
        } else if (given instanceof Number) {
            kind = "a number";
        } else if (given instanceof Boolean) {
            kind = given.toString();
        }
        return new IllegalArgumentException("it is " + kind);
    }
}
