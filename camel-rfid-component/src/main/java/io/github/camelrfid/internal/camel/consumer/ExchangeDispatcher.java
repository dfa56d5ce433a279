package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.camel.producer.JournaledChange;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.ExtendedCamelContext;
import org.apache.camel.support.DefaultConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes exchanges of events, and hands them to a consumer's route. */
final class ExchangeDispatcher implements EventDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(ExchangeDispatcher.class);

    private final DefaultConsumer consumer;
    private final Runnable room;

    ExchangeDispatcher(DefaultConsumer consumer, Runnable room) {
        this.consumer = consumer;
        this.room = room;
    }

    @Override
    public void deliver(RfidEvent event, CompletionCallback completion) {
        process(new ExchangeCallback(EventMessage.attachTo(consumer.createExchange(false), event), completion));
    }

    @Override
    public void deliver(RfidEvent event, ChangeJournal journal, CompletionCallback completion) {
        Exchange exchange = EventMessage.attachTo(consumer.createExchange(false), event);
        exchange.setProperty(JournaledChange.ATTEMPT, journal.newAttempt());
        process(new ExchangeCallback(exchange, completion));
    }

    @Override
    public UnremovedRecords unremovedRecords(String reader, String link) {
        ExtendedCamelContext context = consumer.getEndpoint().getCamelContext().getCamelContextExtension();
        synchronized (ExchangeDispatcher.class) {
            UnremovedByReader all = context.getContextPlugin(UnremovedByReader.class);
            if (all == null) {
                all = new UnremovedByReader();
                context.addContextPlugin(UnremovedByReader.class, all);
            }
            return all.records.computeIfAbsent(List.of(reader, link), key -> new UnremovedRecords(reader));
        }
    }

    /** Lives as long as the Camel context. The key is a reader's name and its link. */
    private static final class UnremovedByReader {
        final Map<List<String>, UnremovedRecords> records = new HashMap<>();
    }

    private void process(ExchangeCallback handover) {
        try {
            consumer.getAsyncProcessor().process(handover.exchange, handover);
        } catch (RuntimeException | Error e) {
            handover.exchange.setException(e);
            handover.done(true);
        }
        // A route may leave its thread interrupted. That must not fail the next exchange, or the next command.
        boolean unused = Thread.interrupted();
    }

    @Override
    public void reportFailure(Exception failure) {
        guarded(() -> consumer.getExceptionHandler().handleException(failure));
    }

    @Override
    public void onCapacityAvailable() {
        room.run();
    }

    private static void guarded(Runnable handling) {
        try {
            handling.run();
        } catch (RuntimeException e) {
            LOG.warn("The consumer's exception handler failed", e);
        }
    }

    private final class ExchangeCallback implements AsyncCallback {
        final Exchange exchange;
        private final CompletionCallback completion;
        private boolean ended;

        ExchangeCallback(Exchange exchange, CompletionCallback completion) {
            this.exchange = exchange;
            this.completion = completion;
        }

        @Override
        public void done(boolean synchronously) {
            if (ended) {
                return;
            }
            ended = true;
            Exception failure = exchange.getException();
            boolean succeeded = failure == null && !exchange.isRollbackOnly() && !exchange.isRollbackOnlyLast();
            try {
                if (failure != null) {
                    guarded(() -> consumer.getExceptionHandler()
                            .handleException("Error processing exchange", exchange, failure));
                }
                consumer.releaseExchange(exchange, false);
            } finally {
                completion.done(succeeded);
            }
        }
    }
}
