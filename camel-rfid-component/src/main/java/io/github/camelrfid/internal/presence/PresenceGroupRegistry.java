package io.github.camelrfid.internal.presence;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.FailureReporter;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the presence groups of one component. A group exists as long as at least one consumer belongs to it. */
public final class PresenceGroupRegistry {
    /**
     * Where a presence group sends the events and errors of one consumer.
     *
     * @param drops reports the reads that the group has no room for
     * @param failures receives the errors in saving the group's state to disk
     */
    public record EventTarget(
            EventBuffer buffer, DroppedEventReporter drops, FailureReporter failures, BooleanSupplier suspended) {}

    private static final Logger LOG = LoggerFactory.getLogger(PresenceGroupRegistry.class);

    private final List<PresenceMembership> members = new ArrayList<>();
    private final TagHeapBudget budget = new TagHeapBudget(HeapLimit.HEAP_BYTES);

    /**
     * Adds a consumer to the group that it names, or to a new group. A new group with a {@code presenceDirectory}
     * restores its tags first.
     *
     * @throws IllegalArgumentException if the endpoint's presence options differ from those of the group
     * @throws IllegalStateException if the group's store cannot be opened
     */
    public synchronized PresenceMembership join(
            PresenceSpec spec,
            ReaderSpec<?> readers,
            EventTarget target,
            SharedThreads threads,
            @Nullable PresenceView view) {
        PresenceGroup group = findByName(spec.group()).orElseGet(() -> PresenceGroup.open(spec, budget, threads, view));
        requireAgreement(group, spec);
        PresenceMembership membership = new PresenceMembership(this, group, spec, readers, target, threads);
        members.add(membership);
        group.addEndpoint(membership);
        return membership;
    }

    private static void requireAgreement(PresenceGroup group, PresenceSpec spec) {
        spec.groupOptions().forEach((option, wanted) -> {
            String actual = group.options().get(option);
            if (!wanted.equals(actual)) {
                throw new IllegalArgumentException("The " + group + " has " + option + "=" + actual
                        + ", but this endpoint has " + wanted + ". All endpoints of a group need the same rules;"
                        + " set them on each, or once on the component");
            }
        });
        // Two endpoints can have equal option values but different rules. For example, setting departAfter=3s selects a
        // fixed rule, while leaving it unset (3s by default) selects an adaptive rule. This is only a warning, because
        // a configuration written for release 0.1.0 may contain such endpoints and must still start.
        if (!spec.rules().equals(group.rules())) {
            LOG.warn(
                    "The endpoints of the {} do not all set departAfter, arriveAfterReads and moveMarginDb alike. The"
                            + " group keeps the rules of its first endpoint: {}. Set these options on all endpoints or"
                            + " on none",
                    group,
                    group.rules());
        }
    }

    synchronized void leave(PresenceMembership membership) {
        if (members.remove(membership)) {
            membership.group.removeEndpoint(membership);
        }
    }

    /**
     * Returns the presence group with the name {@code group}. If {@code group} is null, finds the group by its reader
     * instead: it is the group of the running consumer whose URI names {@code readers}.
     */
    synchronized PresenceGroup find(@Nullable String group, ReaderSpec<?> readers) {
        if (group != null) {
            return findByName(group)
                    .orElseThrow(() -> new InvalidRequestException(
                            NameSuggestions.unknownNameMessage("presenceGroup", group, groupNames())
                                    + " A group exists only while one of its routes is running."));
        }
        String description = describeReaders(readers);
        List<PresenceGroup> groups = members.stream()
                .filter(member -> describeReaders(member.readers).equals(description))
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
}
