package io.github.camelrfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Assertions on the presence events in an {@link EventCollector}. */
public final class PresenceAssertions {
    private PresenceAssertions() {}

    /** Returns the type and zone of each event of the tag, such as "arrived dock" or "moved shelf". */
    public static List<String> eventsOf(EventCollector collector, String tagId) {
        return collector.events(TagEvent.class).stream()
                .filter(event -> event.tagId().toString().equals(tagId))
                .map(event -> event.type() + " " + event.zone())
                .toList();
    }

    /** Waits until the tag has the expected number of events, and asserts that they are the expected events. */
    public static void awaitEvents(EventCollector collector, String tagId, String... events) {
        CamelRfidExtension.awaitUntil(() -> eventsOf(collector, tagId).size() >= events.length);
        assertThat(eventsOf(collector, tagId)).containsExactly(events);
    }

    /** Asserts that the collector receives no event during {@code time}. */
    public static void assertNoNewEvents(EventCollector collector, Duration time) {
        List<RfidEvent> before = collector.events();
        Instant end = Instant.now().plus(time);
        CamelRfidExtension.awaitUntil(
                () -> Instant.now().isAfter(end) || collector.events().size() > before.size());
        assertThat(collector.events()).isEqualTo(before);
    }
}
