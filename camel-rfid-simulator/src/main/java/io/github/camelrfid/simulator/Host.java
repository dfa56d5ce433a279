package io.github.camelrfid.simulator;

/**
 * Receives what a simulated device sends on an in-process link. The methods may be called on any thread, including from
 * within {@link Attachment#write}.
 */
public interface Host {

    /**
     * Called with bytes from the device, in order and never concurrently. While this method blocks, the device sends
     * nothing more on this link.
     */
    void received(byte[] bytes);

    /** Called once when the device closes the link. It is not called for {@link Attachment#close}. */
    void disconnected();
}
