package io.github.camelrfid.gs1;

import java.util.function.Supplier;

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
     * Runs an encoding or decoding step. Rethrows an {@link InvalidEpcException}, which has no stack trace, as a plain
     * {@link IllegalArgumentException} whose message starts with {@code context}.
     */
    @SuppressWarnings("UnusedException") // The cause has no stack trace, and its message is copied.
    static <T> T withContext(String context, Supplier<T> step) {
        try {
            return step.get();
        } catch (InvalidEpcException e) {
            throw new IllegalArgumentException(context + ": " + e.getMessage());
        }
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
