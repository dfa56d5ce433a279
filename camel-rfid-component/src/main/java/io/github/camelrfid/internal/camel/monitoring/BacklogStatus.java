package io.github.camelrfid.internal.camel.monitoring;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The state of the spool (the on-disk event store) behind an {@code rfid-spool} endpoint. The counters start at 0 when
 * the spool is opened.
 *
 * @param depth the number of stored events. Each read within a round is counted separately
 * @param delivered the number of events whose exchanges have succeeded
 * @param failures the number of exchanges that have failed
 * @param failing true if the latest exchange failed
 * @param lastError why an exchange last failed, even if later exchanges have succeeded
 * @param fault why the spool cannot accept or deliver events, or null if it is healthy
 */
public record BacklogStatus(
        long depth,
        long bytes,
        long dropped,
        long delivered,
        long failures,
        boolean failing,
        @Nullable String lastError,
        @Nullable Instant lastErrorTime,
        @Nullable String fault) {}
