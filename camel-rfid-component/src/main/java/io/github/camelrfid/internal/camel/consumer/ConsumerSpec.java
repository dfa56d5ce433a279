package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.filter.FilterSpec;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its consumer, checked.
 *
 * @param presence null unless it emits presence
 */
public record ConsumerSpec(
        ReaderSpec<?> readers,
        ReadSource source,
        EmitMode emit,
        @Nullable PresenceSpec presence,
        FilterSpec filter,
        QueueLimits limits,
        @Nullable SpoolSpec spool,
        boolean linkEvents) {}
