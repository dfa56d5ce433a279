package io.github.camelrfid.gateway.site;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one reader, from the section {@code readers} of the gateway's configuration file.
 *
 * @param uri the endpoint's URI without options
 * @param options the endpoint options, both from the URI's query and from the keys beside {@code uri}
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
        // Escape opening braces, because Camel would treat "{{" in a route id as a property placeholder.
        return "reader-" + name.replace("%", "%25").replace("{", "%7B");
    }
}
