package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import org.jspecify.annotations.Nullable;

/**
 * The tag that a request names. The request gives the EPC, the TID or both. If it gives both, the tag must match both.
 *
 * @param epc the whole EPC
 * @param tid the start of the TID bank, in upper-case hex
 */
public record TagTarget(@Nullable TagId epc, @Nullable String tid) {
    /**
     * Describes the tag for an error message. The caller puts "the tag" in front, as in "the tag with the TID E280".
     */
    @Override
    public String toString() {
        if (epc == null) {
            return "with the TID " + tid;
        }
        return TagSearch.describe(epc) + (tid == null ? "" : " (TID " + tid + ")");
    }
}
