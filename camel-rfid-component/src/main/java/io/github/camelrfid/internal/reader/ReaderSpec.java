package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.field.Values;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its readers, checked.
 *
 * @param options the values of the family's own
 * @param address the device address, or null for the public one
 * @param name the reader's name, or null for that of its link. Among readers that dial in, it chooses one
 * @param <D> the driver
 */
public record ReaderSpec<D extends Driver>(
        Family<D> family,
        Place place,
        Values options,
        @Nullable Integer address,
        @Nullable String name,
        Timing timing,
        @Nullable Setup<D> setup) {}
