package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.TextUtils;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the plain values that JSON, maps and URIs hold. */
final class InputValues {
    private static final int MAX_DIGITS = 40;
    private static final Pattern HEX_NUMBER = Pattern.compile("0[xX][0-9a-fA-F]+");

    private InputValues() {}

    /** A number, also in quotes or with {@code 0x}; empty if it is none. */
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
            // Arithmetic on 1e999999999 would take minutes.
            return Optional.of(number).filter(it -> it.scale() >= -MAX_DIGITS && it.scale() <= MAX_DIGITS);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** The one form of a number that equals itself however it was written. */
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

    /** Says what the value is. Not for one that may be a secret. */
    static IllegalArgumentException invalidValue(Object given) {
        return given instanceof Number || given instanceof CharSequence || given instanceof Enum<?>
                ? new IllegalArgumentException("it is " + TextUtils.quoted(given.toString()))
                : invalidType(given);
    }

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
