package io.github.camelrfid.internal.link.serial;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Set;

/** A folder for native libraries that only the current user can enter. Its name is the same at each start. */
final class NativeLibraryFolder {
    private static final FileAttribute<Set<PosixFilePermission>> OWNER_ONLY =
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    private static final int GROUP_OR_OTHERS_WRITE = 0b000_010_010;
    private static final int STICKY = 0b1_000_000_000;

    private final Path path;

    private NativeLibraryFolder(Path path) {
        this.path = path;
    }

    /** Creates or reuses the folder. Fails if the folder is not private, or its file system is mounted noexec. */
    static NativeLibraryFolder in(Path parent) throws IOException {
        String user = System.getProperty("user.name", "").replaceAll("[^\\w.-]", "_");
        Path path = parent.toRealPath().resolve(".camel-rfid-" + user);
        try {
            Files.createDirectory(path, OWNER_ONLY);
        } catch (FileAlreadyExistsException e) {
            // The folder already exists. The checks below accept it only if it is private to the current user.
        }
        PosixFileAttributes found = Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
        if (!found.isDirectory() || !OWNER_ONLY.value().containsAll(found.permissions())) {
            throw new IOException(path + " is not a folder with the mode 700");
        }
        // Check that the current user owns the folder, by comparing its owner with the owner of a new file. Unlike a
        // comparison of user names, this also works in a container whose user has no name.
        Path sample = Files.createTempFile(path, "sample", null, OWNER_ONLY);
        try {
            if (!Files.getOwner(sample).equals(found.owner())) {
                throw new IOException(path + " belongs to another user");
            }
            if (!Files.isExecutable(sample)) {
                throw new IOException(path + " is mounted noexec");
            }
        } finally {
            Files.deleteIfExists(sample);
        }
        return new NativeLibraryFolder(path);
    }

    /** Returns whether other users can rename the entries of the parent, and so swap a private folder for their own. */
    static boolean isReplaceableIn(Path parent) {
        try {
            int mode = (Integer) Files.getAttribute(parent, "unix:mode");
            return (mode & GROUP_OR_OTHERS_WRITE) != 0 && (mode & STICKY) == 0;
        } catch (IOException | UnsupportedOperationException e) {
            return true;
        }
    }

    Path path() {
        return path;
    }

    /**
     * Stores a file unless it already has this content. The file is replaced atomically, as another JVM may be loading
     * it.
     */
    void store(String name, byte[] content) throws IOException {
        Path file = path.resolve(name);
        if (Files.exists(file) && Arrays.equals(Files.readAllBytes(file), content)) {
            return;
        }
        Files.createDirectories(file.getParent(), OWNER_ONLY);
        Path partial = Files.createTempFile(path, "partial", null, OWNER_ONLY);
        try {
            Files.move(Files.write(partial, content), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
