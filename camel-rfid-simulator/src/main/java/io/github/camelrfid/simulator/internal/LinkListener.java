package io.github.camelrfid.simulator.internal;

/**
 * Receives what a simulated device sends on one link. This is the internal counterpart of the public interface
 * {@code Host}, which documents when the methods are called.
 */
public interface LinkListener {

    void received(byte[] bytes);

    void disconnected();

    /** Returns whether the simulated device opened the connection, as a reader in TCP client mode does. */
    default boolean wasDialed() {
        return false;
    }
}
