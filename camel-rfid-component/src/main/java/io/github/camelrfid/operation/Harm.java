package io.github.camelrfid.operation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How much an operation can break, in rising order. Its text is the JSON value. */
public enum Harm {
    /** It only looks. */
    NONE,
    /** It changes a tag, a setting or an output in a way that can be undone. */
    CHANGES,
    /** It cannot be undone, or nobody can tell what it touches. */
    IRREVERSIBLE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
