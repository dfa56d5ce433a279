package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the running endpoints of a presence group. A {@code presenceDirectory} can hold tags of a reader that is not
 * running now. This class decides from the endpoints' options whether such a reader is only offline or has been
 * permanently removed.
 */
final class PresenceGroupEndpoints {
    /**
     * How long a reader may have no running route before it counts as removed. This allows for a late start or a
     * redeployment.
     */
    static final Duration ABSENCE_LIMIT = Duration.ofMinutes(10);

    /**
     * Replaces {@link #ABSENCE_LIMIT} if a {@code listen} endpoint accepts any reader. It is much longer, because such
     * an endpoint cannot tell a removed reader from one that is only offline.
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
     * Returns true if a reader that has been absent for this long counts as permanently removed from the group. Returns
     * false if it only counts as offline.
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
