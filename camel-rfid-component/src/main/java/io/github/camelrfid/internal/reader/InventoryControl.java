package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.FieldValues;

/**
 * Lets a driver start, stop and set up its reader's inventory according to the endpoints that use the reader. The driver applies
 * a change in {@link Driver#cleanUp}. Any thread may call these methods, and they do not block.
 *
 * <p>Back pressure stops the inventory of such a reader, and does not pause its link. See {@link ReadBacklog}.
 */
public interface InventoryControl {
    /**
     * Adds an endpoint with the values of the protocol's options.
     *
     * @throws IllegalArgumentException if an option conflicts with that of another endpoint
     */
    void addEndpoint(ReaderHandle<?> endpoint, FieldValues options);

    /**
     * Records that an endpoint that was added is a consumer.
     *
     * @throws IllegalArgumentException if the reader cannot serve this consumer together with its other consumers
     */
    void addConsumer(ReaderHandle<?> endpoint, ReadDemand demand);

    void removeEndpoint(ReaderHandle<?> endpoint);
}
