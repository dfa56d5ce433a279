package io.github.camelrfid.gateway.site;

import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the site file and the small files that it names. */
public final class TextFiles {
    static final int MAX_BYTES = 1 << 20;

    private TextFiles() {}

    /**
     * Returns a file's text, in whichever Unicode encoding it was saved. Each line ends in a line feed.
     *
     * @throws IllegalArgumentException if the file cannot be read, is too large or is not text
     */
    public static String read(Path file) {
        String reason;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length <= MAX_BYTES) {
                return TextUtils.decode(bytes)
                        .replaceAll("(?<!\r)\r++\n|\r", "\n")
                        .replaceFirst("\\x1A\\s*$", "");
            }
            reason = "it is larger than the limit of 1 MiB";
        } catch (NoSuchFileException e) {
            reason = "no such file. Check the path";
        } catch (AccessDeniedException e) {
            reason = "permission denied. Let the gateway's user read the file";
        } catch (IOException | IllegalArgumentException e) {
            reason = e.getMessage();
        }
        throw new IllegalArgumentException("Cannot read " + file + ": " + reason);
    }
}
