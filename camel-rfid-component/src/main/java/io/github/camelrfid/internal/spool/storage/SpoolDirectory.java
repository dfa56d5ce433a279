package io.github.camelrfid.internal.spool.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A spool's directory, which this consumer alone holds until it closes it. */
public final class SpoolDirectory implements AutoCloseable {
    static final String DATABASE = "spool.db";

    private static final String LOCK = "spool.lock";
    private static final Logger LOG = LoggerFactory.getLogger(SpoolDirectory.class);
    private static final long MAX_WAL_BYTES = 4 << 20;

    /** Closing any channel to a file drops all of a process's locks on it, so each lock file gets only one. */
    private static final Map<Path, FileChannel> LOCK_FILES = new HashMap<>();

    public final Path path;
    public final long maxBytes;

    /** How long the write-ahead log gets before it is folded into the database. */
    public final long walLimitBytes;

    private final LongSupplier freeBytes;
    private List<WatchedFile> eventFiles = List.of();
    private List<WatchedFile> allFiles = List.of();

    private SpoolDirectory(Path path, long maxBytes, LongSupplier freeBytes) {
        this.path = path;
        this.maxBytes = maxBytes;
        this.freeBytes = freeBytes;
        long diskBytes = path.toFile().getTotalSpace();
        this.walLimitBytes = Math.min(MAX_WAL_BYTES, Math.min(maxBytes / 4, diskBytes > 0 ? diskBytes / 16 : maxBytes));
    }

    public static SpoolDirectory lock(SpoolSpec spec, ToLongFunction<Path> freeBytes) {
        Path given = spec.directory().toAbsolutePath();
        try {
            Path path = (Files.isDirectory(given) ? given : Files.createDirectories(given)).toRealPath();
            lock(path);
            return new SpoolDirectory(path, spec.maxBytes(), () -> freeBytes.applyAsLong(path));
        } catch (FileAlreadyExistsException e) {
            throw new SpoolException(
                    given, "cannot be made, as a file is in the way. spoolDirectory names a directory");
        } catch (IOException e) {
            throw new SpoolException(given, "cannot be opened: " + e + ". Choose a directory that this user may write");
        }
    }

    private static void lock(Path path) throws IOException {
        synchronized (LOCK_FILES) {
            FileChannel channel = LOCK_FILES.get(path);
            if (channel == null) {
                channel = FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                LOCK_FILES.put(path, channel);
            }
            try {
                if (channel.tryLock() != null) {
                    return;
                }
            } catch (OverlappingFileLockException e) {
                throw new SpoolException(
                        path, "is in use by another consumer. Give each consumer a spoolDirectory of its own");
            } catch (IOException e) {
                unlock(path);
                throw e;
            }
            unlock(path);
            throw new SpoolException(path, "is in use by another process. Stop that, or choose another spoolDirectory");
        }
    }

    private static void unlock(Path path) throws IOException {
        synchronized (LOCK_FILES) {
            requireNonNull(LOCK_FILES.remove(path)).close();
        }
    }

    /**
     * Syncs the directory and its ancestors. A new directory survives a power cut only once its parent is synced, and any
     * ancestor may be new, also one that an installer has just made.
     */
    static void syncWithParents(Path directory) {
        for (Path each = directory; each != null; each = each.getParent()) {
            try (FileChannel channel = FileChannel.open(each, StandardOpenOption.READ)) {
                channel.force(true);
            } catch (IOException e) {
                // Windows cannot open a directory, and an ancestor may be unreadable or on a read-only file system.
                LOG.debug("Cannot sync the directory {}", each, e);
            }
        }
    }

    /** Remembers which files are open. Call it once SQLite has opened the log, and before other threads use the spool. */
    public void watchFiles() {
        try {
            eventFiles = List.of(new WatchedFile(database()), new WatchedFile(wal()));
            allFiles = List.of(eventFiles.get(0), eventFiles.get(1), new WatchedFile(path.resolve(LOCK)));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Returns the name of a file that was deleted, moved or replaced. Without its lock file, a spool is open to others. */
    public @Nullable String missingFile() {
        for (WatchedFile file : allFiles) {
            if (file.isGone()) {
                return file.name();
            }
        }
        return null;
    }

    /** Whether the next start will miss events that have been committed. */
    public boolean hasLostEventFiles() {
        return eventFiles.stream().anyMatch(WatchedFile::isGone);
    }

    /** A file system that tells no size is taken to have room. */
    public static long usableBytes(Path path) {
        long usable = path.toFile().getUsableSpace();
        return usable == 0 && path.toFile().getTotalSpace() == 0 ? Long.MAX_VALUE : usable;
    }

    public Path database() {
        return path.resolve(DATABASE);
    }

    public Path wal() {
        return path.resolve("spool.db-wal");
    }

    Path walIndex() {
        return path.resolve("spool.db-shm");
    }

    public Path overflowIndex() {
        return path.resolve("sidings.tmp");
    }

    /** While it is there, a start checks the whole spool, however large. */
    Path damageMarker() {
        return path.resolve("damaged.tmp");
    }

    public void markDamaged() {
        try {
            Files.write(damageMarker(), new byte[0]);
        } catch (IOException e) {
            LOG.debug("The next start must find the damage again", e);
        }
    }

    /** To remove events takes space too, so the disk is never filled to its end. */
    public boolean hasSpaceForEvents() {
        return freeBytes.getAsLong() > 4 * walLimitBytes;
    }

    public boolean hasSpaceForOverflowIndex() {
        return freeBytes.getAsLong() > 2 * walLimitBytes;
    }

    public void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    SpoolException failure(IOException cause) {
        return new SpoolException(path, "cannot be used: " + cause + ". Check the disk and the files' permissions");
    }

    @Override
    public void close() {
        try {
            unlock(path);
        } catch (IOException e) {
            LOG.warn("The lock on the spool {} may outlast its consumer", path, e);
        }
    }
}
