package io.github.camelrfid.internal.protocol.llrp.codec;

/** Thrown when the content of an LLRP message does not match its length fields, or lacks a required parameter. */
public final class MalformedMessageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MalformedMessageException(String message) {
        super(message, null, false, false);
    }
}
