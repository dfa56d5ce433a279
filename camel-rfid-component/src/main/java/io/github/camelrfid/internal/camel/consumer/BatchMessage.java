package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.camel.BatchChangeJournals;
import io.github.camelrfid.internal.camel.EventBatch;
import io.github.camelrfid.internal.camel.HeaderNames;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;

/**
 * A Camel message whose body is a batch of events. When a route splits the batch, each part behaves as if its event had
 * been delivered alone: it gets that event's headers and change journal. The journal records the route's writes to tags
 * and readers, so that a retry does not repeat them.
 */
final class BatchMessage extends DefaultMessage {
    private final @Nullable BatchChangeJournals journal;

    /**
     * If this message is one part of a split batch, the event of that part. Null if this message holds the whole batch.
     */
    private @Nullable RfidEvent part;

    private BatchMessage(CamelContext context, @Nullable BatchChangeJournals journal, @Nullable RfidEvent part) {
        super(context);
        this.journal = journal;
        this.part = part;
    }

    static Exchange attachTo(Exchange exchange, List<RfidEvent> events, List<@Nullable ChangeJournal> journals) {
        BatchChangeJournals journal = journals.isEmpty() ? null : new BatchChangeJournals(events, journals);
        BatchMessage message = new BatchMessage(exchange.getContext(), journal, null);
        message.setBody(new EventBatch(events));
        message.setHeader(HeaderNames.JMS_MESSAGE_TYPE, HeaderNames.JMS_TEXT);
        exchange.setIn(message);
        if (journal != null) {
            exchange.setProperty(HeaderNames.CHANGE_JOURNAL, journal);
        }
        return exchange;
    }

    @Override
    public DefaultMessage newInstance() {
        return new BatchMessage(getCamelContext(), journal, part);
    }

    @Override
    public void setBody(@Nullable Object body) {
        super.setBody(body);
        if (part == null && body instanceof RfidEvent event) {
            part = event;
            EventMessage.putHeaders(event, getHeaders());
            if (journal != null && getExchange() != null) {
                journal.assign(getExchange(), event);
            }
        }
    }

    @Override
    public long getMessageTimestamp() {
        return part == null ? super.getMessageTimestamp() : part.time().toEpochMilli();
    }
}
