package io.github.camelrfid.gs1;

/**
 * Thrown inside this package when input is not a valid EPC. The exception has no stack trace, because a site whose tags
 * do not carry EPCs can trigger it on every read.
 */
final class InvalidEpcException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    InvalidEpcException(String reason) {
        super(reason);
    }

    /**
     * Formats a character for an error message: in quotes if it is visible ASCII, and as its Unicode code otherwise.
     */
    static String describe(char c) {
        return c > ' ' && c < 0x7F ? "'" + c + "'" : "U+" + Gs1Syntax.HEX.toHexDigits(c);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
