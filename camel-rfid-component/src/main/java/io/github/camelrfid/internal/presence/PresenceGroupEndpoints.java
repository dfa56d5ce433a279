package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the running endpoints of a presence group, and decides when a reader has left the group permanently. The
 * decision is needed because the state saved in {@code presenceDirectory} can hold tags of a reader that no running
 * endpoint uses.
 */
final class PresenceGroupEndpoints {
    /**
     * A reader counts as removed from the group after it has had no running route for this long. The delay gives a
     * route time to start late or to be redeployed.
     */
    static final Duration ABSENCE_LIMIT = Duration.ofMinutes(10);

    /**
     * Replaces {@link #ABSENCE_LIMIT} if the group has a {@code listen} endpoint without {@code readerName}. Any reader
     * may connect to such an endpoint, so a missing reader may only be offline. This limit is therefore much longer.
     */
    static final Duration LISTENING_ABSENCE_LIMIT = Duration.ofHours(24);

    private final List<PresenceMembership> endpoints = new CopyOnWriteArrayList<>();

    void add(PresenceMembership endpoint) {
        endpoints.add(endpoint);
    }

    void remove(PresenceMembership endpoint) {
        endpoints.remove(endpoint);
    }

    boolean isEmpty() {
        return endpoints.isEmpty();
    }

    /**
     * Returns the Camel consumer of the group's first endpoint, or null if there is none. That consumer receives the
     * errors of the presence store, and the events of readers that no longer belong to the group.
     */
    PresenceGroupRegistry.@Nullable EventTarget defaultTarget() {
        return endpoints.stream().findFirst().map(endpoint -> endpoint.target).orElse(null);
    }

    /**
     * Returns whether a reader counts as permanently removed from the group. That is the case if no running endpoint
     * names the reader, and {@code absence} has reached the time limit.
     */
    boolean isRemoved(String reader, Duration absence) {
        return absence.compareTo(ABSENCE_LIMIT) >= 0
                && isRemoved(
                        endpoints.stream()
                                .<ReaderSpec<?>>map(endpoint -> endpoint.readers)
                                .toList(),
                        reader,
                        absence);
    }

    static boolean isRemoved(List<ReaderSpec<?>> running, String reader, Duration absence) {
        boolean acceptsAnyReader = running.stream()
                .anyMatch(spec -> spec.target() instanceof ConnectionTarget.Listening && spec.name() == null);
        return absence.compareTo(acceptsAnyReader ? LISTENING_ABSENCE_LIMIT : ABSENCE_LIMIT) >= 0
                && running.stream().noneMatch(spec -> namesReader(spec, reader));
    }

    private static boolean namesReader(ReaderSpec<?> spec, String reader) {
        if (spec.name() != null) {
            return reader.equals(spec.name());
        }
        return spec.target() instanceof ConnectionTarget.Listening listening
                && listening.port().readerNames().containsValue(reader);
    }
}
