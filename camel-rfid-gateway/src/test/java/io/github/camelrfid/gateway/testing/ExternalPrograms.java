package io.github.camelrfid.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that some tests need, such as a broker, a database server or a browser. */
public final class ExternalPrograms {
    /** Prints to Maven's console. System.err would not, because Surefire redirects it to a file. */
    private static final PrintStream CONSOLE = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

    private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

    private ExternalPrograms() {}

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
        if (REPORTED.add(names[0])) {
            CONSOLE.println("Skipping the tests that need " + names[0] + ", because it is not installed");
        }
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
