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

/** The sites of one component. Each lives for as long as a consumer belongs to it. */
public final class PresenceGroupRegistry {
    /**
     * Where one consumer takes its events.
     *
     * @param drops hears of the reads that are turned away at the limit
     */
    public record EventTarget(EventBuffer buffer, DroppedEventReporter drops, BooleanSupplier suspended) {}

    /** One consumer's place in a site. */
    public final class Membership implements AutoCloseable {
        private final PresenceGroup group;
        private final PresenceSpec spec;
        private final String readersDescription;
        private final EventTarget target;
        private final SharedThreads threads;

        private Membership(
                PresenceGroup group, PresenceSpec spec, String place, EventTarget target, SharedThreads threads) {
            this.group = group;
            this.spec = spec;
            this.readersDescription = place;
            this.target = target;
            this.threads = threads;
        }

        /**
         * Adds a reader, until the emitter is closed.
         *
         * @throws IllegalArgumentException if the site has one of that name
         */
        public EventEmitter addReader(ReaderHandle<?> reader) {
            GroupReader member = new GroupReader(reader, spec, target);
            group.addReader(member);
            Duration pollDelay = spec.pollDelay();
            return pollDelay == null
                    ? PushedPresenceEmitter.start(group, member, threads)
                    : new PolledPresenceEmitter(group, member, pollDelay);
        }

        @Override
        public void close() {
            synchronized (PresenceGroupRegistry.this) {
                members.remove(this);
            }
        }
    }

    private final List<Membership> members = new ArrayList<>();

    /**
     * Puts a consumer into its group's site, or into a new one.
     *
     * @throws IllegalArgumentException naming the rule in which the endpoint differs from its group
     */
    public synchronized Membership join(
            PresenceSpec spec, ReaderSpec<?> readers, EventTarget target, SharedThreads threads) {
        PresenceGroup group = findByName(spec.group()).orElseGet(() -> new PresenceGroup(spec.group(), spec.rules()));
        Map<String, String> standing = rulesByOptionName(group.rules());
        rulesByOptionName(spec.rules()).forEach((option, wanted) -> {
            if (!wanted.equals(standing.get(option))) {
                throw new IllegalArgumentException("The " + group + " has " + option + "=" + standing.get(option)
                        + ", but this endpoint has " + wanted + ". All endpoints of a group need the same rules;"
                        + " set them on each, or once on the component");
            }
        });
        Membership membership = new Membership(group, spec, describeReaders(readers), target, threads);
        members.add(membership);
        group.declareZones(spec);
        return membership;
    }

    /** The group's site, or without a group that of the consumer on these readers. */
    synchronized PresenceGroup find(@Nullable String group, ReaderSpec<?> readers) {
        if (group != null) {
            return findByName(group)
                    .orElseThrow(() -> new InvalidRequestException(
                            NameSuggestions.unknownNameMessage("presenceGroup", group, groupNames())
                                    + " A group lives while one of its routes runs."));
        }
        String place = describeReaders(readers);
        List<PresenceGroup> sites = members.stream()
                .filter(member -> member.readersDescription.equals(place))
                .map(member -> member.group)
                .distinct()
                .toList();
        if (sites.size() != 1) {
            throw new InvalidRequestException(
                    sites.isEmpty()
                            ? "No running route takes emit=presence from " + place
                                    + ". Start one, or name a presenceGroup"
                            : "Several routes track presence on " + place
                                    + ". Name one with presenceGroup, here and there");
        }
        return sites.get(0);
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
