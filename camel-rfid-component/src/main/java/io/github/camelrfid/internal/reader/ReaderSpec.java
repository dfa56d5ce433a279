package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.FieldValues;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint's validated options that describe its readers.
 *
 * @param options the values of the protocol's own options
 * @param address the device address, or null for the broadcast address
 * @param name the reader's name, or null to name the reader after its link. On a listening port, the name selects one reader
 * @param initializer applies the option {@code config}, or is null if that option is not set
 * @param <D> the protocol's driver
 */
public record ReaderSpec<D extends Driver>(
        ReaderProtocol<D> protocol,
        ConnectionTarget target,
        FieldValues options,
        @Nullable Integer address,
        @Nullable String name,
        Timeouts timeouts,
        @Nullable ReaderInitializer<D> initializer) {
    /** Returns whether the protocol has the option {@code readTid}. */
    public boolean canReadTid() {
        return protocol.profile().options().contains(CommonOptions.READ_TID);
    }

    /** Returns whether the endpoint asks for the TID with each read. */
    public boolean readsTid() {
        return options.get(CommonOptions.READ_TID);
    }

    /** Returns a copy with {@code readTid=true}. The protocol must {@linkplain #canReadTid have that option}. */
    public ReaderSpec<D> withReadTid() {
        return new ReaderSpec<>(
                protocol, target, options.with(CommonOptions.READ_TID, true), address, name, timeouts, initializer);
    }
}
