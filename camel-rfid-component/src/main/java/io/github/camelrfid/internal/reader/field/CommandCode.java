package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;

/** A command's code as a user gives it. The manuals print codes in hex, so the text 1001 is no decimal number. */
public final class CommandCode implements Type<Number> {
    private final int bytes;
    private final Amount number;

    public CommandCode(int bytes) {
        this.bytes = bytes;
        this.number = Amount.of(bytes, 0, (1 << (Byte.SIZE * bytes)) - 1);
    }

    @Override
    public String allowed() {
        return (bytes == 1 ? "hex with 0x" : "hex, " + 2 * bytes + " digits") + ", or " + number.allowed();
    }

    @Override
    public Number parse(Object given) {
        String digits = given instanceof CharSequence text ? text.toString().replaceAll("[\\s:-]", "") : "";
        if (bytes == 1 && digits.matches("[1-9]\\d")) {
            // Both readings are commands: 34 pauses an mm reader in hex, and writes to a tag in decimal.
            throw new IllegalArgumentException("the text " + digits + " could be hex or decimal");
        }
        return digits.matches("\\p{XDigit}{" + 2 * bytes + "}")
                ? decode(ByteBuffer.wrap(Hex.parse(digits)))
                : number.parse(given);
    }

    @Override
    public byte[] encode(Number code) {
        return number.encode(code);
    }

    @Override
    public Number decode(ByteBuffer wire) {
        return number.decode(wire);
    }
}
