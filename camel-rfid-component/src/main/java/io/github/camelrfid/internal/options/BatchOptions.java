package io.github.camelrfid.internal.options;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.buffer.BatchSpec;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options {@code batchSize} and {@code batchInterval}. */
public record BatchOptions(@Nullable Integer size, @Nullable Duration interval) {
    /** Returns the batch settings, or null if {@code batchSize} is not set and each exchange carries one event. */
    public @Nullable BatchSpec toSpec(UriOptionNames explicit) {
        if (size == null) {
            explicit.reject(List.of("batchInterval"), "needs batchSize, such as batchSize=500");
            return null;
        }
        return new BatchSpec(size, requireNonNullElse(interval, Duration.ZERO));
    }
}
