package io.github.camelrfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** What an inbox has been told of presence. */
public final class PresenceAssertions {
    private PresenceAssertions() {}

    /** Such as "arrived dock" and "moved shelf", for one tag. */
    public static List<String> eventsOf(EventCollector collector, String tagId) {
        return collector.events(TagEvent.class).stream()
                .filter(event -> event.tagId().toString().equals(tagId))
                .map(event -> event.type() + " " + event.zone())
                .toList();
    }

    /** Waits until there are as many events of the tag as expected, and compares them. */
    public static void awaitEvents(EventCollector collector, String tagId, String... events) {
        CamelRfidExtension.awaitUntil(() -> eventsOf(collector, tagId).size() >= events.length);
        assertThat(eventsOf(collector, tagId)).containsExactly(events);
    }

    /** Checks for so long that the inbox gets nothing. */
    public static void assertNoNewEvents(EventCollector collector, Duration time) {
        List<RfidEvent> before = collector.events();
        Instant end = Instant.now().plus(time);
        CamelRfidExtension.awaitUntil(
                () -> Instant.now().isAfter(end) || collector.events().size() > before.size());
        assertThat(collector.events()).isEqualTo(before);
    }
}
