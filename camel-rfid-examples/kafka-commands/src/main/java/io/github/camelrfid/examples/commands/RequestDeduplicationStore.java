package io.github.camelrfid.examples.commands;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/**
 * Stores started requests and their answers in SQLite. An entry is synced to disk before its request is sent to the
 * reader.
 */
final class RequestDeduplicationStore extends ServiceSupport {
    /**
     * How long an entry is kept. This must be longer than the retention of the request topic (one week by default), or
     * Kafka could redeliver a request whose entry is gone, and the request would run twice.
     */
    private static final Duration RETENTION = Duration.ofDays(30);

    /**
     * A request that was started earlier.
     *
     * @param fingerprint identifies the request's content, so that a different request with the same id can be detected
     * @param answer the stored answer, or null if the gateway died before the request finished
     */
    record Entry(String fingerprint, @Nullable String answer) {}

    private final Connection database;

    RequestDeduplicationStore(Path file) throws IOException, SQLException {
        Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
        database = DriverManager.getConnection("jdbc:sqlite:" + file);
        try (Statement statement = database.createStatement()) {
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = FULL");
            statement.execute(
                    "CREATE TABLE IF NOT EXISTS request (id TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, startedMillis INTEGER NOT NULL, answer TEXT)");
            statement.execute("CREATE INDEX IF NOT EXISTS requestByAge ON request (startedMillis)");
        }
    }

    /**
     * Records the start of a request. If the id is already known, returns the earlier entry instead, and the request
     * must not run again.
     */
    synchronized Optional<Entry> begin(String id, String fingerprint) throws SQLException {
        long nowMillis = System.currentTimeMillis();
        if (update("INSERT OR IGNORE INTO request VALUES (?, ?, ?, NULL)", id, fingerprint, nowMillis) == 1) {
            update("DELETE FROM request WHERE startedMillis < ?", nowMillis - RETENTION.toMillis());
            return Optional.empty();
        }
        try (PreparedStatement query =
                database.prepareStatement("SELECT fingerprint, answer FROM request WHERE id = ?")) {
            query.setString(1, id);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                return Optional.of(new Entry(row.getString(1), row.getString(2)));
            }
        }
    }

    synchronized void finish(String id, String answer) throws SQLException {
        update("UPDATE request SET answer = ? WHERE id = ?", answer, id);
    }

    /** Removes a request that never reached the reader, so that a corrected request can reuse its id. */
    synchronized void forget(String id) throws SQLException {
        update("DELETE FROM request WHERE id = ?", id);
    }

    private int update(String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = database.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, values[i]);
            }
            return statement.executeUpdate();
        }
    }

    @Override
    protected synchronized void doShutdown() throws SQLException {
        database.close();
    }
}
