package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** An event row whose checksum has been verified. It is decoded only when its exchange starts. */
public final class StoredEvent {
    private static final int OVERHEAD_BYTES = 64;

    public final long seq;
    public final byte[] body;

    /**
     * The record of the tag and reader writes that the route has sent for this event. It is created at the first
     * delivery attempt and shared by later attempts. If the event is evicted from memory, the journal is reloaded from
     * disk.
     */
    public @Nullable ChangeJournal journal;

    private StoredEvent(long seq, byte[] body) {
        this.seq = seq;
        this.body = body;
    }

    static StoredEvent of(ResultSet row, Path directory) throws SQLException {
        long seq = row.getLong(1);
        byte[] body = row.getBytes(2);
        if (body == null || !EventDeserializer.hasValidChecksum(body)) {
            throw SpoolException.damaged(directory, "the event with seq " + seq + " fails its checksum");
        }
        return new StoredEvent(seq, body);
    }

    public int heapBytes() {
        return body.length + OVERHEAD_BYTES;
    }
}
