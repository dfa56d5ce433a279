package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Signals that a spool cannot be used, temporarily or permanently. The message names the spool and says what to do. */
public final class SpoolException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final boolean damage;

    private SpoolException(Path directory, String problem, boolean damage, @Nullable Throwable cause) {
        super("The spool " + TextUtils.printable(directory.toString()) + " " + problem, cause);
        this.damage = damage;
    }

    public SpoolException(Path directory, String problem) {
        this(directory, problem, false, null);
    }

    SpoolException(Path directory, String problem, Throwable cause) {
        this(directory, problem, false, cause);
    }

    static SpoolException damaged(Path directory, String symptom) {
        return damaged(directory, symptom, null);
    }

    static SpoolException damaged(Path directory, String symptom, @Nullable Throwable cause) {
        return new SpoolException(
                directory,
                "is damaged: " + symptom
                        + ". It has not been modified. Move the directory away to start with an empty spool",
                true,
                cause);
    }

    public static SpoolException of(Path directory, Throwable failure) {
        return failure instanceof SpoolException known
                ? known
                : new SpoolException(
                        directory, "failed unexpectedly, and the operation will be retried: " + failure, failure);
    }

    /** Returns true if the spool is damaged and must not be written again. */
    public boolean isDamage() {
        return damage;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
