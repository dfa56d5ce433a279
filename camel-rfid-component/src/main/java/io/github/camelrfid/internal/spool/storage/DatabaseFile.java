package io.github.camelrfid.internal.spool.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The SQLite file of a spool or presence store. This class creates the file atomically, so that a crash cannot leave an
 * incomplete file. It also checks an existing file, without modifying it.
 *
 * @param applicationId the value of SQLite's {@code application_id} that marks this kind of store
 * @param version the newest format that this code reads
 */
public record DatabaseFile(SpoolDirectory directory, int applicationId, int version) {
    /**
     * Creates the database if it is missing, and otherwise checks its format version and contents.
     *
     * @param schema creates the tables of a new database
     * @param check inspects an existing database through a read-only connection
     * @return the result of {@code check}, or true if the database was created
     * @throws SpoolException if the database is damaged, of a newer format or not accessible
     */
    public boolean createOrCheck(Consumer<SqliteConnection> schema, Predicate<SqliteConnection> check) {
        try {
            boolean hasWal = WalVerifier.hasFrames(directory.wal());
            if (hasWal || Files.exists(directory.database(), LinkOption.NOFOLLOW_LINKS)) {
                return inspect(hasWal, check);
            }
            create(schema);
            return true;
        } catch (IOException e) {
            throw directory.failure(e);
        }
    }

    /** Creates the database under a temporary name and then renames it. */
    private void create(Consumer<SqliteConnection> schema) throws IOException {
        Path temporary = directory.path.resolve("new.tmp");
        directory.delete(temporary);
        try (SqliteConnection sql = SqliteConnection.openForWriting(directory.kind, temporary)) {
            schema.accept(sql);
            sql.executeScript("PRAGMA journal_mode = WAL");
        }
        Files.move(temporary, directory.database(), StandardCopyOption.ATOMIC_MOVE);
        SpoolDirectory.syncWithParents(directory.path);
    }

    private boolean inspect(boolean hasWal, Predicate<SqliteConnection> check) throws IOException {
        String name = directory.kind.database;
        // Check the files before SQLite opens them. SQLite would treat a missing or empty database file as a new
        // database, and would ignore a damaged write-ahead log. Either way, it would overwrite data that could still be
        // recovered.
        if (!Files.exists(directory.database()) || Files.size(directory.database()) == 0) {
            throw directory.damage(name + " is empty or missing");
        }
        if (hasWal && WalVerifier.isDamaged(directory.wal())) {
            throw directory.damage("committed pages in " + name + "-wal fail their checksum");
        }
        boolean hasWalIndex = Files.exists(directory.walIndex());
        String noWriteParameters = !hasWal ? "&immutable=1" : hasWalIndex ? "&readonly_shm=1" : "";
        try (SqliteConnection sql =
                SqliteConnection.openReadOnly(directory.kind, directory.database(), noWriteParameters)) {
            checkVersion(sql);
            return check.test(sql);
        } finally {
            if (!hasWalIndex) {
                directory.delete(directory.walIndex());
            }
        }
    }

    private void checkVersion(SqliteConnection sql) {
        SqliteStoreKind kind = directory.kind;
        long found = sql.queryLong("PRAGMA user_version");
        if (sql.queryLong("PRAGMA application_id") != applicationId || found < 1) {
            throw directory.damage(kind.database + " is an SQLite database, but not a " + kind.noun);
        }
        if (found > version) {
            throw directory.problem("has the format version " + found + ", and this camel-rfid reads up to " + version
                    + ". It has not been modified. Use the newer camel-rfid that wrote it, or another " + kind.option);
        }
    }

    /** Throws an exception if SQLite finds a fault in the structure of the database. */
    public static void checkStructure(SqliteConnection sql, SpoolDirectory directory) {
        if (sql.queryLong("SELECT count(*) FROM pragma_quick_check WHERE quick_check <> 'ok'") > 0) {
            throw directory.damage(directory.kind.database + " fails SQLite's quick_check");
        }
    }
}
