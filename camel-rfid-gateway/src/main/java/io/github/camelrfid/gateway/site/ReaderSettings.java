package io.github.camelrfid.gateway.site;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code readers}.
 *
 * @param uri the endpoint's URI without options
 * @param options the options from the URI and from the entry's further settings
 */
public record ReaderSettings(
        String name,
        String uri,
        List<EndpointOption> options,
        @Nullable TlsSettings tls,
        int line) {

    public ReaderSettings {
        options = List.copyOf(options);
    }

    /** Returns the id of the reader's route, which also names its health check and tags its metrics. */
    public String routeId() {
        // Camel would treat double braces as a property placeholder.
        return "reader-" + name.replace("%", "%25").replace("{", "%7B");
    }
}
