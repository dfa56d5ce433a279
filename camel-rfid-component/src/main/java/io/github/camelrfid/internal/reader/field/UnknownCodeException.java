package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Hex;

/** Signals that a reader sent a code with no known meaning. The code has been consumed, so decoding can continue. */
public final class UnknownCodeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String code;

    UnknownCodeException(long code, int bytes) {
        super(null, null, false, false);
        this.code = "0x" + Hex.format(BigEndian.toBytes(code, bytes));
    }

    /** Returns the code in hex, such as {@code 0x09}. */
    public String code() {
        return code;
    }
}
