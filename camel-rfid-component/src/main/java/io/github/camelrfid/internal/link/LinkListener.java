package io.github.camelrfid.internal.link;

/** Hears what happens on a link, on any thread. It must not block. */
public interface LinkListener {

    void onOpened();

    void onReceived(byte[] bytes);

    /** Another connection claims to be this reader, and waits until this one is confirmed or closed. */
    void onDuplicateConnection();

    /** The link failed to open, or ended. The reason says what to do, where that is known. */
    void onClosed(String reason);

    /** The peer refused the connection, so its host is up and nothing listens on the port. */
    default void onRefused(String reason) {
        onClosed(reason);
    }
}
