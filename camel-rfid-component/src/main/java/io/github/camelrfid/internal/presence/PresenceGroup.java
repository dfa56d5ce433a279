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
 * A {@link PresenceTracker} and the readers that share it. Each presence event goes to the consumer of the reader named
 * in the event.
 *
 * <p>This object's monitor guards the tracker. The monitor is acquired while a session's monitor is held, so code that
 * holds it must not call into a reader session.
 */
final class PresenceGroup {
    /** The present tags up to a limit, and the total number of present tags. */
    record Listing(List<TagState> tags, long count) {}

    private final @Nullable String name;
    private final PresenceTracker tracker;
    private final Map<String, PresenceGroupMember> readers = new HashMap<>();
    private final Set<String> zones = new TreeSet<>();
    private final List<TagEvent> pendingEvents = new ArrayList<>();
    private final String tagLimitMessage;

    /** The monotonic time of the current {@link #update}. All reads of one update count as simultaneous. */
    private long updateNanos;

    PresenceGroup(@Nullable String name, PresenceRules rules) {
        this.name = name;
        this.tracker = PresenceTracker.live(rules, pendingEvents::add, () -> updateNanos);
        this.tagLimitMessage = "the " + this + " tracks " + rules.maxTags()
                + " tags, which is its limit, and ignores new tags until some depart."
                + " Raise maxTags, or filter the reads with ids or minRssi";
    }

    PresenceRules rules() {
        return tracker.rules();
    }

    /** Registers an endpoint's zones, so that they can be queried before any reader has connected. */
    synchronized void declareZones(PresenceSpec spec) {
        zones.addAll(spec.zones().values());
        if (spec.zone() != null) {
            zones.add(spec.zone());
        }
    }

    synchronized void addReader(PresenceGroupMember member) {
        PresenceGroupMember existing = readers.putIfAbsent(member.name(), member);
        if (existing != null) {
            throw new IllegalArgumentException("The " + this + " cannot distinguish the " + member.reader + " from the "
                    + existing.reader + ", because they have the same name. Give each its own readerName");
        }
        zones.add(member.defaultZone);
    }

    synchronized void removeReader(PresenceGroupMember member) {
        if (readers.remove(member.name(), member)) {
            tracker.leave(member.name());
        }
    }

    /**
     * Passes a reader's reads to the tracker, then its reading time, and delivers the resulting events.
     *
     * @param nanos the monotonic time of the reads
     * @param reportReadingTime tells the tracker how long the reader has been reading
     * @param memberOutput receives the events that name this reader
     */
    synchronized void update(
            PresenceGroupMember member,
            List<TagEvent> reads,
            long nanos,
            Consumer<PresenceTracker> reportReadingTime,
            EventEmitter.Output memberOutput) {
        if (readers.get(member.name()) != member) {
            return;
        }
        updateNanos = nanos;
        if (!reads.isEmpty()) {
            member.radio.onRead();
        }
        for (TagEvent read : reads) {
            if (!tracker.read(read, member.zoneOf(read.antenna()))) {
                member.target.drops().add(read, tagLimitMessage);
            }
        }
        reportReadingTime.accept(tracker);
        if (pendingEvents.isEmpty()) {
            return;
        }
        Map<String, List<TagEvent>> byReader = pendingEvents.stream().collect(Collectors.groupingBy(TagEvent::reader));
        pendingEvents.clear();
        byReader.forEach((reader, events) ->
                (reader.equals(member.name()) ? memberOutput : requireNonNull(readers.get(reader))).accept(events));
    }

    /**
     * Lists the present tags of one zone, or of all zones. An unknown zone is rejected, so that a typo does not look
     * like an empty zone.
     */
    synchronized Listing listPresent(@Nullable String zone, int limit) {
        if (zone != null && !zones.contains(zone)) {
            throw new InvalidRequestException(NameSuggestions.unknownNameMessage("zone", zone, zones));
        }
        Supplier<Stream<TagState>> tags = () -> zone == null ? tracker.present() : tracker.present(zone);
        List<TagState> listed = tags.get().limit(limit).toList();
        return new Listing(
                listed, listed.size() < limit ? listed.size() : tags.get().count());
    }

    synchronized boolean holdsTags(PresenceGroupMember member) {
        return tracker.holdsTags(member.name());
    }

    @Override
    public String toString() {
        return name == null ? "endpoint" : "presenceGroup " + TextUtils.quoted(name);
    }
}
