package io.github.camelrfid.internal.site;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One tracker and the readers that share it. Each event goes to the consumer of the reader that it names.
 *
 * <p>Its monitor guards the tracker. It is taken under a link's lock, so nothing under it may ask a station.
 */
final class Site {
    private final @Nullable String group;
    private final PresenceTracker tracker;
    private final Map<String, Post> posts = new HashMap<>();
    private final List<TagEvent> made = new ArrayList<>();
    private final String overLimit;

    Site(@Nullable String group, PresenceRules rules) {
        this.group = group;
        this.tracker = new PresenceTracker(rules, made::add);
        this.overLimit =
                "the " + this + " tracks " + rules.maxTags() + " tags, and takes no new ones until some depart."
                        + " Raise maxTags, or narrow the reads with ids or minRssi";
    }

    PresenceRules rules() {
        return tracker.rules();
    }

    synchronized void join(Post post) {
        Post namesake = posts.putIfAbsent(post.name(), post);
        if (namesake != null) {
            throw new IllegalArgumentException("The " + this + " has the " + namesake.reader + " already, and cannot"
                    + " tell it from the " + post.reader + ". Give each its own readerName");
        }
    }

    synchronized void leave(Post post) {
        if (posts.remove(post.name(), post)) {
            tracker.leave(post.name());
        }
    }

    /**
     * Takes a reader's reads, and then what it has to say of its reading time.
     *
     * @param own takes the events that name this reader
     */
    synchronized void report(Post post, List<TagEvent> reads, Consumer<PresenceTracker> time, Emitter.Output own) {
        if (posts.get(post.name()) != post) {
            return;
        }
        for (TagEvent read : reads) {
            if (!tracker.read(read, post.zoneOf(read.antenna()))) {
                post.recipient.drops().add(read, overLimit);
            }
        }
        time.accept(tracker);
        if (made.isEmpty()) {
            return;
        }
        Map<String, List<TagEvent>> byReader = made.stream().collect(Collectors.groupingBy(TagEvent::reader));
        made.clear();
        byReader.forEach((reader, events) ->
                (reader.equals(post.name()) ? own : requireNonNull(posts.get(reader))).take(events));
    }

    synchronized boolean awaitsAbsence(Post post) {
        return tracker.holdsTags(post.name());
    }

    @Override
    public String toString() {
        return group == null ? "endpoint" : "presenceGroup " + Texts.quoted(group);
    }
}
