package io.github.camelrfid.gateway;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.gateway.http.GatewayStatus;
import io.github.camelrfid.gateway.site.ReaderSettings;
import io.github.camelrfid.internal.presence.PresenceView;
import io.github.camelrfid.presence.TagState;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.camel.Route;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the HTTP server with the current state of a running gateway. A reader's state comes from the health check of
 * its consumer.
 */
record RunningGatewayStatus(Gateway gateway, PresenceView presence) implements GatewayStatus {
    @Override
    public List<ReaderStatus> readers() {
        return gateway.site().readers().stream().map(this::statusOf).toList();
    }

    private ReaderStatus statusOf(ReaderSettings reader) {
        // The URI has the form rfid:PROTOCOL:TRANSPORT:ADDRESS and no options. Remove the scheme.
        String link = gateway.mask(reader.uri()).replaceFirst("^rfid:/*", "");
        Route route = gateway.camelContext().getRoute(reader.routeId());
        if (route == null
                || !(route.getConsumer() instanceof HealthCheckAware consumer)
                || consumer.getHealthCheck() == null) {
            return new ReaderStatus(
                    reader.name(),
                    link,
                    State.CONNECTING,
                    null,
                    "The reader " + reader.name() + " has not started yet",
                    0);
        }
        HealthCheck.Result health = consumer.getHealthCheck().call();
        Map<String, Object> details = health.getDetails();
        String state = details.getOrDefault("rfid.state", State.CONNECTING).toString();
        return new ReaderStatus(
                reader.name(),
                link,
                State.valueOf(state.toUpperCase(Locale.ROOT)),
                details.get("rfid.since") instanceof String since ? Instant.parse(since) : null,
                health.getMessage().map(gateway::mask).orElse(null),
                details.get("rfid.reads") instanceof Number reads ? reads.longValue() : 0);
    }

    @Override
    public List<OutputStatus> outputs() {
        return gateway.outputs();
    }

    @Override
    public SortedMap<String, Long> countsByZone() {
        return presence.countsByZone();
    }

    @Override
    public TagPage presentTags(@Nullable String zone, Predicate<TagRead> filter, @Nullable String after, int limit) {
        PresenceView.Page page = presence.page(zone, filter, after, limit);
        return new TagPage(
                page.tags().stream().map(RunningGatewayStatus::toPresentTag).toList(), page.next());
    }

    private static PresentTag toPresentTag(TagState tag) {
        return new PresentTag(
                tag.read(), requireNonNull(tag.zone()), tag.reader(), tag.firstSeen(), tag.lastSeen(), tag.readCount());
    }

    /** A fault that all readers share, such as a full disk, is listed once. */
    @Override
    public List<String> problems() {
        return Stream.concat(
                        readers().stream().map(ReaderStatus::problem).filter(Objects::nonNull),
                        gateway.problems().stream())
                .distinct()
                .toList();
    }
}
