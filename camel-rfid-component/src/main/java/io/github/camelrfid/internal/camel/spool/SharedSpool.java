package io.github.camelrfid.internal.camel.spool;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.camel.PlatformThreads;
import io.github.camelrfid.internal.camel.monitoring.BacklogMetrics;
import io.github.camelrfid.internal.camel.monitoring.BacklogStatus;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.spool.Backlog;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.util.StringHelper;
import org.apache.camel.util.URISupport;
import org.jspecify.annotations.Nullable;

/** One open spool of {@code rfid-spool}, with its threads, its delivery counters and its metrics. */
public final class SharedSpool {
    private static final int MAX_ERROR_CHARS = 500;

    private record LastError(String text, Instant time) {}

    private final SharedThreads threads;
    private final Backlog backlog;
    private final AtomicLong delivered = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();
    private final Runnable unpublish;
    private volatile @Nullable LastError lastError;
    private volatile boolean failing;
    private boolean closed;

    SharedSpool(CamelContext context, Path directory) {
        threads = PlatformThreads.create(context.getExecutorServiceManager());
        try {
            backlog = new Backlog(directory, threads);
        } catch (RuntimeException | LinkageError e) {
            threads.close();
            throw e;
        }
        unpublish = BacklogMetrics.publish(context, directory, this::status);
    }

    public Backlog backlog() {
        return backlog;
    }

    Executor workers() {
        return threads.workers();
    }

    public void onExchangeEnded(Exchange exchange, int eventCount, boolean succeeded) {
        if (succeeded) {
            delivered.addAndGet(eventCount);
        } else {
            failures.incrementAndGet();
            lastError = new LastError(describe(exchange.getException()), Instant.now());
        }
        failing = !succeeded;
    }

    private static String describe(@Nullable Exception failure) {
        if (failure == null) {
            return "The route rolled the exchange back";
        }
        String text =
                requireNonNullElse(failure.getMessage(), failure.getClass().getName());
        // Mask any credentials, because the message of a producer's exception often contains the endpoint's URI.
        return TextUtils.printable(StringHelper.limitLength(URISupport.sanitizeUri(text), MAX_ERROR_CHARS));
    }

    public BacklogStatus status() {
        EventBuffer.SpoolStats stats = backlog.stats();
        boolean nowFailing = failing;
        LastError error = lastError;
        return new BacklogStatus(
                stats.depth(),
                stats.bytes(),
                backlog.dropped(),
                delivered.get(),
                failures.get(),
                nowFailing,
                error == null ? null : error.text(),
                error == null ? null : error.time(),
                stats.fault());
    }

    /** Closes the spool. A second caller waits until the first has finished. */
    synchronized void close() {
        if (!closed) {
            closed = true;
            try (threads) {
                unpublish.run();
                backlog.close();
            }
        }
    }
}
