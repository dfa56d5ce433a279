package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.ByteBuffer;

/**
 * The type of an argument that holds a command code in hex, such as {@code 0x34}. Plain {@code 34} is rejected, as text
 * and as a number, because the user could mean hex or decimal. A wrong guess is dangerous: on an mm reader, hex 34
 * pauses the reader, but decimal 34 writes to a tag.
 */
public record CommandCodeType(int bytes) implements IntegerCodedType<Number> {

    @Override
    public String allowed() {
        return "text in hex, " + 2 * bytes + " digits after 0x";
    }

    @Override
    public Number parse(Object given) {
        String text = given instanceof CharSequence || given instanceof Number ? given.toString() : "";
        String digits = text.replaceAll("[\\s:]|(?<=\\w)-", "");
        if (given instanceof Number || digits.matches("\\d+")) {
            throw new IllegalArgumentException(TextUtils.quoted(text) + " could be hex or decimal");
        }
        if (!digits.matches("(0[xX])?\\p{XDigit}{" + 2 * bytes + "}")) {
            throw UntypedValueConverter.invalidValue(given);
        }
        return decode(ByteBuffer.wrap(Hex.parse(digits)));
    }

    @Override
    public long codeOf(Number value) {
        return value.longValue();
    }

    @Override
    public Number valueOf(long code) {
        return Math.toIntExact(code);
    }
}
