package io.github.camelrfid.internal.spool.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Creates and upgrades a spool's database, and verifies an existing database without modifying it. */
public final class SpoolFormat {
    static final int VERSION = 2;
    public static final int PAGE_BYTES = 4096;

    /** The ASCII letters "RFID". */
    private static final int APPLICATION_ID = 0x52464944;

    /** A larger spool is checked in the background, so that it opens as quickly as an empty spool. */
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

    /**
     * The upgrade runs in a single transaction, so that after a crash the spool is entirely in format 1 or entirely in
     * format 2. Existing events are not modified.
     */
    private static final String UPGRADE_TO_2 = """
            BEGIN IMMEDIATE;
            CREATE TABLE journal (seq INTEGER, change TEXT, number INTEGER, result TEXT,
                PRIMARY KEY (seq, change, number)) WITHOUT ROWID;
            CREATE TABLE unremoved (reader TEXT PRIMARY KEY, records BLOB NOT NULL) WITHOUT ROWID;
            PRAGMA user_version = 2;
            COMMIT;
            """;

    private SpoolFormat() {}

    /**
     * Upgrades a version 1 database. If this method fails, the caller must close the connection to roll the upgrade
     * back.
     */
    static void upgrade(SqliteConnection sql) {
        if (sql.queryLong("PRAGMA user_version") == 1) {
            sql.executeScript(UPGRADE_TO_2);
        }
    }

    /**
     * Creates the database or checks the existing one. Returns false if the spool was too large to be checked
     * completely.
     */
    public static boolean prepare(SpoolDirectory directory) {
        try {
            boolean hasWal = WalVerifier.hasFrames(directory.wal());
            boolean verified = true;
            if (hasWal || Files.exists(directory.database(), LinkOption.NOFOLLOW_LINKS)) {
                verified = inspect(directory, hasWal);
            } else {
                create(directory);
            }
            directory.delete(directory.damageMarker());
            return verified;
        } catch (IOException e) {
            throw directory.failure(e);
        }
    }

    /**
     * Creates the database under a temporary name and then renames it, so that a crash cannot leave a partial database.
     */
    private static void create(SpoolDirectory directory) throws IOException {
        Path temporary = directory.path.resolve("new.tmp");
        directory.delete(temporary);
        try (SqliteConnection sql = SqliteConnection.openForWriting(temporary)) {
            sql.executeScript(SCHEMA);
            upgrade(sql);
            sql.executeScript("PRAGMA journal_mode = WAL");
        }
        Files.move(temporary, directory.database(), StandardCopyOption.ATOMIC_MOVE);
        SpoolDirectory.syncWithParents(directory.path);
    }

    private static boolean inspect(SpoolDirectory directory, boolean hasWal) throws IOException {
        // SQLite would treat a missing or empty spool.db as a new database, and would ignore a damaged write-ahead log.
        // In both cases it would overwrite the remaining data.
        if (!Files.exists(directory.database()) || Files.size(directory.database()) == 0) {
            throw SpoolException.damaged(directory.path, "spool.db is empty or missing");
        }
        if (hasWal && WalVerifier.isDamaged(directory.wal())) {
            throw SpoolException.damaged(directory.path, "committed pages in spool.db-wal fail their checksum");
        }
        boolean hasWalIndex = Files.exists(directory.walIndex());
        String noWriteParameters = !hasWal ? "&immutable=1" : hasWalIndex ? "&readonly_shm=1" : "";
        try (SqliteConnection sql = SqliteConnection.openReadOnly(directory.database(), noWriteParameters)) {
            checkVersion(sql, directory);
            return checkContent(sql, directory);
        } finally {
            if (!hasWalIndex) {
                directory.delete(directory.walIndex());
            }
        }
    }

    private static void checkVersion(SqliteConnection sql, SpoolDirectory directory) {
        long version = sql.queryLong("PRAGMA user_version");
        if (sql.queryLong("PRAGMA application_id") != APPLICATION_ID || version < 1) {
            throw SpoolException.damaged(directory.path, "spool.db is an SQLite database, but not a spool");
        }
        if (version > VERSION) {
            throw new SpoolException(
                    directory.path,
                    "has the format version " + version + ", and this camel-rfid reads up to " + VERSION
                            + ". It has not been modified. Use the newer camel-rfid that wrote it, or another"
                            + " spoolDirectory");
        }
    }

    private static boolean checkContent(SqliteConnection sql, SpoolDirectory directory) {
        if (sql.queryLong("SELECT count(depth) FROM tally") != 1) {
            throw SpoolException.damaged(directory.path, "the event count in the table tally is missing");
        }
        if (sql.queryLong("PRAGMA user_version") > 1) {
            // This statement fails if a table is missing, and that failure is reported as damage.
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

    private static void checkEvents(SqliteConnection sql, SpoolDirectory directory, String clause) {
        sql.query("SELECT seq, body FROM event " + clause, row -> {
            StoredEvent.of(row, directory.path);
            return true;
        });
    }
}
