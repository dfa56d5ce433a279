package io.github.camelrfid.internal.link;

/** Hears what happens on a link, on any thread. It must not block. */
public interface LinkListener {

    void opened();

    void received(byte[] bytes);

    /** Another connection claims to be this reader, and waits until this one is confirmed or closed. */
    void challenged();

    /** The link failed to open, or ended. The reason says what to do, where that is known. */
    void closed(String reason);

    /** The peer refused the connection, so its host is up and nothing listens on the port. */
    default void refused(String reason) {
        closed(reason);
    }
}
