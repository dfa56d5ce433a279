package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.filter.TagKey;
import io.github.camelrfid.presence.TagState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets an application list the present tags and observe reads without slowing the readers. Register it as a plugin of
 * the Camel context before the routes start. It then covers all consumers of that context.
 *
 * <p>The view keeps a sorted index that changes only when a tag arrives, moves or departs. A listing walks that index
 * without a lock, and holds a group's lock only while it copies the state of one tag.
 */
public final class PresenceView {
    /**
     * Observes reads and presence events. Its methods run on I/O and poll threads, so they must be quick, and must
     * neither block nor call the {@link PresenceView}.
     */
    public interface Listener {
        /**
         * Receives the reads that have passed a consumer's filters. It is called for every consumer, regardless of the
         * option {@code emit}.
         */
        default void onReads(List<TagEvent> reads) {}

        /** Receives each presence event once, as soon as the tracker has created it. */
        default void onEvent(TagEvent event) {}
    }

    /**
     * Present tags in the order of their ids.
     *
     * @param next the value of {@code after} for the next page, or null if this is the last page
     */
    public record Page(List<TagState> tags, @Nullable String next) {}

    private record Entry(GroupIndex group, TagRead tag, String zone) {}

    private final Listener listener;
    private final NavigableMap<String, Entry> entries = new ConcurrentSkipListMap<>();
    private final Set<GroupIndex> groups = ConcurrentHashMap.newKeySet();
    private final AtomicInteger groupNumbers = new AtomicInteger();

    public PresenceView(Listener listener) {
        this.listener = listener;
    }

    public Listener listener() {
        return listener;
    }

    /** Returns the number of present tags in each zone, including the zones that are empty. */
    public SortedMap<String, Long> countsByZone() {
        SortedMap<String, Long> all = new TreeMap<>();
        groups.forEach(group -> group.counts.forEach((zone, count) -> all.merge(zone, count.sum(), Long::sum)));
        return all;
    }

    /**
     * Returns up to {@code limit} present tags that the filter accepts. A tag that stays present appears on exactly one
     * page, even if other tags come and go between two calls.
     *
     * @param zone the zone to list, or null for all zones
     * @param after {@link Page#next} of the previous page, or null for the first page
     */
    public Page page(@Nullable String zone, Predicate<TagRead> filter, @Nullable String after, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("limit must be at least 1, not " + limit);
        }
        List<TagState> tags = new ArrayList<>();
        String last = null;
        for (Map.Entry<String, Entry> indexed : (after == null ? entries : entries.tailMap(after, false)).entrySet()) {
            Entry entry = indexed.getValue();
            if ((zone == null || zone.equals(entry.zone)) && filter.test(entry.tag)) {
                if (tags.size() == limit) {
                    return new Page(tags, last);
                }
                entry.group
                        .presentState
                        .apply(entry.tag)
                        .filter(state -> zone == null || zone.equals(state.zone()))
                        .ifPresent(tags::add);
                last = indexed.getKey();
            }
        }
        return new Page(tags, null);
    }

    /**
     * Creates the index of one presence group's tags.
     *
     * @param presentState looks up a tag's state in that group. The result is empty if the tag is not present
     */
    GroupIndex addGroup(boolean identifyByTid, Function<TagRead, Optional<TagState>> presentState) {
        GroupIndex group = new GroupIndex(identifyByTid, presentState);
        groups.add(group);
        return group;
    }

    /**
     * The entries of one presence group in the sorted index of present tags. Only one thread at a time may call its
     * methods.
     */
    final class GroupIndex {
        /**
         * Appended to each index key, so that a tag that several presence groups track has a separate entry for each
         * group.
         */
        private final String keySuffix = "." + groupNumbers.incrementAndGet();

        private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();
        private final boolean identifyByTid;
        private final Function<TagRead, Optional<TagState>> presentState;

        private GroupIndex(boolean identifyByTid, Function<TagRead, Optional<TagState>> presentState) {
            this.identifyByTid = identifyByTid;
            this.presentState = presentState;
        }

        void declareZone(String zone) {
            countOf(zone).add(0);
        }

        void onEvent(TagEvent event) {
            if (event.type() == EventType.DEPARTED) {
                uncount(entries.remove(keyOf(event.read())));
            } else if (event.type() != EventType.PASSED) {
                put(event.read(), requireNonNull(event.zone()));
            }
            listener.onEvent(event);
        }

        void put(TagRead tag, String zone) {
            countOf(zone).increment();
            uncount(entries.put(keyOf(tag), new Entry(this, tag, zone)));
        }

        /**
         * Removes from the index the tags that are no longer present but had no {@code departed} event, for example
         * because their reader was removed.
         */
        void removeForgottenTags() {
            entries.forEach((key, entry) -> {
                if (entry.group == this && presentState.apply(entry.tag).isEmpty()) {
                    uncount(entries.remove(key));
                }
            });
        }

        void close() {
            groups.remove(this);
            entries.values().removeIf(entry -> entry.group == this);
        }

        private void uncount(@Nullable Entry removed) {
            if (removed != null) {
                countOf(removed.zone).decrement();
            }
        }

        private LongAdder countOf(String zone) {
            return counts.computeIfAbsent(zone, name -> new LongAdder());
        }

        private String keyOf(TagRead tag) {
            return TagKey.of(tag, identifyByTid) + keySuffix;
        }
    }
}
