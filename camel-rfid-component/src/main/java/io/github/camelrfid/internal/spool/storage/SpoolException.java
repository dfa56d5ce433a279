package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;

/** A spool cannot be used, for now or for good. The message names it, and says what to do. */
public final class SpoolException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final boolean damage;

    private SpoolException(Path directory, String what, boolean damage) {
        super("The spool " + TextUtils.printable(directory.toString()) + " " + what);
        this.damage = damage;
    }

    public SpoolException(Path directory, String what) {
        this(directory, what, false);
    }

    static SpoolException damaged(Path directory, String sign) {
        return new SpoolException(
                directory,
                "is damaged: " + sign + ". It is left as it is. Move the directory away to start with an empty spool",
                true);
    }

    public static SpoolException of(Path directory, Throwable failure) {
        if (failure instanceof SpoolException known) {
            return known;
        }
        SpoolException unforeseen = new SpoolException(directory, "has failed, and will be tried again: " + failure);
        unforeseen.initCause(failure);
        return unforeseen;
    }

    /** Whether nothing more may be written to it. */
    public boolean isDamage() {
        return damage;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
