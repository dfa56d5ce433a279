package io.github.camelrfid.gateway.output;

import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Locates the outputs' directories in the data directory, and finds those that no output uses any more. */
public final class OutputDirectories {
    /**
     * Part of the name of a directory that holds a damaged event queue: for the output "erp", the name starts with
     * "erp.damaged-". Output names cannot contain a dot, so this name never clashes with an output's own directory.
     */
    private static final String DAMAGED = ".damaged-";

    private OutputDirectories() {}

    static Path of(SiteConfiguration site, String output) {
        return parent(site).resolve(output);
    }

    /**
     * Moves the files of an output's damaged event queue to a new directory, without changing them. A webhook's
     * database of refused events is not part of the queue, and stays where it is.
     */
    static void moveDamagedBacklog(Path directory) throws IOException {
        Path target = Files.createTempDirectory(directory.resolveSibling(""), directory.getFileName() + DAMAGED);
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                String name = String.valueOf(file.getFileName());
                if (!name.startsWith(RefusedEventStore.FILE_NAME)) {
                    Files.move(file, target.resolve(name));
                }
            }
        }
    }

    /**
     * Returns a warning for each directory with events that will not be delivered. Such a directory holds a damaged
     * queue, or the queue of an output that was renamed or removed. The gateway neither deletes these events nor
     * guesses which output should get them.
     */
    public static Map<Path, String> findAbandoned(SiteConfiguration site) throws IOException {
        Map<Path, String> warnings = new TreeMap<>();
        if (!Files.isDirectory(parent(site))) {
            return warnings;
        }
        Set<Path> used =
                site.outputs().stream().map(output -> of(site, output.name())).collect(Collectors.toSet());
        try (DirectoryStream<Path> directories = Files.newDirectoryStream(parent(site), Files::isDirectory)) {
            for (Path directory : directories) {
                String warning = used.contains(directory) ? null : warningAbout(directory);
                if (warning != null) {
                    warnings.put(directory, warning);
                }
            }
        }
        return warnings;
    }

    private static @Nullable String warningAbout(Path directory) {
        String name = String.valueOf(directory.getFileName());
        if (name.contains(DAMAGED)) {
            return "The output " + name.substring(0, name.indexOf(DAMAGED)) + " had a damaged backlog, and continues"
                    + " with an empty one. The damaged files are in " + directory + ", and may hold undelivered"
                    + " events. Check the disk, and then move or delete that directory";
        }
        String events = describeEvents(directory);
        return events == null
                ? null
                : "The site file has no output " + TextUtils.quoted(name) + ", but " + directory + " holds " + events
                        + ". To deliver them, add an output with that name. To discard them, delete the directory";
    }

    private static @Nullable String describeEvents(Path directory) {
        try (RefusedEventStore setAside = new RefusedEventStore(directory)) {
            long count = setAside.count() + countBacklog(directory.resolve("spool.db"));
            return count == 0 ? null : "undelivered events (" + count + ")";
        } catch (SQLException e) {
            return "events that cannot be counted (" + FailureMessages.describe(e) + ")";
        }
    }

    private static long countBacklog(Path spool) throws SQLException {
        if (!Files.exists(spool)) {
            return 0;
        }
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + spool.toUri() + "?mode=ro");
                Statement statement = connection.createStatement();
                ResultSet count = statement.executeQuery("SELECT count(*) FROM event")) {
            count.next();
            return count.getLong(1);
        }
    }

    private static Path parent(SiteConfiguration site) {
        return site.dataDirectory().resolve("outputs");
    }
}
