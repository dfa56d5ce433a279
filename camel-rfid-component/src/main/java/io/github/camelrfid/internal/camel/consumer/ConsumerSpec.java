package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import org.jspecify.annotations.Nullable;

/**
 * The validated options of a consumer.
 *
 * @param presence null unless {@code emit} is {@code presence} or {@code passages}
 * @param spool null unless {@code spoolDirectory} is set
 */
public record ConsumerSpec(
        ReaderSpec<?> readers,
        ReadSource source,
        EmitMode emit,
        @Nullable PresenceSpec presence,
        ReadFilterSpec filter,
        QueueLimits limits,
        @Nullable SpoolSpec spool,
        boolean linkEvents) {}
