package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The key that identifies a tag: its id, and with {@code identifyBy=tid} also its TID.
 *
 * @param tid the TID in hex, or null if tags are identified by their EPC or the read has no TID
 */
public record TagKey(TagId tagId, @Nullable String tid) {
    public static TagKey of(TagRead read, boolean identifyByTid) {
        return new TagKey(read.tagId(), identifyByTid ? read.tid() : null);
    }

    /** Returns the id's length in one byte, the id, and the TID. The presence store uses these bytes as its key. */
    public byte[] toBytes() {
        byte[] tidBytes = tid == null ? new byte[0] : Hex.parse(tid);
        return ByteBuffer.allocate(1 + tagId.length() + tidBytes.length)
                .put((byte) tagId.length())
                .put(tagId.bytes())
                .put(tidBytes)
                .array();
    }

    @Override
    public String toString() {
        return tid == null ? tagId.toString() : tagId + "-" + tid;
    }
}
