package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.operation.OperationResult;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the tables {@code journal} and {@code unremoved}, which keep a retried event from repeating a tag
 * write or another command that changes a tag or reader. Uses the connection of the {@link SpoolWriter}.
 */
public final class JournalTables {
    /**
     * A reserved key in the journal table. A row with this key marks an event as a possible duplicate, because
     * {@code source=database} may have fetched the same stored read from the reader twice.
     */
    private static final String READ_AGAIN = "*";

    private final SqliteConnection sql;

    /**
     * False if the table {@code journal} is known to be empty. Deleting an event normally also deletes its rows in that
     * table. While this field is false, that step is skipped.
     */
    private boolean mayHaveRows;

    JournalTables(SqliteConnection sql) {
        this.sql = sql;
    }

    void checkForRows() {
        mayHaveRows = sql.queryLong("SELECT EXISTS (SELECT 1 FROM journal)") > 0;
    }

    public ChangeJournal.Contents load(long seq) {
        List<ChangeJournal.Entry> entries = new ArrayList<>();
        sql.query(
                "SELECT change, number, result FROM journal WHERE seq = ? ORDER BY change, number",
                row -> entries.add(new ChangeJournal.Entry(row.getString(1), row.getInt(2), parse(row.getString(3)))),
                seq);
        boolean readAgain = entries.removeIf(entry -> entry.key().equals(READ_AGAIN));
        return new ChangeJournal.Contents(entries, readAgain);
    }

    /**
     * Parses the stored result of a command. Returns null if the result is missing or unreadable, which means that it
     * is unknown whether the command took effect.
     */
    private static @Nullable OperationResult parse(@Nullable String json) {
        try {
            return json == null ? null : OperationResult.fromJson(json);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /**
     * Stores a journal entry for the event with the sequence number {@code seq}. Nothing is stored if the event has
     * already been deleted. That can happen if a copy of the exchange keeps running after the original has completed.
     */
    public void save(long seq, ChangeJournal.Entry entry) {
        mayHaveRows = true;
        sql.update(
                "INSERT OR REPLACE INTO journal SELECT seq, ?, ?, nullif(?, '') FROM event WHERE seq = ?",
                entry.key(),
                entry.number(),
                entry.result() == null ? "" : withoutSecrets(entry.result()),
                seq);
    }

    /**
     * Returns the result as JSON without secrets. The {@code data} of a raw command's reply can hold a password or key.
     */
    private static String withoutSecrets(OperationResult result) {
        Map<String, Object> fields = new LinkedHashMap<>(result);
        fields.keySet().removeIf(name -> name.equals("data") || name.endsWith("Password") || name.endsWith("Secret"));
        return new OperationResult(fields).toJson();
    }

    void markReadAgain(long seq) {
        save(seq, new ChangeJournal.Entry(READ_AGAIN, 0, null));
    }

    public void delete(long seq, ChangeJournal.Entry entry) {
        sql.update("DELETE FROM journal WHERE seq = ? AND change = ? AND number = ?", seq, entry.key(), entry.number());
    }

    void deleteEntriesOfEvents(long fromSeq, long toSeq) {
        if (mayHaveRows) {
            sql.update("DELETE FROM journal WHERE seq BETWEEN ? AND ?", fromSeq, toSeq);
        }
    }

    public Map<String, long[]> loadUnremoved() {
        Map<String, long[]> byReader = new LinkedHashMap<>();
        sql.query("SELECT reader, records FROM unremoved", row -> {
            byte[] bytes = row.getBytes(2);
            long[] fingerprints = new long[bytes.length / Long.BYTES];
            ByteBuffer.wrap(bytes).asLongBuffer().get(fingerprints);
            byReader.put(row.getString(1), fingerprints);
            return true;
        });
        return byReader;
    }

    public void saveUnremoved(String reader, long[] fingerprints) {
        if (fingerprints.length == 0) {
            sql.update("DELETE FROM unremoved WHERE reader = ?", reader);
            return;
        }
        ByteBuffer bytes = ByteBuffer.allocate(fingerprints.length * Long.BYTES);
        bytes.asLongBuffer().put(fingerprints);
        sql.update("INSERT OR REPLACE INTO unremoved VALUES (?, ?)", reader, bytes.array());
    }
}
