package io.github.camelrfid.gs1;

/** Why something is no EPC. It has no stack trace, because most tags of a site may be refused on every read. */
final class InvalidEpcException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    InvalidEpcException(String reason) {
        super(reason);
    }

    /** A character as a message may show it, whatever it is. */
    static String describe(char c) {
        return c > ' ' && c < 0x7F ? "'" + c + "'" : "U+" + Gs1Syntax.HEX.toHexDigits(c);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
