package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.session.Conversation;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reads that a reader has stored. They may come oldest or newest first. */
public interface TagDatabase {
    /**
     * One record.
     *
     * @param bytes as they came, to compare by
     * @param read null if the record is damaged and was dropped
     */
    record Stored(ByteBuffer bytes, @Nullable TagRead read) {}

    long count(Conversation talk);

    /** Up to so many records, at most 255, which stay in the reader. */
    List<Stored> peek(Conversation talk, int most);

    /** Removes up to so many records, and tells which they were. */
    List<Stored> remove(Conversation talk, int most);
}
