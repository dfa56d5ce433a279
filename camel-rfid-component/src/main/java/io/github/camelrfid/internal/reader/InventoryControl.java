package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.FieldValues;

/**
 * Lets a driver start, stop and set up its reader's inventory according to the endpoints that use the reader. The
 * driver applies a change in {@link Driver#cleanUp}. Any thread may call these methods, and they do not block.
 *
 * <p>If a route cannot keep up, the driver stops the reader's inventory, and the host goes on reading from the socket.
 * See {@link ReadBacklog}.
 */
public interface InventoryControl {
    /**
     * Adds an endpoint with the values of the protocol's options.
     *
     * @throws IllegalArgumentException if an option conflicts with that of another endpoint
     */
    void addEndpoint(ReaderHandle<?> endpoint, FieldValues options);

    /**
     * Registers which reads a consumer needs. Its endpoint must have been passed to {@link #addEndpoint} first.
     *
     * @throws IllegalArgumentException if the reader cannot serve this consumer together with its other consumers
     */
    void addConsumer(ReaderHandle<?> endpoint, ReadDemand demand);

    void removeEndpoint(ReaderHandle<?> endpoint);
}
