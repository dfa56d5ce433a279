package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.CommandFailedException;

/** Aborts a request, so that the reader replies with a failure status and a text. */
final class RefusalException extends CommandFailedException {
    static final int BAD_PARAMETER = 100;
    static final int BAD_FIELD = 101;
    static final int UNEXPECTED_PARAMETER = 102;
    static final int MISSING_PARAMETER = 103;
    static final int UNSUPPORTED_MESSAGE = 109;
    static final int UNSUPPORTED_VERSION = 110;
    static final int UNSUPPORTED_PARAMETER = 111;
    static final int DEVICE_ERROR = 401;

    private static final long serialVersionUID = 1;

    private final String text;
    private final boolean understood;

    private RefusalException(int status, String text, boolean understood) {
        super(status);
        this.text = text;
        this.understood = understood;
    }

    /** Refuses a request that the reader cannot parse. The reader sends ERROR_MESSAGE instead of the usual reply. */
    static RefusalException notUnderstood(int status, String text) {
        return new RefusalException(status, text, false);
    }

    static RefusalException of(int status, String text) {
        return new RefusalException(status, text, true);
    }

    /** Refuses the request because of the value of a field, unless the condition holds. */
    static void require(boolean condition, String text) {
        if (!condition) {
            throw of(BAD_FIELD, text);
        }
    }

    static int inRange(String field, int value, int min, int max) {
        require(value >= min && value <= max, field + " must be " + min + " to " + max + ", not " + value);
        return value;
    }

    String text() {
        return text;
    }

    boolean isUnderstood() {
        return understood;
    }
}
