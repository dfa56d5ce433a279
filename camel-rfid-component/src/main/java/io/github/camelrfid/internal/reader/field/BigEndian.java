package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads and writes unsigned big-endian integers of one to four bytes. */
public final class BigEndian {
    private BigEndian() {}

    public static byte[] toBytes(long value, int count) {
        return Arrays.copyOfRange(
                ByteBuffer.allocate(Long.BYTES).putLong(value).array(), Long.BYTES - count, Long.BYTES);
    }

    public static long read(ByteBuffer bytes, int count) {
        long value = 0;
        for (int i = 0; i < count; i++) {
            value = value << 8 | (bytes.get() & 0xFF);
        }
        return value;
    }

    /** Returns the unsigned 16-bit integer at this index. */
    public static int word(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }
}
