package io.github.camelrfid.compatibility.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A file that lists the public API, with one entry, such as a method or an option, per line. Entries can be added but
 * never removed. Lines that begin with # are comments.
 */
record PublicApiListFile(Path file) {
    private static final String HEAD = """
            # The API of camel-rfid, one fact a line. What is promised: architecture.md#the-api
            # ApiTest fails when a fact goes away or is not listed. To add the new ones:
            # mvn test -pl camel-rfid-compatibility -am -Dregenerate
            """;

    SortedSet<String> entries() throws IOException {
        List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
        return lines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Returns the listed entries that the current API no longer has. */
    List<String> missing(Set<String> current) throws IOException {
        return entries().stream().filter(fact -> !current.contains(fact)).toList();
    }

    List<String> unlisted(Set<String> current) throws IOException {
        Set<String> listed = entries();
        return current.stream().filter(fact -> !listed.contains(fact)).sorted().toList();
    }

    void add(Set<String> current) throws IOException {
        SortedSet<String> all = entries();
        all.addAll(current);
        Files.writeString(file, HEAD + String.join("\n", all) + "\n");
    }
}
