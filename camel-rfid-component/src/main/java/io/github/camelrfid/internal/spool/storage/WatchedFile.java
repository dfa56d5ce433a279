package io.github.camelrfid.internal.spool.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Detects that an open file has been deleted, moved or replaced. On Unix, writes to such a file still succeed, but the
 * next start will not find the data.
 *
 * @param fileKey the device and inode. It is null on Windows, which does not let an open file be deleted
 */
record WatchedFile(Path file, @Nullable Object fileKey) {

    WatchedFile(Path file) throws IOException {
        this(file, readFileKey(file));
    }

    private static @Nullable Object readFileKey(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    String name() {
        return String.valueOf(file.getFileName());
    }

    /**
     * Returns whether the file has been deleted, moved or replaced. A file whose attributes cannot be read also counts
     * as gone, because it could not be opened after a restart.
     */
    boolean isGone() {
        try {
            return !Objects.equals(fileKey, readFileKey(file));
        } catch (IOException e) {
            return true;
        }
    }
}
