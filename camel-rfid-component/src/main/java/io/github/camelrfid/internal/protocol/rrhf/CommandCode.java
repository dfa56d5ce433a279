package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Type;
import java.nio.ByteBuffer;

/** A command's code as a user gives it. The manual prints codes in hex, so the text 1001 is no decimal number. */
final class CommandCode implements Type<Number> {
    private static final int BYTES = 2;
    private static final Amount NUMBER = Amount.of(BYTES, 0, 0xFFFF);

    @Override
    public String allowed() {
        return "hex, 4 digits, or " + NUMBER.allowed();
    }

    @Override
    public Number parse(Object given) {
        if (given instanceof CharSequence text
                && text.toString().strip().matches("\\p{XDigit}{2}[ :-]?\\p{XDigit}{2}")) {
            return decode(ByteBuffer.wrap(Octets.of(BYTES).parse(given)));
        }
        return NUMBER.parse(given);
    }

    @Override
    public byte[] encode(Number code) {
        return NUMBER.encode(code);
    }

    @Override
    public Number decode(ByteBuffer bytes) {
        return NUMBER.decode(bytes);
    }
}
