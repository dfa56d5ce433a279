package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.delivery.FilterSpec;
import io.github.camelrfid.internal.delivery.QueueLimits;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.Source;

/** All that an endpoint says about its consumer, checked. */
public record IntakeSpec(
        ReaderSpec<?> readers, Source source, Emit emit, FilterSpec filter, QueueLimits limits, boolean linkEvents) {}
