package io.github.camelrfid.internal.link;

/** Receives the events of a {@link Link}. The methods can be called on any thread, and must not block. */
public interface LinkListener {

    void onOpened();

    void onReceived(byte[] bytes);

    /**
     * Another connection has arrived from this reader's IP address. That connection waits until this link is closed or
     * {@link Link#rejectDuplicateConnections} is called.
     */
    void onDuplicateConnection();

    /**
     * The link could not be opened, or has ended. The reason is shown to the user, and includes a remedy if one is
     * known.
     */
    void onClosed(String reason);

    /**
     * Called when the link cannot be opened because the TCP connection was refused, or the serial or USB device was not
     * found. Unlike a timeout, this shows for certain that the reader is not available.
     */
    default void onRefused(String reason) {
        onClosed(reason);
    }
}
