package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts batches of events to a webhook. If the webhook refuses an event even when it is posted alone, the event is set
 * aside: it is moved to a {@link RefusedEventStore}, from which {@code rfid replay} can resend it.
 */
final class WebhookSender implements EventSender {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);

    /** The webhook answered with a status that is worth a retry. */
    static final class UnavailableException extends IOException {
        private static final long serialVersionUID = 1L;

        final @Nullable String retryAfter;

        UnavailableException(WebhookClient.Reply reply) {
            super("The webhook answered " + reply.reason()
                    + (reply.status() / 100 == 3
                            ? ". Redirects are not followed, so put the new address in the site file"
                            : ""));
            this.retryAfter = reply.retryAfter();
        }
    }

    private final OutputSettings settings;
    private final WebhookClient webhook;
    private final RefusedEventStore setAside;
    private final Clock clock;
    private final LogThrottle warnings = new LogThrottle();

    /**
     * The events of the current batch that are already dealt with, by event id. The value is true if the event was
     * delivered, and false if it was refused and stored for {@code rfid replay}.
     *
     * <p>A retry of the batch skips these events. A batch that is too large for the webhook is sent in parts, and a
     * rate limit may stop it halfway. If each retry began with the first part, the last part might never be sent.
     */
    private final Map<String, Boolean> finished = new HashMap<>();

    WebhookSender(OutputSettings settings, WebhookClient webhook, RefusedEventStore setAside, Clock clock) {
        this.settings = settings;
        this.webhook = webhook;
        this.setAside = setAside;
        this.clock = clock;
    }

    @Override
    public int send(List<RfidEvent> events) throws Exception {
        finished.keySet().retainAll(events.stream().map(RfidEvent::eventId).collect(Collectors.toSet()));
        List<RfidEvent> remaining = events.stream()
                .filter(event -> !finished.containsKey(event.eventId()))
                .toList();
        if (!remaining.isEmpty()) {
            post(remaining);
        }
        int accepted = Collections.frequency(finished.values(), true);
        finished.clear();
        return accepted;
    }

    /**
     * Posts the events. If the webhook refuses a batch, the batch is split in half repeatedly to find the refused
     * events. Each of those is stored for {@code rfid replay}.
     *
     * <p>A refusal is not thrown as an exception, because the whole output would then count as failing, and other
     * events would be delayed.
     */
    private void post(List<RfidEvent> events) throws Exception {
        WebhookClient.Reply reply = webhook.post(events);
        if (reply.isAccepted()) {
            events.forEach(event -> finished.put(event.eventId(), true));
            return;
        }
        if (!reply.isRefused()) {
            throw new UnavailableException(reply);
        }
        if (events.size() > 1) {
            post(events.subList(0, events.size() / 2));
            post(events.subList(events.size() / 2, events.size()));
            return;
        }
        if (setAside.count() >= RefusedEventStore.MAX_EVENTS) {
            throw new IOException("The webhook answered " + reply.reason() + ", and the limit of "
                    + RefusedEventStore.MAX_EVENTS + " events is already set aside. Use 'rfid replay'");
        }
        setAside.add(events.get(0), reply.reason(), clock.instant());
        finished.put(events.get(0).eventId(), false);
        if (warnings.tryAcquire()) {
            LOG.warn(
                    "The {} set an event aside, because the webhook answered {}. 'rfid replay' lists or resends it",
                    settings,
                    reply.reason());
        }
    }

    @Override
    public long setAsideCount() throws SQLException {
        return setAside.count();
    }

    @Override
    public void close() throws SQLException {
        setAside.close();
    }
}
