package io.github.camelrfid.simulator.internal;

/** Receives what a device sends on one link. It has the same contract as the public {@code Host}. */
public interface LinkListener {

    void received(byte[] bytes);

    void disconnected();

    /** Returns whether the simulated device opened the connection, as a reader in TCP client mode does. */
    default boolean wasDialed() {
        return false;
    }
}
