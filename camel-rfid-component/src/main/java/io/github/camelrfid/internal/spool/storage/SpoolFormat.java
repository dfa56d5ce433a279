package io.github.camelrfid.internal.spool.storage;

import java.nio.file.Files;

/** Creates and upgrades a spool's database, and verifies an existing database without modifying it. */
public final class SpoolFormat {
    static final int VERSION = 2;
    public static final int PAGE_BYTES = 4096;

    /** The ASCII letters "RFID". */
    private static final int APPLICATION_ID = 0x52464944;

    /**
     * The largest spool whose integrity check runs during startup. A larger spool is checked in the background, so that
     * the check does not delay the startup.
     */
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
        boolean verified = new DatabaseFile(directory, APPLICATION_ID, VERSION)
                .createOrCheck(SpoolFormat::createTables, sql -> checkContent(sql, directory));
        directory.delete(directory.damageMarker());
        return verified;
    }

    private static void createTables(SqliteConnection sql) {
        sql.executeScript(SCHEMA);
        upgrade(sql);
    }

    private static boolean checkContent(SqliteConnection sql, SpoolDirectory directory) {
        if (sql.queryLong("SELECT count(depth) FROM tally") != 1) {
            throw SpoolException.damaged(directory.path, "the event count in the table tally is missing");
        }
        if (sql.queryLong("PRAGMA user_version") > 1) {
            // Check that both tables exist. If one is missing, this query fails, and the spool is reported as damaged.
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
        DatabaseFile.checkStructure(sql, directory);
        checkEvents(sql, directory, "ORDER BY seq");
    }

    private static void checkEvents(SqliteConnection sql, SpoolDirectory directory, String clause) {
        sql.query("SELECT seq, body FROM event " + clause, row -> {
            StoredEvent.of(row, directory.path);
            return true;
        });
    }
}
