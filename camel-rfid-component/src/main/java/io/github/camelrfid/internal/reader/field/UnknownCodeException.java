package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Hex;

/** A reader sent a code that no source explains. It has been taken from the buffer. */
public final class UnknownCodeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String code;

    UnknownCodeException(long code, int bytes) {
        super(null, null, false, false);
        this.code = "0x" + Hex.format(BigEndian.toBytes(code, bytes));
    }

    /** Such as {@code 0x09}. */
    public String code() {
        return code;
    }
}
