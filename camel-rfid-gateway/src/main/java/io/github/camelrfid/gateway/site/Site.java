package io.github.camelrfid.gateway.site;

import io.github.camelrfid.gateway.http.HttpSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The contents of a site file. All paths are absolute, and all placeholders are replaced.
 *
 * @param file the site file as the user named it, for error messages
 * @param defaults the endpoint options that apply to every reader that supports them
 */
public record Site(
        String file,
        Path dataDirectory,
        HttpSettings http,
        List<EndpointOption> defaults,
        List<ReaderSettings> readers,
        List<OutputSettings> outputs,
        Secrets secrets) {

    public Site {
        defaults = List.copyOf(defaults);
        readers = List.copyOf(readers);
        outputs = List.copyOf(outputs);
    }

    /** Returns the reader's own option with this name, or else the default. */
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

    /** Returns whether presence tells tags apart by their TID. */
    public boolean identifiesByTid() {
        return readers.stream()
                .anyMatch(reader -> hasOption(reader, "emit", "presence") && hasOption(reader, "identifyBy", "tid"));
    }

    /** Returns the exception for a mistake in a line of this site's file. */
    public SiteException error(int line, String problem) {
        return new SiteException(line, problem).inFile(file, secrets);
    }
}
