package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that the packages of the command line form layers, so that there are no import cycles. */
class PackageDependenciesTest {
    /**
     * The shared packages, lowest layer first. Each may import only from those before it in this list. The commands and
     * {@link Rfid} may import from all of them.
     */
    private static final List<String> SHARED_PACKAGES =
            List.of("error", "log", "console", "input", "camel", "recording", "command");

    private static final Path SOURCES = Path.of("src/main/java/io/github/camelrfid/cli");
    private static final Pattern IMPORTED_PACKAGE =
            Pattern.compile("import (?:static )?io\\.github\\.camelrfid\\.cli\\.?([a-z.]*)\\.[A-Z]");

    @Test
    void aSubpackageImportsOnlyFromSharedPackagesBelowIt() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(SOURCES)) {
            files = all.filter(Files::isRegularFile)
                    .filter(file -> !file.getParent().equals(SOURCES))
                    .toList();
        }
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            int layer =
                    SHARED_PACKAGES.indexOf(SOURCES.relativize(file.getParent()).toString());
            List<String> allowed = new ArrayList<>(layer < 0 ? SHARED_PACKAGES : SHARED_PACKAGES.subList(0, layer));
            // A class may import from its own package, which it does to use a nested type.
            allowed.add(SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '.'));
            assertThat(IMPORTED_PACKAGE
                            .matcher(Files.readString(file))
                            .results()
                            .map(match -> match.group(1)))
                    .as("packages imported by %s", file)
                    .isSubsetOf(allowed);
        }
    }
}
