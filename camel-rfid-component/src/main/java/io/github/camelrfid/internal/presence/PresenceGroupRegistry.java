package io.github.camelrfid.internal.presence;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds the presence groups of one component. A group exists as long as at least one consumer belongs to it. */
public final class PresenceGroupRegistry {
    /**
     * The destination of one consumer's presence events.
     *
     * @param drops counts the reads that are rejected because the group tracks {@code maxTags} tags
     */
    public record EventTarget(EventBuffer buffer, DroppedEventReporter drops, BooleanSupplier suspended) {}

    /** One consumer's membership of a group. Closing it leaves the group. */
    public record Membership(
            PresenceGroupRegistry registry,
            PresenceGroup group,
            PresenceSpec spec,
            String readersDescription,
            EventTarget target,
            SharedThreads threads)
            implements AutoCloseable {

        /**
         * Adds a reader to the group until the returned emitter is closed.
         *
         * @throws IllegalArgumentException if the group already has a reader with the same name
         */
        public EventEmitter addReader(ReaderHandle<?> reader) {
            PresenceGroupMember member = new PresenceGroupMember(reader, spec, target);
            group.addReader(member);
            Duration pollDelay = spec.pollDelay();
            return pollDelay == null
                    ? PushedPresenceEmitter.start(group, member, threads)
                    : new PolledPresenceEmitter(group, member, pollDelay);
        }

        @Override
        public void close() {
            registry.leave(this);
        }
    }

    private final List<Membership> members = new ArrayList<>();

    /**
     * Adds a consumer to the group that it names, or to a new group.
     *
     * @throws IllegalArgumentException if the endpoint's presence rules differ from those of the group
     */
    public synchronized Membership join(
            PresenceSpec spec, ReaderSpec<?> readers, EventTarget target, SharedThreads threads) {
        PresenceGroup group = findByName(spec.group()).orElseGet(() -> new PresenceGroup(spec.group(), spec.rules()));
        Map<String, String> groupRules = rulesByOptionName(group.rules());
        rulesByOptionName(spec.rules()).forEach((option, wanted) -> {
            if (!wanted.equals(groupRules.get(option))) {
                throw new IllegalArgumentException("The " + group + " has " + option + "=" + groupRules.get(option)
                        + ", but this endpoint has " + wanted + ". All endpoints of a group need the same rules;"
                        + " set them on each, or once on the component");
            }
        });
        Membership membership = new Membership(this, group, spec, describeReaders(readers), target, threads);
        members.add(membership);
        group.declareZones(spec);
        return membership;
    }

    private synchronized void leave(Membership membership) {
        members.remove(membership);
    }

    /** Returns the named group or, if no name is given, the group of the consumer that uses these readers. */
    synchronized PresenceGroup find(@Nullable String group, ReaderSpec<?> readers) {
        if (group != null) {
            return findByName(group)
                    .orElseThrow(() -> new InvalidRequestException(
                            NameSuggestions.unknownNameMessage("presenceGroup", group, groupNames())
                                    + " A group exists only while one of its routes is running."));
        }
        String description = describeReaders(readers);
        List<PresenceGroup> groups = members.stream()
                .filter(member -> member.readersDescription.equals(description))
                .map(member -> member.group)
                .distinct()
                .toList();
        if (groups.size() != 1) {
            throw new InvalidRequestException(
                    groups.isEmpty()
                            ? "No running route has emit=presence for " + description
                                    + ". Start such a route, or set presenceGroup"
                            : "Several routes track presence on " + description
                                    + ". Set the same presenceGroup on this endpoint and on the route to query");
        }
        return groups.get(0);
    }

    private List<String> groupNames() {
        return members.stream()
                .map(member -> member.spec.group())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private static String describeReaders(ReaderSpec<?> readers) {
        return readers.target().key() + (readers.address() == null ? "" : " at address " + readers.address());
    }

    private Optional<PresenceGroup> findByName(@Nullable String group) {
        return members.stream()
                .filter(member -> group != null && group.equals(member.spec.group()))
                .map(member -> member.group)
                .findFirst();
    }

    private static Map<String, String> rulesByOptionName(PresenceRules rules) {
        return new TreeMap<>(Map.of(
                "arriveAfterReads", Integer.toString(rules.arriveAfterReads()),
                "departAfter", TextUtils.format(rules.departAfter()),
                "moveMarginDb", Double.toString(rules.moveMarginDb()),
                "maxTags", Integer.toString(rules.maxTags())));
    }
}
