package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reads that a reader has stored in its own memory, one record for each read. A reader may return the oldest or the
 * newest records first.
 */
public interface TagDatabase {
    /**
     * One stored read.
     *
     * @param bytes the record as the reader sent it, which identifies the record
     * @param read null if the record is damaged and was dropped
     */
    record StoredRecord(ByteBuffer bytes, @Nullable TagRead read) {}

    long count(CommandChannel channel);

    /** Returns up to {@code maxRecords} records and leaves them in the reader. The limit must not exceed 255. */
    List<StoredRecord> peek(CommandChannel channel, int maxRecords);

    /** Removes up to {@code maxRecords} records and returns them. */
    List<StoredRecord> remove(CommandChannel channel, int maxRecords);
}
