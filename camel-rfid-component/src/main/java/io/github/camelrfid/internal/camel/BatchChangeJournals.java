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
 * Holds the {@link ChangeJournal} of each event in a batch. A change journal records the tag and reader writes that a
 * route has sent for one event, so that a retry does not repeat them. The batch has no journal of its own, because a
 * retry can group the events differently. This object is the value of the property {@link HeaderNames#CHANGE_JOURNAL}
 * in the batch's exchange.
 */
public final class BatchChangeJournals {
    private final List<RfidEvent> events;
    private final List<@Nullable ChangeJournal> journals;

    /**
     * The current delivery attempt of each event of the batch. The map stays empty until a route splits the batch into
     * its events, which most routes never do.
     */
    private final Map<RfidEvent, ChangeJournal.@Nullable Attempt> attempts = new HashMap<>();

    /**
     * Pairs each event with the change journal at the same index. The journal is null for an event that is never
     * retried.
     */
    public BatchChangeJournals(List<RfidEvent> events, List<@Nullable ChangeJournal> journals) {
        this.events = events;
        this.journals = journals;
    }

    /**
     * Returns the change journal of this exchange. A producer records in it each change that it sends to a tag or
     * reader. Returns null if the exchange is never retried, and so needs no journal.
     *
     * @throws InvalidRequestException if the exchange carries a whole batch that can be retried. The route must first
     *     split the batch into its events
     */
    public static ChangeJournal.@Nullable Attempt attemptOf(Exchange exchange) {
        Object journal = exchange.getProperty(HeaderNames.CHANGE_JOURNAL);
        if (journal instanceof BatchChangeJournals batch) {
            if (!(exchange.getMessage().getBody() instanceof RfidEvent event && batch.assign(exchange, event))) {
                throw new InvalidRequestException("Refused to change a tag or reader for a whole batch, because a retry"
                        + " can group the events differently and would repeat the change. Put this step inside"
                        + " split(body())");
            }
            journal = exchange.getProperty(HeaderNames.CHANGE_JOURNAL);
        }
        return journal instanceof ChangeJournal.Attempt attempt ? attempt : null;
    }

    /**
     * Sets the journal of one event of this batch as a property of the exchange. Producers then use that journal to
     * record what they write to tags or readers for this event. Returns false if the event is not in this batch.
     */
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
        exchange.setProperty(HeaderNames.CHANGE_JOURNAL, attempts.get(event));
        return true;
    }

    @Override
    public String toString() {
        return "ChangeJournal";
    }
}
