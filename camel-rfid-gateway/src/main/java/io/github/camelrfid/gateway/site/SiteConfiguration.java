package io.github.camelrfid.gateway.site;

import io.github.camelrfid.gateway.http.HttpSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The gateway's configuration, as read from its YAML or JSON file (the site file). All paths are absolute, and all
 * placeholders are replaced.
 *
 * @param file the site file as the user named it, for error messages
 * @param defaults the endpoint options that apply to every reader that supports them
 */
public record SiteConfiguration(
        String file,
        Path dataDirectory,
        HttpSettings http,
        List<EndpointOption> defaults,
        List<ReaderSettings> readers,
        List<OutputSettings> outputs,
        SiteFileSecrets secrets) {

    public SiteConfiguration {
        defaults = List.copyOf(defaults);
        readers = List.copyOf(readers);
        outputs = List.copyOf(outputs);
    }

    /** Returns the named option from the reader's settings, or else from the section {@code defaults}. */
    public Optional<EndpointOption> option(ReaderSettings reader, String name) {
        return Stream.concat(reader.options().stream(), defaults.stream())
                .filter(option -> option.hasName(name))
                .findFirst();
    }

    /** Returns whether the reader's option has this value, ignoring case. */
    public boolean hasOption(ReaderSettings reader, String name, String value) {
        return option(reader, name)
                .filter(option -> option.value().strip().equalsIgnoreCase(value))
                .isPresent();
    }

    /**
     * Returns whether any reader has {@code emit=presence} and {@code identifyBy=tid}, and so tracks tags by their TID
     * instead of their EPC.
     */
    public boolean identifiesByTid() {
        return readers.stream()
                .anyMatch(reader -> hasOption(reader, "emit", "presence") && hasOption(reader, "identifyBy", "tid"));
    }

    /** Returns the exception for a mistake in a line of this site's file. */
    public SiteFileException error(int line, String problem) {
        return new SiteFileException(line, problem).inFile(file, secrets);
    }
}
