package io.github.camelrfid.internal.camel;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * The value of the property {@link Headers#CHANGE_JOURNAL} in the exchange of a batch. Changes are recorded for each
 * event and never for a batch, because a retry can group the events differently.
 */
public final class BatchJournal {
    private final List<RfidEvent> events;
    private final List<@Nullable ChangeJournal> journals;

    /** Filled at the first look-up, because most batches are never split. */
    private final Map<RfidEvent, ChangeJournal.@Nullable Attempt> attempts = new HashMap<>();

    /** Creates the journal. An event whose entry in {@code journals} is null is never retried. */
    public BatchJournal(List<RfidEvent> events, List<@Nullable ChangeJournal> journals) {
        this.events = events;
        this.journals = journals;
    }

    /**
     * Returns the journal in which a producer must record the exchange's changes, or null if the exchange is never
     * retried.
     *
     * @throws InvalidRequestException if the exchange belongs to a batch that can be retried, and not to one of its
     *     events
     */
    public static ChangeJournal.@Nullable Attempt attemptOf(Exchange exchange) {
        Object journal = exchange.getProperty(Headers.CHANGE_JOURNAL);
        if (journal instanceof BatchJournal batch) {
            if (!(exchange.getMessage().getBody() instanceof RfidEvent event && batch.assign(exchange, event))) {
                throw new InvalidRequestException("Refused to change a tag or reader for a whole batch, because a retry"
                        + " can group the events differently and would repeat the change. Put this step inside"
                        + " split(body())");
            }
            journal = exchange.getProperty(Headers.CHANGE_JOURNAL);
        }
        return journal instanceof ChangeJournal.Attempt attempt ? attempt : null;
    }

    /** Makes the exchange record its changes in the event's journal. Returns false if the event is not in the batch. */
    public synchronized boolean assign(Exchange exchange, RfidEvent event) {
        if (attempts.isEmpty()) {
            for (int i = 0; i < events.size(); i++) {
                ChangeJournal journal = journals.get(i);
                attempts.put(events.get(i), journal == null ? null : journal.newAttempt());
            }
        }
        if (!attempts.containsKey(event)) {
            return false;
        }
        exchange.setProperty(Headers.CHANGE_JOURNAL, attempts.get(event));
        return true;
    }

    @Override
    public String toString() {
        return "ChangeJournal";
    }
}
