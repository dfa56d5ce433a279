package io.github.camelrfid.error;

/** The tag is not in the field. */
public final class TagNotFoundException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** With a message that names the tag and the reader. */
    public TagNotFoundException(String message) {
        super("tagNotFound", message);
    }
}
