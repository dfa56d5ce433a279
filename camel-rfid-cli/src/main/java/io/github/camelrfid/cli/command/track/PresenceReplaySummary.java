package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts the reads and events of {@code rfid track}. It also counts the moves and departures that are probably false,
 * because the tag came back soon afterwards.
 */
final class PresenceReplaySummary {
    /**
     * If a tag comes back within this time after it has departed or moved, the summary reports that departure or move
     * as probably false.
     */
    private static final Duration UNDONE_WITHIN = Duration.ofSeconds(30);

    private static final class ZoneReads {
        private final IntSummaryStatistics rssiDbm = new IntSummaryStatistics();
        private long count;
    }

    private final PresenceRules rules;
    private final ZoneMap zones;
    private final Map<String, ZoneReads> readsByZone = new TreeMap<>();
    private final Map<EventType, Long> events = new EnumMap<>(EventType.class);
    private final Map<EventType, Long> undone = new EnumMap<>(EventType.class);

    /**
     * The latest moved or departed event of each tag, oldest first. An event is kept for {@link #UNDONE_WITHIN}, to see
     * whether the tag comes back.
     */
    private final Map<TagId, TagEvent> recent = new LinkedHashMap<>();

    private long reads;
    private long readsWithTid;
    private int mostTags;
    private Instant first = Instant.EPOCH;
    private Instant last = Instant.EPOCH;
    private @Nullable TagEvent firstOutsideZones;

    PresenceReplaySummary(PresenceRules rules, ZoneMap zones) {
        this.rules = rules;
        this.zones = zones;
        zones.listedZones().forEach(zone -> readsByZone.put(zone, new ZoneReads()));
    }

    void onRead(TagEvent read, String zone, int trackedTags) {
        if (reads++ == 0) {
            first = read.time();
        }
        last = read.time();
        mostTags = Math.max(mostTags, trackedTags);
        readsWithTid += read.read().tid() == null ? 0 : 1;
        ZoneReads inZone = readsByZone.computeIfAbsent(zone, name -> new ZoneReads());
        inZone.count++;
        Integer rssiDbm = read.rssiDbm();
        if (rssiDbm != null) {
            inZone.rssiDbm.accept(rssiDbm);
        }
        if (firstOutsideZones == null && zones.isOmitted(read.reader(), read.antenna())) {
            firstOutsideZones = read;
        }
    }

    void onEvent(TagEvent event) {
        events.merge(event.type(), 1L, Long::sum);
        forgetBefore(event.time().minus(UNDONE_WITHIN));
        TagId key = rules.keyOf(event.read());
        TagEvent previous = recent.remove(key);
        if (previous != null && undoes(event, previous)) {
            undone.merge(previous.type(), 1L, Long::sum);
        }
        if (event.type() == EventType.MOVED || event.type() == EventType.DEPARTED) {
            recent.put(key, event);
        }
    }

    private static boolean undoes(TagEvent event, TagEvent previous) {
        return event.type() == EventType.ARRIVED
                || (event.type() == EventType.MOVED && Objects.equals(event.zone(), previous.fromZone()));
    }

    /**
     * Removes the events that are older than {@code time} from {@link #recent}. If more than 100,000 events remain, it
     * also removes the oldest ones until 100,000 are left.
     */
    private void forgetBefore(Instant time) {
        Iterator<TagEvent> oldestFirst = recent.values().iterator();
        while (oldestFirst.hasNext() && (oldestFirst.next().time().isBefore(time) || recent.size() > 100_000)) {
            oldestFirst.remove();
        }
    }

    List<String> lines(PresenceTracker tracker) {
        List<String> lines = new ArrayList<>();
        double seconds = Duration.between(first, last).toMillis() / 1000.0;
        lines.add(format("Reads: %d in %.1f s. Most tags at once: %d", reads, seconds, mostTags));
        readsByZone.forEach((zone, inZone) -> lines.add(format("Zone %s: %d reads", zone, inZone.count)
                + (inZone.rssiDbm.getCount() == 0
                        ? ", no RSSI"
                        : format(", mean %.1f dBm", inZone.rssiDbm.getAverage()))));
        if (rules.reportsPassages()) {
            lines.add(format("Events: %d passed. Undecided: %d", count(EventType.PASSED), tracker.undecidedPassages()));
        } else {
            lines.add(format(
                    "Events: %d arrived, %d moved, %d departed",
                    count(EventType.ARRIVED), count(EventType.MOVED), count(EventType.DEPARTED)));
            lines.add(format(
                    "Undone within %d s: %d moved, %d departed",
                    UNDONE_WITHIN.toSeconds(),
                    undone.getOrDefault(EventType.MOVED, 0L),
                    undone.getOrDefault(EventType.DEPARTED, 0L)));
        }
        addWarnings(lines, tracker);
        return lines;
    }

    private void addWarnings(List<String> lines, PresenceTracker tracker) {
        if (firstOutsideZones != null) {
            Integer antenna = firstOutsideZones.antenna();
            lines.add("Warning: --zones does not cover the reads of " + TextUtils.quoted(firstOutsideZones.reader())
                    + (antenna == null ? " that name no antenna" : " on antenna " + antenna)
                    + ", so the reader's name was used as their zone");
        }
        if (rules.identifiesByTid() && readsWithTid < reads) {
            lines.add(format("Warning: %d reads have no TID, and were identified by their EPC", reads - readsWithTid));
        }
        if (rules.reportsPassages() && readsByZone.size() < 2) {
            lines.add("Warning: A passage needs two zones. Give --zones 1:outside,2:inside");
        }
        if (tracker.droppedReads() > 0) {
            lines.add(format(
                    "Warning: %d reads were dropped, because %d tags were tracked. Raise --max-tags, or give Java more heap with -Xmx",
                    tracker.droppedReads(), rules.maxTags()));
        }
    }

    private long count(EventType type) {
        return events.getOrDefault(type, 0L);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is in a library that the project does not use.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
