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

/** The directory of a spool or presence store, and the files in it. One owner holds an exclusive lock on it until {@link #close}. */
public final class SpoolDirectory implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(SpoolDirectory.class);
    private static final long MAX_WAL_BYTES = 4 << 20;

    /**
     * The open channel of each lock file in this JVM. A lock file must not be opened twice, because closing either
     * channel would release the process's lock on that file.
     */
    private static final Map<Path, FileChannel> LOCK_FILES = new HashMap<>();

    final SqliteStoreKind kind;
    public final Path path;
    public final long maxBytes;

    /** The size limit of the write-ahead log. SQLite checkpoints the log before it reaches this size. */
    public final long walLimitBytes;

    private final LongSupplier freeBytes;
    private List<WatchedFile> eventFiles = List.of();
    private List<WatchedFile> allFiles = List.of();

    private SpoolDirectory(SqliteStoreKind kind, Path path, long maxBytes, LongSupplier freeBytes) {
        this.kind = kind;
        this.path = path;
        this.maxBytes = maxBytes;
        this.freeBytes = freeBytes;
        long diskBytes = path.toFile().getTotalSpace();
        this.walLimitBytes = Math.min(MAX_WAL_BYTES, Math.min(maxBytes / 4, diskBytes > 0 ? diskBytes / 16 : maxBytes));
    }

    public static SpoolDirectory lock(SpoolSpec spec, ToLongFunction<Path> freeBytes) {
        return lock(SqliteStoreKind.SPOOL, spec, freeBytes);
    }

    public static SpoolDirectory lock(SqliteStoreKind kind, SpoolSpec spec, ToLongFunction<Path> freeBytes) {
        Path absolute = spec.directory().toAbsolutePath();
        try {
            Path path = (Files.isDirectory(absolute) ? absolute : Files.createDirectories(absolute)).toRealPath();
            lock(kind, path);
            return new SpoolDirectory(kind, path, spec.maxBytes(), () -> freeBytes.applyAsLong(path));
        } catch (FileAlreadyExistsException e) {
            throw new SpoolException(
                    kind,
                    absolute,
                    "cannot be created because a file is in the way. Set " + kind.option + " to a directory",
                    e);
        } catch (IOException e) {
            throw new SpoolException(
                    kind, absolute, "cannot be opened: " + e + ". Choose a directory that this user may write", e);
        }
    }

    private static void lock(SqliteStoreKind kind, Path path) throws IOException {
        Path file = path.resolve(kind.lockFile);
        synchronized (LOCK_FILES) {
            FileChannel channel = LOCK_FILES.get(file);
            if (channel == null) {
                channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                LOCK_FILES.put(file, channel);
            }
            try {
                if (channel.tryLock() != null) {
                    return;
                }
            } catch (OverlappingFileLockException e) {
                throw new SpoolException(
                        kind,
                        path,
                        "is in use by another " + kind.owner + ". Give each " + kind.owner + " a " + kind.option
                                + " of its own",
                        e);
            } catch (IOException e) {
                unlock(file);
                throw e;
            }
            unlock(file);
            throw new SpoolException(
                    kind,
                    path,
                    "is in use by another process. Stop that process, or choose another " + kind.option,
                    null);
        }
    }

    private static void unlock(Path file) throws IOException {
        synchronized (LOCK_FILES) {
            requireNonNull(LOCK_FILES.remove(file)).close();
        }
    }

    /**
     * Syncs the directory and all its ancestors. A new directory survives a power cut only after its parent is synced,
     * and any ancestor may be new, for example because an installer has just created it.
     */
    static void syncWithParents(Path directory) {
        for (Path current = directory; current != null; current = current.getParent()) {
            try (FileChannel channel = FileChannel.open(current, StandardOpenOption.READ)) {
                channel.force(true);
            } catch (IOException e) {
                // This failure is expected on Windows, which cannot open a directory as a file. An ancestor directory
                // may also be unreadable or on a read-only file system.
                LOG.debug("Cannot sync the directory {}", current, e);
            }
        }
    }

    /**
     * Notes the device and inode of each of the spool's files, so that a deleted or replaced file can be detected
     * later. Must be called after SQLite has opened the write-ahead log, and before other threads use the spool.
     */
    public void watchFiles() {
        try {
            eventFiles = List.of(new WatchedFile(database()), new WatchedFile(wal()));
            allFiles = List.of(eventFiles.get(0), eventFiles.get(1), new WatchedFile(path.resolve(kind.lockFile)));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * Returns the name of a spool file that was deleted, moved or replaced, or null if there is none. The lock file is
     * checked too, because once it is gone, a second process can open the same spool.
     */
    public @Nullable String missingFile() {
        for (WatchedFile file : allFiles) {
            if (file.isGone()) {
                return file.name();
            }
        }
        return null;
    }

    /** Returns true if a file that holds events is gone, so that the next start will not find those events. */
    public boolean hasLostEventFiles() {
        return eventFiles.stream().anyMatch(WatchedFile::isGone);
    }

    /** Returns the free disk space. A file system that reports no size is assumed to have enough. */
    public static long usableBytes(Path path) {
        long usable = path.toFile().getUsableSpace();
        return usable == 0 && path.toFile().getTotalSpace() == 0 ? Long.MAX_VALUE : usable;
    }

    public Path database() {
        return path.resolve(kind.database);
    }

    public Path wal() {
        return path.resolve(kind.database + "-wal");
    }

    Path walIndex() {
        return path.resolve(kind.database + "-shm");
    }

    public Path overflowIndex() {
        return path.resolve("sidings.tmp");
    }

    /**
     * Returns the file that records that damage was found. While it exists, even a large spool is checked completely at
     * startup.
     */
    Path damageMarker() {
        return path.resolve("damaged.tmp");
    }

    public void markDamaged() {
        try {
            Files.write(damageMarker(), new byte[0]);
        } catch (IOException e) {
            LOG.debug("Cannot write the damage marker, so the next start must detect the damage again", e);
        }
    }

    /**
     * Returns whether the disk has enough free space for new events. Some space is kept in reserve, because SQLite also
     * needs space to delete events.
     */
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

    /** Returns an exception whose message is the store's name followed by {@code problem}. */
    public SpoolException problem(String problem) {
        return new SpoolException(kind, path, problem, null);
    }

    public SpoolException damage(String symptom) {
        return SpoolException.damaged(kind, path, symptom, null);
    }

    SpoolException failure(IOException cause) {
        return new SpoolException(
                kind, path, "cannot be used: " + cause + ". Check the disk and the files' permissions", cause);
    }

    @Override
    public void close() {
        try {
            unlock(path.resolve(kind.lockFile));
        } catch (IOException e) {
            LOG.warn(
                    "Cannot release the lock on the {} {}. It may stay locked until this process ends",
                    kind.noun,
                    path,
                    e);
        }
    }
}
