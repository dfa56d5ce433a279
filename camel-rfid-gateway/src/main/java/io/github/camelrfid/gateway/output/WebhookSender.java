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

/** Posts batches to a webhook, and sets aside each event that the webhook refuses on its own. */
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
    private final SetAsideStore setAside;
    private final Clock clock;
    private final LogThrottle warnings = new LogThrottle();

    /**
     * The ids of the events that an unfinished batch has already delivered (true) or set aside (false). A retry skips
     * these events. Otherwise a webhook that limits both the size and the rate of requests would get the beginning of
     * the batch again and again, and never its end.
     */
    private final Map<String, Boolean> finished = new HashMap<>();

    WebhookSender(OutputSettings settings, WebhookClient webhook, SetAsideStore setAside, Clock clock) {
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
     * Halves a refused batch here instead of leaving that to the backlog. A refusal is then not a failure of the
     * output, and delays no other event.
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
        if (setAside.count() >= SetAsideStore.MAX_EVENTS) {
            throw new IOException("The webhook answered " + reply.reason() + ", and the limit of "
                    + SetAsideStore.MAX_EVENTS + " events is already set aside. Use 'rfid replay'");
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
