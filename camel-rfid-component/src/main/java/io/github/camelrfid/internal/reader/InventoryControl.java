package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.FieldValues;

/**
 * Tells a driver which endpoints use its reader, so that the driver can start, stop and configure the reader's
 * inventory for them. Any thread may call these methods. They do not block, because the driver sends the resulting
 * commands later, in {@link Driver#cleanUp}.
 *
 * <p>A driver that offers this interface applies back pressure by stopping the reader's inventory, while the host keeps
 * reading from the socket. See {@link ReadBacklog}.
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
    void addConsumer(ReaderHandle<?> endpoint, ConsumerReadRequirements demand);

    void removeEndpoint(ReaderHandle<?> endpoint);
}
