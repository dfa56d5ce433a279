package io.github.camelrfid.internal.reader.gen2;

import java.util.Locale;

/** A Gen2 tag's memory banks, in the order of their codes. Its text is the argument's value. */
public enum MemoryBank {
    RESERVED,
    EPC,
    TID,
    USER;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
