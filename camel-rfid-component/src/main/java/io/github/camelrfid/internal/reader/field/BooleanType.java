package io.github.camelrfid.internal.reader.field;

import java.util.Locale;

/** True or false, in a byte or a bit. */
public enum BooleanType implements IntegerCodedType<Boolean> {
    /** 1 is true. */
    PLAIN,
    /** 0 is true. */
    INVERTED;

    @Override
    public String allowed() {
        return "true or false";
    }

    @Override
    public Boolean parse(Object given) {
        boolean word = given instanceof Boolean || given instanceof CharSequence;
        return switch (word ? given.toString().strip().toLowerCase(Locale.ROOT) : "") {
            case "true" -> true;
            case "false" -> false;
            default -> throw InputValues.invalidValue(given);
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
