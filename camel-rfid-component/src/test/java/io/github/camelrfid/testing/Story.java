package io.github.camelrfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** What an inbox has been told of presence. */
public final class Story {
    private Story() {}

    /** Such as "arrived dock" and "moved shelf", for one tag. */
    public static List<String> of(Inbox inbox, String tagId) {
        return inbox.events(TagEvent.class).stream()
                .filter(event -> event.tagId().toString().equals(tagId))
                .map(event -> event.type() + " " + event.zone())
                .toList();
    }

    /** Waits until there are as many events of the tag as expected, and compares them. */
    public static void expect(Inbox inbox, String tagId, String... events) {
        Rig.until(() -> of(inbox, tagId).size() >= events.length);
        assertThat(of(inbox, tagId)).containsExactly(events);
    }

    /** Checks for so long that the inbox gets nothing. */
    public static void standsStill(Inbox inbox, Duration time) {
        List<RfidEvent> before = inbox.events();
        Instant end = Instant.now().plus(time);
        Rig.until(() -> Instant.now().isAfter(end) || inbox.events().size() > before.size());
        assertThat(inbox.events()).isEqualTo(before);
    }
}
