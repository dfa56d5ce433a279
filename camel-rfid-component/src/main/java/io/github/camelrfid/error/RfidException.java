package io.github.camelrfid.error;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The base class of all operation failures. The subclass indicates what may have changed, and therefore whether
 * retrying is safe.
 */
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

    /**
     * Returns the name of this kind of failure as it appears in JSON and on the command line, such as
     * {@code tagNotFound}.
     */
    public final String error() {
        return error;
    }

    /**
     * Returns this failure as a new map with the keys {@code error} and {@code message}. A refusal that has an error
     * code also has the keys {@code code} and {@code meaning}.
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
