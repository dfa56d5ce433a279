package io.github.camelrfid.error;

import java.util.LinkedHashMap;
import java.util.Map;

/** An operation failed. The subclass tells what may have happened, and so whether a retry is safe. */
public abstract sealed class RfidException extends RuntimeException
        permits InvalidRequestException,
                ReaderUnavailableException,
                TagNotFoundException,
                RefusedException,
                VerificationFailedException,
                OutcomeUnknownException {
    private static final long serialVersionUID = 1L;

    private final String error;

    RfidException(String error, String message) {
        super(message);
        this.error = error;
    }

    /** The kind in one word, as the command line prints it: {@code tagNotFound}, for example. */
    public final String error() {
        return error;
    }

    /**
     * The failure as an answer, in a new map: {@code error} and {@code message}, and for a refusal with a code also {@code
     * code} and {@code meaning}.
     */
    public final Map<String, Object> toMap() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("error", error);
        fields.put("message", getMessage());
        if (this instanceof RefusedException refused && !refused.code().isEmpty()) {
            fields.put("code", refused.code());
            fields.put("meaning", refused.meaning());
        }
        return fields;
    }

    @Override
    public final String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
