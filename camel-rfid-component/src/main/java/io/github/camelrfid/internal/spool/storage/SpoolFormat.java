package io.github.camelrfid.internal.spool.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Makes a spool's database, or makes sure, without changing a byte, that the one that is there can be used. */
public final class SpoolFormat {
    static final int VERSION = 2;
    public static final int PAGE_BYTES = 4096;

    /** "RFID". */
    private static final int APPLICATION_ID = 0x52464944;

    /** A larger spool is left to an {@code IntegrityCheck}, so that it opens as quickly as an empty one. */
    private static final long FULL_CHECK_MAX_BYTES = 2 << 20;

    private static final String SCHEMA = """
            PRAGMA page_size = 4096;
            PRAGMA auto_vacuum = INCREMENTAL;
            PRAGMA journal_mode = MEMORY;
            BEGIN;
            PRAGMA application_id = 0x52464944;
            PRAGMA user_version = 1;
            CREATE TABLE event (seq INTEGER PRIMARY KEY, body BLOB NOT NULL);
            CREATE TABLE tally (depth INTEGER NOT NULL);
            INSERT INTO tally VALUES (0);
            COMMIT;
            """;

    /** One transaction, so that a crash leaves either version whole. The events of version 1 stay as they are. */
    private static final String UPGRADE_TO_2 = """
            BEGIN IMMEDIATE;
            CREATE TABLE journal (seq INTEGER, change TEXT, number INTEGER, result TEXT,
                PRIMARY KEY (seq, change, number)) WITHOUT ROWID;
            CREATE TABLE unremoved (reader TEXT PRIMARY KEY, records BLOB NOT NULL) WITHOUT ROWID;
            PRAGMA user_version = 2;
            COMMIT;
            """;

    private SpoolFormat() {}

    /** If this method fails, the caller must close the connection, which rolls the transaction back. */
    static void upgrade(SqliteConnection sql) {
        if (sql.queryLong("PRAGMA user_version") == 1) {
            sql.executeScript(UPGRADE_TO_2);
        }
    }

    /** Tells whether all of the spool is known to be sound. */
    public static boolean prepare(SpoolDirectory directory) {
        try {
            boolean logged = WalVerifier.hasFrames(directory.wal());
            boolean sound = true;
            if (logged || Files.exists(directory.database(), LinkOption.NOFOLLOW_LINKS)) {
                sound = inspect(directory, logged);
            } else {
                create(directory);
            }
            directory.delete(directory.damageMarker());
            return sound;
        } catch (IOException e) {
            throw directory.failure(e);
        }
    }

    /** Under another name first, so that a crash cannot leave half a database. */
    private static void create(SpoolDirectory directory) throws IOException {
        Path draft = directory.path.resolve("new.tmp");
        directory.delete(draft);
        try (SqliteConnection sql = SqliteConnection.openForWriting(draft)) {
            sql.executeScript(SCHEMA);
            upgrade(sql);
            sql.executeScript("PRAGMA journal_mode = WAL");
        }
        Files.move(draft, directory.database(), StandardCopyOption.ATOMIC_MOVE);
        SpoolDirectory.syncWithParents(directory.path);
    }

    private static boolean inspect(SpoolDirectory directory, boolean logged) throws IOException {
        // SQLite would take each of these for an empty database or log, and write over what is left.
        if (!Files.exists(directory.database()) || Files.size(directory.database()) == 0) {
            throw SpoolException.damaged(directory.path, "spool.db is empty or missing");
        }
        if (logged && WalVerifier.isDamaged(directory.wal())) {
            throw SpoolException.damaged(directory.path, "committed pages in spool.db-wal fail their checksum");
        }
        boolean indexed = Files.exists(directory.walIndex());
        String untouched = !logged ? "&immutable=1" : indexed ? "&readonly_shm=1" : "";
        try (SqliteConnection sql = SqliteConnection.openReadOnly(directory.database(), untouched)) {
            checkVersion(sql, directory);
            return checkContent(sql, directory);
        } finally {
            if (!indexed) {
                directory.delete(directory.walIndex());
            }
        }
    }

    private static void checkVersion(SqliteConnection sql, SpoolDirectory directory) {
        long version = sql.queryLong("PRAGMA user_version");
        if (sql.queryLong("PRAGMA application_id") != APPLICATION_ID || version < 1) {
            throw SpoolException.damaged(directory.path, "spool.db is a database, but no spool");
        }
        if (version > VERSION) {
            throw new SpoolException(
                    directory.path,
                    "has the format version " + version + ", and this camel-rfid reads up to " + VERSION
                            + ". It is left as it is. Use the newer camel-rfid that wrote it, or another spoolDirectory");
        }
    }

    private static boolean checkContent(SqliteConnection sql, SpoolDirectory directory) {
        if (sql.queryLong("SELECT count(depth) FROM tally") != 1) {
            throw SpoolException.damaged(directory.path, "its tally is missing");
        }
        if (sql.queryLong("PRAGMA user_version") > 1) {
            // A missing table fails the statement, which counts as damage.
            sql.queryLong("SELECT 1 FROM journal, unremoved LIMIT 1");
        }
        if (sql.queryLong("PRAGMA page_count") * PAGE_BYTES <= FULL_CHECK_MAX_BYTES
                || Files.exists(directory.damageMarker())) {
            checkFully(sql, directory);
            return true;
        }
        checkEvents(sql, directory, "ORDER BY seq LIMIT 16");
        checkEvents(sql, directory, "ORDER BY seq DESC LIMIT 1");
        return false;
    }

    public static void checkFully(SqliteConnection sql, SpoolDirectory directory) {
        if (sql.queryLong("SELECT count(*) FROM pragma_quick_check WHERE quick_check <> 'ok'") > 0) {
            throw SpoolException.damaged(directory.path, "spool.db fails SQLite's quick_check");
        }
        checkEvents(sql, directory, "ORDER BY seq");
    }

    private static void checkEvents(SqliteConnection sql, SpoolDirectory directory, String which) {
        sql.query("SELECT seq, body FROM event " + which, row -> {
            StoredEvent.of(row, directory.path);
            return true;
        });
    }
}
