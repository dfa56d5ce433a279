package io.github.camelrfid.simulator;

/** The computer's end of a link to a simulated reader. Called on any thread, also inside {@link Attachment#write}. */
public interface Host {

    /** Takes bytes from the reader, in order and one call at a time. Blocking here holds the reader's output back. */
    void received(byte[] bytes);

    /** Tells, once, that the reader ended the link. Not called for {@link Attachment#close}. */
    void disconnected();
}
