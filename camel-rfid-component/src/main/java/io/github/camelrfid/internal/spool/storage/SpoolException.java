package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Signals that a spool or presence store cannot be used, temporarily or permanently. The message names the store and says what to do. */
public final class SpoolException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final boolean damage;

    private SpoolException(
            SqliteStoreKind kind, Path directory, String problem, boolean damage, @Nullable Throwable cause) {
        super("The " + kind.noun + " " + TextUtils.printable(directory.toString()) + " " + problem, cause);
        this.damage = damage;
    }

    public SpoolException(Path directory, String problem) {
        this(SqliteStoreKind.SPOOL, directory, problem, null);
    }

    SpoolException(SqliteStoreKind kind, Path directory, String problem, @Nullable Throwable cause) {
        this(kind, directory, problem, false, cause);
    }

    static SpoolException damaged(Path directory, String symptom) {
        return damaged(SqliteStoreKind.SPOOL, directory, symptom, null);
    }

    static SpoolException damaged(SqliteStoreKind kind, Path directory, String symptom, @Nullable Throwable cause) {
        return new SpoolException(
                kind,
                directory,
                "is damaged: " + symptom + ". It has not been modified. Move the directory away to start with an empty "
                        + kind.noun,
                true,
                cause);
    }

    public static SpoolException of(Path directory, Throwable failure) {
        return of(SqliteStoreKind.SPOOL, directory, failure);
    }

    public static SpoolException of(SqliteStoreKind kind, Path directory, Throwable failure) {
        return failure instanceof SpoolException known
                ? known
                : new SpoolException(
                        kind, directory, "failed unexpectedly, and the operation will be retried: " + failure, failure);
    }

    /** Returns true if the store is damaged and must not be written again. */
    public boolean isDamage() {
        return damage;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
