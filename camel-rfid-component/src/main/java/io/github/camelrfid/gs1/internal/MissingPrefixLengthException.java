package io.github.camelrfid.gs1.internal;

/**
 * Thrown when a GS1 identity cannot be encoded because the length of its company prefix was not given. A caller can
 * catch this exception and add a hint to the message, such as "Give --prefix-length".
 */
public final class MissingPrefixLengthException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** @param context the start of the message, such as "Cannot encode sgtin-96" */
    public MissingPrefixLengthException(String context) {
        super(
                context
                        + ": the length of the company prefix is missing; an element string or a Digital Link does not show it");
    }
}
