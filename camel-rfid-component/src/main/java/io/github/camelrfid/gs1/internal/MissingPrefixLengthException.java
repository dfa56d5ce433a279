package io.github.camelrfid.gs1.internal;

/**
 * Thrown when an identity cannot be encoded without the length of its GS1 company prefix. A caller catches this
 * exception to name its own option for that length.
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
