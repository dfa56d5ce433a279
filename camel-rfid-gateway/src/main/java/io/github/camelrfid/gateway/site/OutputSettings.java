package io.github.camelrfid.gateway.site;

import io.github.camelrfid.event.EventType;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one output, from the section {@code outputs} of the gateway's configuration file.
 *
 * @param events the types of the events that the output receives
 * @param token the bearer token of a webhook
 * @param tls null if the entry has no {@code tls} setting
 */
public record OutputSettings(
        String name,
        OutputDestination destination,
        EventFormat format,
        Set<EventType> events,
        Map<String, String> headers,
        @Nullable String user,
        @Nullable String password,
        @Nullable String token,
        @Nullable TlsSettings tls,
        int batchSize,
        int maxBacklogMegabytes) {

    /** Returns only the output's name, so that credentials and HTTP headers cannot end up in a log. */
    @Override
    public String toString() {
        return "output " + name;
    }
}
