package io.github.camelrfid.internal.spool.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Verifies the checksums in SQLite's write-ahead log. SQLite silently ignores the log from the first bad checksum on.
 * That is correct after a power cut, which can leave the last commit partly written. But damage earlier in the log
 * would lose all later commits without an error, so this class detects that case.
 */
final class WalVerifier {
    private static final int HEADER_BYTES = 32;
    private static final int FRAME_HEADER_BYTES = 24;

    /** The magic number of the log. Its lowest bit is set if the checksums are computed over big-endian words. */
    private static final int MAGIC = 0x377F0682;

    private final ByteOrder order;
    private int checksum1;
    private int checksum2;

    private WalVerifier(ByteOrder order) {
        this.order = order;
    }

    /**
     * Returns true if the write-ahead log file is longer than a header, and so has frames. An invalid header in such a
     * file means damage and not a power cut, because SQLite syncs the header to disk before it writes the first frame.
     */
    static boolean hasFrames(Path file) throws IOException {
        return Files.exists(file) && Files.size(file) > HEADER_BYTES;
    }

    static boolean isDamaged(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));

            WalVerifier log =
                    new WalVerifier(header.getInt(0) == MAGIC ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
            log.updateChecksum(header, 0, 24);
            int pageBytes = header.getInt(8);
            if ((header.getInt(0) & ~1) != MAGIC || !log.checksumMatches(header, 24) || pageBytes >>> 17 != 0) {
                return true;
            }
            // Only the last commit can be partly written, because each commit is synced before the next begins.
            return log.commitsFromFirstBadFrame(in, pageBytes, header.getLong(16)) > 1;
        }
    }

    private int commitsFromFirstBadFrame(InputStream in, int pageBytes, long salt) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(FRAME_HEADER_BYTES + pageBytes);
        boolean valid = true;
        int commits = 0;
        while (in.readNBytes(frame.array(), 0, frame.capacity()) == frame.capacity()) {
            // When SQLite reuses the log file, it changes the salt. A frame with another salt is therefore old data.
            boolean current = frame.getLong(8) == salt;
            if (valid) {
                updateChecksum(frame, 0, 8);
                updateChecksum(frame, FRAME_HEADER_BYTES, frame.capacity());
                valid = current && checksumMatches(frame, 16);
            }
            if (!valid && current && frame.getInt(4) != 0) {
                commits++;
            }
        }
        return commits;
    }

    private void updateChecksum(ByteBuffer bytes, int from, int to) {
        ByteBuffer words = bytes.duplicate().order(order);
        for (int at = from; at + 8 <= to; at += 8) {
            checksum1 += words.getInt(at) + checksum2;
            checksum2 += words.getInt(at + 4) + checksum1;
        }
    }

    private boolean checksumMatches(ByteBuffer bytes, int at) {
        return bytes.getInt(at) == checksum1 && bytes.getInt(at + 4) == checksum2;
    }
}
