package io.github.camelrfid.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The directory in which a gateway keeps its state. It is locked, so that only one gateway uses it at a time. */
final class DataDirectory implements AutoCloseable {
    /**
     * The directories that this JVM has locked. Their lock files must not be opened a second time, because on Linux,
     * closing any channel of a file releases the process's lock on that file.
     */
    private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

    private static final int ID_CHARS = 8;

    private final Path path;
    private final FileChannel lockFile;

    private DataDirectory(Path path, FileChannel lockFile) {
        this.path = path;
        this.lockFile = lockFile;
    }

    /** Creates the directory if necessary, and locks it until {@link #close} or the end of the process. */
    static DataDirectory lock(Path directory) throws IOException {
        Path real;
        FileChannel lockFile = null;
        try {
            real = (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
            synchronized (LOCKED) {
                if (!LOCKED.contains(real)) {
                    lockFile = FileChannel.open(
                            real.resolve("gateway.lock"),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE);
                    if (lockFile.tryLock() != null) {
                        LOCKED.add(real);
                        return new DataDirectory(real, lockFile);
                    }
                    lockFile.close();
                }
            }
        } catch (IOException e) {
            throw new IOException(
                    "Cannot use the dataDirectory " + directory + " (" + e
                            + "). Let the gateway's user write to it, or choose another directory",
                    e);
        }
        throw new IOException("Another gateway is using the dataDirectory " + directory
                + ". Stop that gateway, or give each gateway its own dataDirectory");
    }

    /** Returns a random id that stays the same across restarts. It is stored in the lock file. */
    String gatewayId() throws IOException {
        ByteBuffer stored = ByteBuffer.allocate(ID_CHARS);
        lockFile.read(stored, 0);
        String id = new String(stored.array(), UTF_8);
        if (!id.matches("\\p{XDigit}+")) {
            id = UUID.randomUUID().toString().substring(0, ID_CHARS);
            lockFile.write(ByteBuffer.wrap(id.getBytes(UTF_8)), 0);
        }
        return id;
    }

    @Override
    public void close() throws IOException {
        lockFile.close();
        LOCKED.remove(path);
    }
}
