package io.github.camelrfid.internal.delivery.buffer;

/** Receives the notifications of an {@link EventBuffer} that belong to no exchange. */
public interface BufferListener {
    /** Passes a failure to the consumer's exception handler. This method may block. */
    void reportFailure(Exception failure);

    /** Called when the buffer is no longer full, so that back pressure can end. */
    void onCapacityAvailable();
}
