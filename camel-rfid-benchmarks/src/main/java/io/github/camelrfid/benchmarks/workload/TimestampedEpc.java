package io.github.camelrfid.benchmarks.workload;

import java.nio.ByteBuffer;

/**
 * Encodes a reader number and the send time in an EPC. The receiver can compute the latency because all processes on a
 * machine share the clock behind {@link System#nanoTime}.
 */
public final class TimestampedEpc {
    private TimestampedEpc() {}

    public static byte[] create(int reader) {
        return ByteBuffer.allocate(Integer.BYTES + Long.BYTES)
                .putInt(reader)
                .putLong(System.nanoTime())
                .array();
    }

    static int reader(byte[] epc) {
        return ByteBuffer.wrap(epc).getInt(0);
    }

    static long ageNanos(byte[] epc) {
        return System.nanoTime() - ByteBuffer.wrap(epc).getLong(Integer.BYTES);
    }
}
