package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.delivery.FilterSpec;
import io.github.camelrfid.internal.delivery.QueueLimits;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.site.SiteSpec;
import io.github.camelrfid.internal.spool.SpoolSpec;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its consumer, checked.
 *
 * @param site null unless it emits presence
 */
public record IntakeSpec(
        ReaderSpec<?> readers,
        ReadSource source,
        Emit emit,
        @Nullable SiteSpec site,
        FilterSpec filter,
        QueueLimits limits,
        @Nullable SpoolSpec spool,
        boolean linkEvents) {}
