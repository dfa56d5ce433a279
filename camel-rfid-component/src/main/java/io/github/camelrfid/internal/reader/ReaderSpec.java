package io.github.camelrfid.internal.reader;

import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its readers, checked.
 *
 * @param address the device address, or null for the public one
 * @param name the reader's name, or null for that of its link. Among readers that dial in, it chooses one
 * @param <D> the driver
 */
public record ReaderSpec<D extends Driver>(
        Family<D> family,
        Place place,
        ProtocolOptions options,
        @Nullable Integer address,
        @Nullable String name,
        Timing timing,
        @Nullable Setup<D> setup) {}
