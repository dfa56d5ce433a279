package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The running endpoints of a presence group, and what they imply for a stored reader that is not in the group now. */
final class GroupEndpoints {
    /** Long enough for a route that starts late or is being redeployed. */
    static final Duration ABSENCE_LIMIT = Duration.ofMinutes(10);

    /** Where any reader may connect to the host, a removed reader looks like an offline reader, unless it is named. */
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

    /** Returns the consumer for faults, and for the events of readers that were removed from the group. */
    PresenceGroupRegistry.@Nullable EventTarget defaultTarget() {
        return endpoints.stream().findFirst().map(endpoint -> endpoint.target).orElse(null);
    }

    /** Returns true if a reader that has been absent from the group for this long counts as removed, and not as offline. */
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
