package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the events that a webhook has refused. The store is an SQLite database, so that {@code rfid replay} can use it
 * while the gateway runs. The file is created with the first event. Only one thread may use an instance.
 */
public final class RefusedEventStore implements AutoCloseable {
    /**
     * The maximum number of events in this store. Further refused events stay in the output's queue of undelivered
     * events, which has its own size limit.
     */
    static final int MAX_EVENTS = 100_000;

    static final String FILE_NAME = "set-aside.db";

    private static final int PAGE_SIZE = 500;

    /**
     * An event that the webhook has refused.
     *
     * @param sequence the position in the order of the refusals
     * @param reason the webhook's reply
     */
    public record Entry(long sequence, RfidEvent event, String reason, Instant refusedAt) {}

    private final Path file;
    private @Nullable Connection connection;

    /** @param outputDirectory the output's directory in the data directory */
    public RefusedEventStore(Path outputDirectory) {
        this.file = outputDirectory.resolve(FILE_NAME);
    }

    /** Stores an event durably. If the event is already stored, it keeps its position and gets the new reason. */
    void add(RfidEvent event, String reason, Instant time) throws SQLException {
        try (PreparedStatement insert = connection().prepareStatement("""
                INSERT INTO set_aside (event_id, event, reason, refused_at) VALUES (?, ?, ?, ?)
                ON CONFLICT (event_id) DO UPDATE SET reason = excluded.reason, refused_at = excluded.refused_at""")) {
            insert.setString(1, event.eventId());
            insert.setString(2, event.toJson());
            insert.setString(3, reason);
            insert.setString(4, TextUtils.format(time));
            insert.executeUpdate();
        }
    }

    public long count() throws SQLException {
        if (!Files.exists(file)) {
            return 0;
        }
        try (Statement statement = connection().createStatement();
                ResultSet count = statement.executeQuery("SELECT count(*) FROM set_aside")) {
            count.next();
            return count.getLong(1);
        }
    }

    /** Returns the next few entries after the given sequence number. The list is empty at the end. */
    List<Entry> entriesAfter(long sequence) throws SQLException {
        List<Entry> entries = new ArrayList<>();
        if (!Files.exists(file)) {
            return entries;
        }
        try (PreparedStatement select = connection()
                .prepareStatement(
                        "SELECT seq, event, reason, refused_at FROM set_aside WHERE seq > ? ORDER BY seq LIMIT ?")) {
            select.setLong(1, sequence);
            select.setInt(2, PAGE_SIZE);
            try (ResultSet row = select.executeQuery()) {
                while (row.next()) {
                    entries.add(new Entry(
                            row.getLong(1),
                            RfidEvent.fromJson(row.getString(2)),
                            row.getString(3),
                            Instant.parse(row.getString(4))));
                }
            }
        }
        return entries;
    }

    void remove(Entry entry) throws SQLException {
        try (PreparedStatement delete = connection().prepareStatement("DELETE FROM set_aside WHERE seq = ?")) {
            delete.setLong(1, entry.sequence());
            delete.executeUpdate();
        }
    }

    private Connection connection() throws SQLException {
        if (connection == null) {
            try {
                connection = open();
            } catch (SQLException e) {
                // Do not attach the cause. The output's status shows only the root cause's message, which would hide
                // this advice.
                throw new SQLException("Cannot open " + file + ", which holds the events that are set aside: "
                        + FailureMessages.describe(e) + ". Repair the file, or move it away");
            }
        }
        return connection;
    }

    private Connection open() throws SQLException {
        Properties properties = new Properties();
        properties.putAll(Map.of("journal_mode", "WAL", "synchronous", "FULL", "busy_timeout", "10000"));
        Connection opened = DriverManager.getConnection("jdbc:sqlite:" + file.toUri(), properties);
        try (Statement statement = opened.createStatement()) {
            statement.execute("""
                    CREATE TABLE IF NOT EXISTS set_aside (seq INTEGER PRIMARY KEY AUTOINCREMENT,
                    event_id TEXT NOT NULL UNIQUE, event TEXT NOT NULL, reason TEXT NOT NULL,
                    refused_at TEXT NOT NULL)""");
        } catch (SQLException e) {
            opened.close();
            throw e;
        }
        return opened;
    }

    @Override
    public void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
    }
}
