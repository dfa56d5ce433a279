package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.camel.HeaderNames;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.ExtendedCamelContext;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates an exchange for each event or batch, and passes it to the consumer's route. */
record ExchangeDispatcher(DefaultConsumer consumer, Runnable capacityListener, OutcomeListener outcomes)
        implements EventDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(ExchangeDispatcher.class);

    /** Receives the outcome of each exchange. It is called before the exchange is released for reuse. */
    @FunctionalInterface
    interface OutcomeListener {
        void onEnded(Exchange exchange, int eventCount, boolean succeeded);
    }

    ExchangeDispatcher(DefaultConsumer consumer, Runnable capacityListener) {
        this(consumer, capacityListener, (exchange, eventCount, succeeded) -> {});
    }

    @Override
    public void deliver(RfidEvent event, CompletionCallback completion) {
        process(new ExchangeCallback(EventMessage.attachTo(consumer.createExchange(false), event), 1, completion));
    }

    @Override
    public void deliver(RfidEvent event, ChangeJournal journal, CompletionCallback completion) {
        Exchange exchange = EventMessage.attachTo(consumer.createExchange(false), event);
        exchange.setProperty(HeaderNames.CHANGE_JOURNAL, journal.newAttempt());
        process(new ExchangeCallback(exchange, 1, completion));
    }

    @Override
    public void deliverBatch(
            List<RfidEvent> events, List<@Nullable ChangeJournal> journals, CompletionCallback completion) {
        Exchange exchange = BatchMessage.attachTo(consumer.createExchange(false), events, journals);
        process(new ExchangeCallback(exchange, events.size(), completion));
    }

    @Override
    public FetchedDatabaseReadTracker unremovedRecords(String reader, String link) {
        ExtendedCamelContext context = consumer.getEndpoint().getCamelContext().getCamelContextExtension();
        synchronized (ExchangeDispatcher.class) {
            UnremovedByReader all = context.getContextPlugin(UnremovedByReader.class);
            if (all == null) {
                all = new UnremovedByReader();
                context.addContextPlugin(UnremovedByReader.class, all);
            }
            return all.records.computeIfAbsent(List.of(reader, link), key -> new FetchedDatabaseReadTracker(reader));
        }
    }

    /**
     * Holds each reader's {@link FetchedDatabaseReadTracker} for {@code source=database}. This object is kept in the Camel
     * context, so that the trackers survive a route restart. A map key is a list of the reader's name and the link's
     * name.
     */
    private static final class UnremovedByReader {
        final Map<List<String>, FetchedDatabaseReadTracker> records = new HashMap<>();
    }

    private void process(ExchangeCallback callback) {
        try {
            consumer.getAsyncProcessor().process(callback.exchange, callback);
        } catch (RuntimeException | Error e) {
            callback.exchange.setException(e);
            callback.done(true);
        }
        // A route can leave the interrupt flag set, which would make the next exchange or reader command on this thread
        // fail.
        boolean unused = Thread.interrupted();
    }

    @Override
    public void reportFailure(Exception failure) {
        runExceptionHandler(() -> consumer.getExceptionHandler().handleException(failure));
    }

    @Override
    public void onCapacityAvailable() {
        capacityListener.run();
    }

    private static void runExceptionHandler(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException e) {
            LOG.warn("The consumer's exception handler failed", e);
        }
    }

    private final class ExchangeCallback implements AsyncCallback {
        final Exchange exchange;
        private final int eventCount;
        private final CompletionCallback completion;
        private boolean completed;

        ExchangeCallback(Exchange exchange, int eventCount, CompletionCallback completion) {
            this.exchange = exchange;
            this.eventCount = eventCount;
            this.completion = completion;
        }

        @Override
        public void done(boolean synchronously) {
            if (completed) {
                return;
            }
            completed = true;
            Exception failure = exchange.getException();
            boolean succeeded = failure == null && !exchange.isRollbackOnly() && !exchange.isRollbackOnlyLast();
            Object retryAfter = succeeded ? null : exchange.getProperty(HeaderNames.RETRY_AFTER);
            try {
                outcomes.onEnded(exchange, eventCount, succeeded);
                if (failure != null) {
                    runExceptionHandler(() -> consumer.getExceptionHandler()
                            .handleException("Error processing exchange", exchange, failure));
                }
                consumer.releaseExchange(exchange, false);
            } finally {
                if (retryAfter == null) {
                    completion.done(succeeded);
                } else {
                    completion.onOutage(RetryAfterParser.parse(retryAfter, Instant.now()));
                }
            }
        }
    }
}
