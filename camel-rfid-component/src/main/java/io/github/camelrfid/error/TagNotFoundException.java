package io.github.camelrfid.error;

/** Thrown when the requested tag is not in the reader's field, or leaves the field during the operation. */
public final class TagNotFoundException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should name the tag and the reader. */
    public TagNotFoundException(String message) {
        super("tagNotFound", message);
    }
}
