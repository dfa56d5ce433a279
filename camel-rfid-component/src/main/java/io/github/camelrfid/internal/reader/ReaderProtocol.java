package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.Map;
import java.util.Optional;

/**
 * Creates the codec, the driver and the operations of one reader protocol. An implementation has no state.
 *
 * @param <D> the protocol's driver
 */
public interface ReaderProtocol<D extends Driver> {
    ProtocolProfile profile();

    /** Creates the codec for the given values of this protocol's own endpoint options, such as {@code framing}. */
    ProtocolCodec codec(FieldValues options);

    /** Returns the driver that all endpoints of the reader share. */
    D driver(ReaderSession session, FieldValues options);

    /** Returns the operations that a producer can run. A consumer does not call this, so it loads none of their classes. */
    OperationRegistry<D> operations();

    /**
     * Returns whether the driver starts the reader's continuous inventory itself, as in LLRP. If so, the user need not
     * configure the reader to push its reads.
     */
    default boolean hostStartsReading() {
        return false;
    }

    /** Returns the factory default TCP port for TLS. */
    default int tlsPort() {
        return profile().tcpPort();
    }

    /**
     * Throws an {@link IllegalArgumentException} if the values of this protocol's own endpoint options conflict with
     * each other.
     */
    default void checkOptions(FieldValues options) {}

    /** Returns whether all endpoints on a link must have the same value for this protocol-specific option. */
    default boolean mustAgreeOn(FieldSpec<?> option) {
        return true;
    }

    /** Returns whether an endpoint option that is specific to this protocol has an effect on the given transport. */
    default boolean supportsOption(FieldSpec<?> option, String transport) {
        return true;
    }

    /**
     * Checks whether the options select a frame format that has no device address. If so, returns the responsible
     * option with its value, such as {@code framing=bare}. Otherwise returns empty.
     */
    default Optional<String> optionWithoutAddress(FieldValues options) {
        return Optional.empty();
    }

    /**
     * Returns the value of the option {@code source} (push, inventory or database) that suits a reader's settings.
     * {@code config} holds those settings as the operation {@code getConfig} returns them.
     */
    default ReadSource sourceFor(Map<String, ?> config) {
        return ReadSource.INVENTORY;
    }
}
