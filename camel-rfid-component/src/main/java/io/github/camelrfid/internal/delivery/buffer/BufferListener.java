package io.github.camelrfid.internal.delivery.buffer;

/** Is told when an {@link EventBuffer} has a failure outside any exchange, and when it is no longer full. */
public interface BufferListener {
    /** Passes a failure to the consumer's exception handler. This method may block. */
    void reportFailure(Exception failure);

    /** Called when the buffer is no longer full, so that back pressure can end. */
    void onCapacityAvailable();
}
