package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import org.jspecify.annotations.Nullable;

/**
 * The tag that a request names. At least one of the two values is present, and a tag must match every value that is.
 *
 * @param epc the whole EPC
 * @param tid the start of the TID bank, in upper-case hex
 */
public record TagTarget(@Nullable TagId epc, @Nullable String tid) {
    /** Returns the text that follows "the tag" in a message. */
    @Override
    public String toString() {
        if (epc == null) {
            return "with the TID " + tid;
        }
        return TagSearch.describe(epc) + (tid == null ? "" : " (TID " + tid + ")");
    }
}
