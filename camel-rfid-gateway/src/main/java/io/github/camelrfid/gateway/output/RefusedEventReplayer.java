package io.github.camelrfid.gateway.output;

import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/** Lists, resends and discards the events that a webhook has refused. This works whether or not the gateway runs. */
public final class RefusedEventReplayer implements AutoCloseable {

    /**
     * The outcome of a replay.
     *
     * @param remaining the number of refused events that are still stored
     * @param problem the last refusal, or the failure that ended the replay, or null if there was neither
     */
    public record ReplayResult(
            long delivered, long remaining, @Nullable String problem) {}

    private final SiteConfiguration site;
    private final OutputSettings settings;
    private final OutputDestination.Webhook destination;
    private final RefusedEventStore store;
    private final Clock clock;

    /** @throws IllegalArgumentException if the site has no webhook with this name */
    public RefusedEventReplayer(SiteConfiguration site, String output, Clock clock) {
        List<OutputSettings> webhooks = site.outputs().stream()
                .filter(each -> each.destination() instanceof OutputDestination.Webhook)
                .toList();
        this.site = site;
        this.settings = webhooks.stream()
                .filter(each -> each.name().equals(output))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                        "webhook",
                        output,
                        webhooks.stream().map(OutputSettings::name).toList())));
        this.destination = (OutputDestination.Webhook) settings.destination();
        this.store = new RefusedEventStore(OutputDirectories.of(site, output));
        this.clock = clock;
    }

    /**
     * Passes each event to the consumer, oldest first, and returns their number. If {@code discard} is true, each event
     * is then deleted.
     */
    public long list(Consumer<RefusedEventStore.Entry> consumer, boolean discard) throws SQLException {
        long count = 0;
        for (List<RefusedEventStore.Entry> page = store.entriesAfter(0); !page.isEmpty(); page = pageAfter(page)) {
            for (RefusedEventStore.Entry entry : page) {
                consumer.accept(entry);
                count++;
                if (discard) {
                    store.remove(entry);
                }
            }
        }
        return count;
    }

    /**
     * Sends each stored event to the webhook again, oldest first and in a request of its own, and deletes the events
     * that are accepted. If the webhook is unavailable, the replay ends early.
     */
    public ReplayResult replay() throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            EndpointClient client = new EndpointClient(context);
            try {
                return replay(new WebhookClient(settings, destination, site.secrets(), client));
            } finally {
                client.close();
            }
        }
    }

    private ReplayResult replay(WebhookClient webhook) throws Exception {
        long delivered = 0;
        String problem = null;
        // Count the events first. Events that a running gateway adds to the store during this replay are left for the
        // next replay.
        long due = store.count();
        for (List<RefusedEventStore.Entry> page = store.entriesAfter(0); !page.isEmpty(); page = pageAfter(page)) {
            for (RefusedEventStore.Entry entry : page) {
                if (due-- == 0) {
                    return new ReplayResult(delivered, store.count(), problem);
                }
                WebhookClient.Reply reply;
                try {
                    reply = webhook.post(List.of(entry.event()));
                } catch (IOException e) {
                    return new ReplayResult(delivered, store.count(), FailureMessages.describe(e));
                }
                if (reply.isAccepted()) {
                    store.remove(entry);
                    delivered++;
                    continue;
                }
                problem = "The webhook answered " + reply.reason();
                if (!reply.isRefused()) {
                    return new ReplayResult(delivered, store.count(), problem);
                }
                store.add(entry.event(), reply.reason(), clock.instant());
            }
        }
        return new ReplayResult(delivered, store.count(), problem);
    }

    private List<RefusedEventStore.Entry> pageAfter(List<RefusedEventStore.Entry> page) throws SQLException {
        return store.entriesAfter(page.get(page.size() - 1).sequence());
    }

    @Override
    public void close() throws SQLException {
        store.close();
    }
}
