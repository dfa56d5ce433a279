package io.github.camelrfid.internal.spool;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;

/** A row of the spool whose checksum holds. It is decoded only when its exchange starts. */
final class StoredEvent {
    private static final int OVERHEAD_BYTES = 64;

    final long seq;
    final byte[] body;

    private StoredEvent(long seq, byte[] body) {
        this.seq = seq;
        this.body = body;
    }

    static StoredEvent of(ResultSet row, Path directory) throws SQLException {
        long seq = row.getLong(1);
        byte[] body = row.getBytes(2);
        if (body == null || !BodyReader.isSound(body)) {
            throw SpoolException.damaged(directory, "the event with seq " + seq + " fails its checksum");
        }
        return new StoredEvent(seq, body);
    }

    int heapBytes() {
        return body.length + OVERHEAD_BYTES;
    }
}
