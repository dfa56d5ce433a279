package io.github.camelrfid.internal.site;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.text.Spelling;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import io.github.camelrfid.presence.TagState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One tracker and the readers that share it. Each event goes to the consumer of the reader that it names.
 *
 * <p>Its monitor guards the tracker. It is taken under a link's lock, so nothing under it may ask a station.
 */
final class Site {
    /** Some or all of so many tags. */
    record Listing(List<TagState> tags, long count) {}

    private final @Nullable String group;
    private final PresenceTracker tracker;
    private final Map<String, Post> posts = new HashMap<>();
    private final Set<String> zones = new TreeSet<>();
    private final List<TagEvent> made = new ArrayList<>();
    private final String overLimit;

    /** The monotonic time of the current report. All reads of one report count as simultaneous. */
    private long reportNanos;

    Site(@Nullable String group, PresenceRules rules) {
        this.group = group;
        this.tracker = PresenceTracker.live(rules, made::add, () -> reportNanos);
        this.overLimit =
                "the " + this + " tracks " + rules.maxTags() + " tags, and takes no new ones until some depart."
                        + " Raise maxTags, or narrow the reads with ids or minRssi";
    }

    PresenceRules rules() {
        return tracker.rules();
    }

    /** Its zones are known from now on, even if no reader has dialled in. */
    synchronized void expect(SiteSpec spec) {
        zones.addAll(spec.zones().values());
        if (spec.zone() != null) {
            zones.add(spec.zone());
        }
    }

    synchronized void join(Post post) {
        Post namesake = posts.putIfAbsent(post.name(), post);
        if (namesake != null) {
            throw new IllegalArgumentException("The " + this + " has the " + namesake.reader + " already, and cannot"
                    + " tell it from the " + post.reader + ". Give each its own readerName");
        }
        zones.add(post.ownZone);
    }

    synchronized void leave(Post post) {
        if (posts.remove(post.name(), post)) {
            tracker.leave(post.name());
        }
    }

    /**
     * Takes a reader's reads, and then what it has to say of its reading time.
     *
     * @param nanos when the reads were made, by {@link System#nanoTime}
     * @param own takes the events that name this reader
     */
    synchronized void report(
            Post post, List<TagEvent> reads, long nanos, Consumer<PresenceTracker> time, Emitter.Output own) {
        if (posts.get(post.name()) != post) {
            return;
        }
        reportNanos = nanos;
        if (!reads.isEmpty()) {
            post.radio.onRead();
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

    /** A mistyped zone must not look empty. */
    synchronized Listing present(@Nullable String zone, int limit) {
        if (zone != null && !zones.contains(zone)) {
            throw new InvalidRequestException(Spelling.unknown("zone", zone, zones));
        }
        Supplier<Stream<TagState>> tags = () -> zone == null ? tracker.present() : tracker.present(zone);
        List<TagState> listed = tags.get().limit(limit).toList();
        return new Listing(
                listed, listed.size() < limit ? listed.size() : tags.get().count());
    }

    synchronized boolean awaitsAbsence(Post post) {
        return tracker.holdsTags(post.name());
    }

    @Override
    public String toString() {
        return group == null ? "endpoint" : "presenceGroup " + Texts.quoted(group);
    }
}
