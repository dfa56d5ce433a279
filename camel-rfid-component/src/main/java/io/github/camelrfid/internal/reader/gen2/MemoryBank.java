package io.github.camelrfid.internal.reader.gen2;

import java.util.Locale;

/** The memory banks of a Gen2 tag, in the order of their codes. {@code toString} returns the name that users give. */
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
