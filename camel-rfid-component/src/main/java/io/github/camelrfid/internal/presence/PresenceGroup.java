package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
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
final class PresenceGroup {
    /** Some or all of so many tags. */
    record Listing(List<TagState> tags, long count) {}

    private final @Nullable String name;
    private final PresenceTracker tracker;
    private final Map<String, GroupReader> readers = new HashMap<>();
    private final Set<String> zones = new TreeSet<>();
    private final List<TagEvent> pendingEvents = new ArrayList<>();
    private final String tagLimitMessage;

    /** The monotonic time of the current report. All reads of one report count as simultaneous. */
    private long reportNanos;

    PresenceGroup(@Nullable String group, PresenceRules rules) {
        this.name = group;
        this.tracker = PresenceTracker.live(rules, pendingEvents::add, () -> reportNanos);
        this.tagLimitMessage =
                "the " + this + " tracks " + rules.maxTags() + " tags, and takes no new ones until some depart."
                        + " Raise maxTags, or narrow the reads with ids or minRssi";
    }

    PresenceRules rules() {
        return tracker.rules();
    }

    /** Its zones are known from now on, even if no reader has dialled in. */
    synchronized void declareZones(PresenceSpec spec) {
        zones.addAll(spec.zones().values());
        if (spec.zone() != null) {
            zones.add(spec.zone());
        }
    }

    synchronized void addReader(GroupReader member) {
        GroupReader namesake = readers.putIfAbsent(member.name(), member);
        if (namesake != null) {
            throw new IllegalArgumentException("The " + this + " has the " + namesake.reader + " already, and cannot"
                    + " tell it from the " + member.reader + ". Give each its own readerName");
        }
        zones.add(member.defaultZone);
    }

    synchronized void removeReader(GroupReader member) {
        if (readers.remove(member.name(), member)) {
            tracker.leave(member.name());
        }
    }

    /**
     * Takes a reader's reads, and then what it has to say of its reading time.
     *
     * @param nanos when the reads were made, by {@link System#nanoTime}
     * @param own takes the events that name this reader
     */
    synchronized void update(
            GroupReader member,
            List<TagEvent> reads,
            long nanos,
            Consumer<PresenceTracker> time,
            EventEmitter.Output own) {
        if (readers.get(member.name()) != member) {
            return;
        }
        reportNanos = nanos;
        if (!reads.isEmpty()) {
            member.radio.onRead();
        }
        for (TagEvent read : reads) {
            if (!tracker.read(read, member.zoneOf(read.antenna()))) {
                member.target.drops().add(read, tagLimitMessage);
            }
        }
        time.accept(tracker);
        if (pendingEvents.isEmpty()) {
            return;
        }
        Map<String, List<TagEvent>> byReader = pendingEvents.stream().collect(Collectors.groupingBy(TagEvent::reader));
        pendingEvents.clear();
        byReader.forEach((reader, events) ->
                (reader.equals(member.name()) ? own : requireNonNull(readers.get(reader))).accept(events));
    }

    /** A mistyped zone must not look empty. */
    synchronized Listing listPresent(@Nullable String zone, int limit) {
        if (zone != null && !zones.contains(zone)) {
            throw new InvalidRequestException(NameSuggestions.unknownNameMessage("zone", zone, zones));
        }
        Supplier<Stream<TagState>> tags = () -> zone == null ? tracker.present() : tracker.present(zone);
        List<TagState> listed = tags.get().limit(limit).toList();
        return new Listing(
                listed, listed.size() < limit ? listed.size() : tags.get().count());
    }

    synchronized boolean holdsTags(GroupReader member) {
        return tracker.holdsTags(member.name());
    }

    @Override
    public String toString() {
        return name == null ? "endpoint" : "presenceGroup " + TextUtils.quoted(name);
    }
}
