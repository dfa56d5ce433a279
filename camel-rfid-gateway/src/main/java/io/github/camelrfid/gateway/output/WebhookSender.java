package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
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
            super("The webhook answered " + reply.reason());
            this.retryAfter = reply.retryAfter();
        }
    }

    private final OutputSettings settings;
    private final WebhookClient webhook;
    private final SetAsideStore setAside;
    private final Clock clock;
    private final LogThrottle warnings = new LogThrottle();

    WebhookSender(OutputSettings settings, WebhookClient webhook, SetAsideStore setAside, Clock clock) {
        this.settings = settings;
        this.webhook = webhook;
        this.setAside = setAside;
        this.clock = clock;
    }

    /**
     * Halves a refused batch here instead of leaving that to the backlog. A refusal is then not a failure of the
     * output, and delays no other event.
     */
    @Override
    public void send(List<RfidEvent> events) throws Exception {
        WebhookClient.Reply reply = webhook.post(events);
        if (reply.isAccepted()) {
            return;
        }
        if (!reply.isRefused()) {
            throw new UnavailableException(reply);
        }
        if (events.size() > 1) {
            send(events.subList(0, events.size() / 2));
            send(events.subList(events.size() / 2, events.size()));
            return;
        }
        if (setAside.count() >= SetAsideStore.MAX_EVENTS) {
            throw new IOException("The webhook answered " + reply.reason() + ", and the limit of "
                    + SetAsideStore.MAX_EVENTS + " events is already set aside. Use 'rfid replay'");
        }
        setAside.add(events.get(0), reply.reason(), clock.instant());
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
