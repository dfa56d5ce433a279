package io.github.camelrfid.internal.reader.field;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.ByteBuffer;

/**
 * ASCII text in a field of fixed width.
 *
 * @param bytes the width of the field
 * @param padding the character that fills the rest of the field when the text is sent
 */
public record AsciiType(int bytes, char padding) implements FieldType<String> {
    public static AsciiType of(int bytes) {
        return new AsciiType(bytes, '\0');
    }

    @Override
    public String allowed() {
        return "text of up to " + bytes + " printable ASCII characters";
    }

    @Override
    public String parse(Object given) {
        String text = given instanceof CharSequence ? given.toString().strip() : null;
        if (text == null || text.length() > bytes || !text.chars().allMatch(c -> c >= ' ' && c <= '~')) {
            throw UntypedValueConverter.invalidValue(given);
        }
        return text;
    }

    @Override
    public byte[] encode(String value) {
        return (value + String.valueOf(padding).repeat(bytes - value.length())).getBytes(US_ASCII);
    }

    @Override
    public String decode(ByteBuffer from) {
        byte[] text = new byte[bytes];
        from.get(text);
        return TextUtils.decodeAscii(text, 0, bytes);
    }
}
