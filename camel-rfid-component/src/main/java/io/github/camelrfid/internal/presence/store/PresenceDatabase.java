package io.github.camelrfid.internal.presence.store;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.filter.TagKey;
import io.github.camelrfid.internal.spool.storage.DatabaseFile;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.EventSerializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import io.github.camelrfid.internal.spool.storage.SqliteStoreKind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The SQLite database of a presence store. It is not thread-safe. */
final class PresenceDatabase implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PresenceDatabase.class);
    private static final int VERSION = 1;

    /** The ASCII letters "RFIP". */
    private static final int APPLICATION_ID = 0x52464950;

    private static final String SCHEMA = """
            PRAGMA page_size = 4096;
            PRAGMA journal_mode = MEMORY;
            BEGIN;
            PRAGMA application_id = 0x52464950;
            PRAGMA user_version = 1;
            CREATE TABLE identity (by_tid INTEGER NOT NULL);
            INSERT INTO identity VALUES (0);
            CREATE TABLE coverage (reader TEXT, zone TEXT, PRIMARY KEY (reader, zone)) WITHOUT ROWID;
            CREATE TABLE tag (key BLOB PRIMARY KEY, state BLOB NOT NULL) WITHOUT ROWID;
            CREATE TABLE event (seq INTEGER PRIMARY KEY, body BLOB NOT NULL);
            COMMIT;
            """;

    final SpoolDirectory directory;
    private final boolean identifyByTid;
    private final EventSerializer serializer = new EventSerializer();
    private final SqliteConnection sql;

    /**
     * Locks the directory, and creates the database or reads all of it. Nothing is written to an existing database
     * until all of it has been read and verified.
     *
     * @param pendingEvents receives each undelivered event and its sequence number, oldest first
     */
    PresenceDatabase(
            Path path, boolean identifyByTid, PresenceStore.Loader loader, BiConsumer<Long, TagEvent> pendingEvents) {
        this.identifyByTid = identifyByTid;
        this.directory = SpoolDirectory.lock(
                SqliteStoreKind.PRESENCE, new SpoolSpec(path, Long.MAX_VALUE), SpoolDirectory::usableBytes);
        SqliteConnection opened = null;
        try {
            new DatabaseFile(directory, APPLICATION_ID, VERSION).createOrCheck(this::createTables, existing -> {
                load(existing, loader, pendingEvents);
                return true;
            });
            opened = SqliteConnection.openSynced(directory);
            restartLog(opened);
            directory.watchFiles();
        } catch (RuntimeException | Error e) {
            if (opened != null) {
                opened.close();
            }
            directory.close();
            throw e;
        }
        this.sql = opened;
    }

    private void createTables(SqliteConnection created) {
        created.executeScript(SCHEMA);
        created.update("UPDATE identity SET by_tid = ?", identifyByTid ? 1 : 0);
    }

    private void load(
            SqliteConnection existing, PresenceStore.Loader loader, BiConsumer<Long, TagEvent> pendingEvents) {
        DatabaseFile.checkStructure(existing, directory);
        if ((existing.queryLong("SELECT by_tid FROM identity") != 0) != identifyByTid) {
            throw directory.problem("was written with identifyBy=" + (identifyByTid ? "epc" : "tid")
                    + ". It has not been modified. Use that value again, or another presenceDirectory");
        }
        existing.query("SELECT reader, zone FROM coverage", row -> {
            loader.onCoverage(row.getString(1), row.getString(2));
            return true;
        });
        existing.query("SELECT key, state FROM tag", row -> {
            TagEvent state = decode(row.getBytes(2), "tag");
            if (state.type() != EventType.DEPARTED || !Arrays.equals(row.getBytes(1), keyOf(state.read()))) {
                throw directory.damage("a row of the table tag does not match its key");
            }
            String refusal = loader.onTag(StoredTag.ofDeparture(state));
            if (refusal != null) {
                throw directory.problem("holds " + existing.queryLong("SELECT count(*) FROM tag")
                        + " tags and has not been modified. " + refusal);
            }
            return true;
        });
        existing.query("SELECT seq, body FROM event ORDER BY seq", row -> {
            pendingEvents.accept(row.getLong(1), decode(row.getBytes(2), "event"));
            return true;
        });
    }

    private TagEvent decode(byte @Nullable [] body, String table) {
        if (body != null
                && EventDeserializer.hasValidChecksum(body)
                && EventDeserializer.event(body) instanceof TagEvent event) {
            return event;
        }
        throw directory.damage("a row of the table " + table + " fails its checksum");
    }

    private byte[] keyOf(TagRead read) {
        return TagKey.of(read, identifyByTid).toBytes();
    }

    /** Writes the changes in one transaction, which is synced to disk when this method returns. */
    void commit(List<PresenceStoreChange> changes) {
        write(() -> changes.forEach(this::apply));
    }

    /** Rewrites the rows of tags that are already stored. */
    void updateTags(List<StoredTag> tags) {
        write(() -> tags.forEach(this::putTag));
    }

    private void write(Runnable statements) {
        try {
            sql.inTransaction(statements);
        } catch (SpoolException e) {
            if (!e.isDamage()) {
                restartLog(sql);
            }
            throw e;
        }
    }

    /**
     * Executes the SQL for one change. Executing it twice must be harmless, because a failed commit is retried, and a
     * commit can report a failure even though it reached the disk.
     */
    private void apply(PresenceStoreChange change) {
        if (change instanceof PresenceStoreChange.Transition transition) {
            sql.update("REPLACE INTO event VALUES (?, ?)", transition.seq(), serializer.serialize(transition.event()));
            StoredTag tag = transition.tag();
            if (tag == null) {
                sql.update("DELETE FROM tag WHERE key = ?", (Object)
                        keyOf(transition.event().read()));
            } else {
                putTag(tag);
            }
        } else if (change instanceof PresenceStoreChange.Confirmed confirmed) {
            sql.update("DELETE FROM event WHERE seq = ?", confirmed.seq());
        } else if (change instanceof PresenceStoreChange.Coverage coverage) {
            sql.update("DELETE FROM coverage WHERE reader = ?", coverage.reader());
            coverage.zones().forEach(zone -> sql.update("INSERT INTO coverage VALUES (?, ?)", coverage.reader(), zone));
        }
    }

    private void putTag(StoredTag tag) {
        sql.update("REPLACE INTO tag VALUES (?, ?)", keyOf(tag.read()), serializer.serialize(tag.toDeparture()));
    }

    /**
     * Runs a checkpoint, so that the next commit overwrites the write-ahead log from its start. That commit then needs
     * no new disk space, which matters if the disk is full. The checkpoint also discards any incomplete commit that a
     * power cut has left in the log.
     */
    private static void restartLog(SqliteConnection connection) {
        try {
            connection.queryLong("PRAGMA wal_checkpoint(RESTART)");
        } catch (SpoolException e) {
            LOG.debug("Cannot checkpoint the write-ahead log", e);
        }
    }

    @Override
    public void close() {
        try (directory) {
            sql.close();
        }
    }
}
