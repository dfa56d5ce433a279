package io.github.camelrfid.internal.spool.storage;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * A JDBC connection to one SQLite file, such as a spool's database, with a cache of prepared statements. It is not
 * thread-safe.
 */
public final class SqliteConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SqliteConnection.class);
    private static final int BUSY_TIMEOUT_MILLIS = 200;
    private static final int PROGRESS_CHECK_STEPS = 2000;

    @FunctionalInterface
    interface StatementCallback<T> {
        T apply(PreparedStatement statement) throws SQLException;
    }

    /** Handles one row of a query, and returns true to continue with the next row. */
    @FunctionalInterface
    public interface RowHandler {
        boolean onRow(ResultSet row) throws SQLException;
    }

    private final SqliteStoreKind kind;
    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    private SqliteConnection(SqliteStoreKind kind, Path file, SQLiteConfig config, String parameters) {
        this.kind = kind;
        this.file = file;
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        config.setGetGeneratedKeys(false);
        try {
            connection = config.createConnection("jdbc:sqlite:" + file.toUri() + parameters);
        } catch (SQLException e) {
            throw e.getCause() == null ? failure(e) : libraryLoadFailure(e.getCause());
        } catch (LinkageError e) {
            // The JDBC driver reports why its native library failed to load only on the first attempt. Later attempts
            // throw a LinkageError.
            throw libraryLoadFailure(e);
        }
    }

    public static SqliteConnection openForWriting(Path file) {
        return openForWriting(SqliteStoreKind.SPOOL, file);
    }

    static SqliteConnection openForWriting(SqliteStoreKind kind, Path file) {
        return new SqliteConnection(kind, file, new SQLiteConfig(), "");
    }

    /** Opens a store's database so that each commit is on the disk when it returns. */
    public static SqliteConnection openSynced(SpoolDirectory directory) {
        SqliteConnection sql = openForWriting(directory.kind, directory.database());
        try {
            // Without fullfsync, macOS leaves a commit in the drive's cache.
            sql.executeScript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;"
                    + " PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = " + directory.walLimitBytes
                    + "; PRAGMA wal_autocheckpoint = " + directory.walLimitBytes * 3 / 4 / SpoolFormat.PAGE_BYTES);
            return sql;
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /**
     * Opens a read-only connection. {@code parameters} holds extra SQLite URI parameters, each preceded by {@code &}.
     */
    public static SqliteConnection openReadOnly(Path file, String parameters) {
        return openReadOnly(SqliteStoreKind.SPOOL, file, parameters);
    }

    static SqliteConnection openReadOnly(SqliteStoreKind kind, Path file, String parameters) {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return new SqliteConnection(kind, file, config, "?mode=ro" + parameters);
    }

    /** Executes statements that are separated by semicolons. */
    public void executeScript(String statements) {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /**
     * Checks the condition periodically during each statement, and makes the statement fail when the condition is true.
     */
    public void abortWhen(BooleanSupplier condition) {
        try {
            ProgressHandler.setHandler(connection, PROGRESS_CHECK_STEPS, new ProgressHandler() {
                @Override
                protected int progress() {
                    return condition.getAsBoolean() ? 1 : 0;
                }
            });
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Runs the statements of {@code work} in one transaction, which is rolled back if they fail. */
    public void inTransaction(Runnable work) {
        update("BEGIN IMMEDIATE");
        try {
            work.run();
            update("COMMIT");
        } catch (RuntimeException | OutOfMemoryError e) {
            try {
                executeScript("ROLLBACK");
            } catch (SpoolException rollbackFailure) {
                LOG.debug("The rollback failed, probably because SQLite has already rolled back", rollbackFailure);
            }
            throw e;
        }
    }

    public int update(String sql, Object... arguments) {
        return withStatement(sql, statement -> bind(statement, arguments).executeUpdate());
    }

    public void query(String sql, RowHandler rows, Object... arguments) {
        withStatement(sql, statement -> {
            try (ResultSet result = bind(statement, arguments).executeQuery()) {
                boolean more = true;
                while (more && result.next()) {
                    more = rows.onRow(result);
                }
                return more;
            }
        });
    }

    /** Returns the first column of the first row, or 0 if there is no row. */
    public long queryLong(String sql, Object... arguments) {
        return withStatement(sql, statement -> {
            try (ResultSet result = bind(statement, arguments).executeQuery()) {
                return result.next() ? result.getLong(1) : 0;
            }
        });
    }

    /**
     * Inserts rows into a table with two columns. Each two consecutive items of {@code values} form one row. One
     * statement inserts up to 64 rows, which is several times faster than a statement for each row.
     */
    public void insertPairs(String table, List<Object> values) {
        int done = 0;
        for (int rows : new int[] {64, 8, 1}) {
            if (values.size() - done >= 2 * rows) {
                String sql = "INSERT INTO " + table + " VALUES (?,?)" + ",(?,?)".repeat(rows - 1);
                for (; values.size() - done >= 2 * rows; done += 2 * rows) {
                    update(sql, values.subList(done, done + 2 * rows).toArray());
                }
            }
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, Object... arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i]);
        }
        return statement;
    }

    private <T> T withStatement(String sql, StatementCallback<T> work) {
        try {
            PreparedStatement statement = prepared.get(sql);
            if (statement == null) {
                statement = connection.prepareStatement(sql);
                prepared.put(sql, statement);
            }
            return work.apply(statement);
        } catch (SQLException e) {
            // After most errors, the JDBC driver has closed the prepared statement, so remove it from the cache.
            closeQuietly(prepared.remove(sql));
            throw failure(e);
        }
    }

    private SpoolException failure(SQLException cause) {
        Path directory = requireNonNull(file.getParent());
        String text = TextUtils.printable(String.valueOf(cause.getMessage()));
        SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF);
        boolean malformed = code == SQLiteErrorCode.SQLITE_CORRUPT
                || code == SQLiteErrorCode.SQLITE_NOTADB
                || text.contains("no such ")
                || text.contains("unsupported file format");
        return malformed && file.endsWith(kind.database)
                ? SpoolException.damaged(kind, directory, text, cause)
                : new SpoolException(
                        kind,
                        directory,
                        "cannot use " + file.getFileName() + ": " + text
                                + ". Check the disk, its free space and the file's permissions",
                        cause);
    }

    private SpoolException libraryLoadFailure(Throwable cause) {
        return new SpoolException(
                kind,
                requireNonNull(file.getParent()),
                "cannot be opened because the SQLite library did not load: " + cause
                        + ". If the temporary directory is read-only or mounted noexec, set the system property"
                        + " org.sqlite.tmpdir to another directory",
                cause);
    }

    private static void closeQuietly(@Nullable AutoCloseable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (Exception e) {
            LOG.debug("Cannot close an SQLite statement or connection", e);
        }
    }

    @Override
    public void close() {
        closeQuietly(connection);
    }
}
