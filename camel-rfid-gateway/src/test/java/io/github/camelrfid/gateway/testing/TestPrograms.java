package io.github.camelrfid.gateway.testing;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that some tests need, such as a broker, a database server or a browser. */
public final class TestPrograms {
    private TestPrograms() {}

    /**
     * Returns the first of these programs that is on the PATH or in one of Debian's directories. If none is installed,
     * the test is skipped with a message. With {@code -DrequireTestPrograms}, the test fails instead.
     */
    public static Path require(String... names) {
        Optional<Path> found = Stream.of(names)
                .flatMap(name -> directories().map(directory -> directory.resolve(name)))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
        if (found.isPresent()) {
            return found.get();
        }
        String missing = "The program " + names[0] + " is not installed";
        if (!System.getProperty("requireTestPrograms", "false").equals("false")) {
            throw new AssertionError(missing + ", and -DrequireTestPrograms forbids skipping its tests");
        }
        System.err.println("Skipping a test. " + missing);
        return Assumptions.abort(missing);
    }

    private static Stream<Path> directories() {
        File[] postgreSqlVersions = requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        return Stream.concat(
                Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                        .map(Path::of),
                Stream.of(postgreSqlVersions)
                        .map(version -> version.toPath().resolve("bin"))
                        .sorted(Comparator.reverseOrder()));
    }
}
