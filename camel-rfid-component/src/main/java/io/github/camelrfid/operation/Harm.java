package io.github.camelrfid.operation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How much damage an operation can do, in ascending order. {@link #toString()} returns the value used in JSON. */
public enum Harm {
    /** The operation makes no lasting change to a tag or to the reader. */
    NONE,
    /** The operation changes a tag, a setting or an output in a way that can be undone. */
    CHANGES,
    /** The operation cannot be undone, or it is not known in advance what the operation will change. */
    IRREVERSIBLE;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
