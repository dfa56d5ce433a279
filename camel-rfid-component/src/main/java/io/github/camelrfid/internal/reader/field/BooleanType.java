package io.github.camelrfid.internal.reader.field;

import java.util.Locale;

/** A boolean that is encoded in a byte or a bit. */
public enum BooleanType implements IntegerCodedType<Boolean> {
    /** Encodes true as 1. */
    PLAIN,
    /** Encodes true as 0. */
    INVERTED;

    @Override
    public String allowed() {
        return "true or false";
    }

    @Override
    public Boolean parse(Object given) {
        boolean isText = given instanceof Boolean || given instanceof CharSequence;
        return switch (isText ? given.toString().strip().toLowerCase(Locale.ROOT) : "") {
            case "true" -> true;
            case "false" -> false;
            default -> throw UntypedValueConverter.invalidValue(given);
        };
    }

    @Override
    public int bytes() {
        return 1;
    }

    @Override
    public long codeOf(Boolean value) {
        return value == (this == PLAIN) ? 1 : 0;
    }

    @Override
    public Boolean valueOf(long code) {
        if (code > 1) {
            throw new UnknownCodeException(code, 1);
        }
        return (code == 1) == (this == PLAIN);
    }
}
