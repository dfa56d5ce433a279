package io.github.camelrfid.testing;

import io.github.camelrfid.simulator.MmReader;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;

/**
 * Builds the frames that an mm reader pushes, for tests that need damaged frames, or more reads than simulated tags
 * can produce quickly.
 */
public final class MmFrames {
    private static final int RESUME = 0x34;

    private MmFrames() {}

    /**
     * Waits until a consumer with {@code source=push} has sent its last setup command to the reader. Tests of back
     * pressure must wait for this, because the component applies no back pressure while it expects a reply.
     */
    public static void awaitPushSetup(MmReader reader) {
        CamelRfidExtension.awaitUntil(() -> !reader.requests(RESUME).isEmpty());
    }

    public static byte[] read(String epc, int antenna, int rssiDbm) {
        ByteBuffer frame = ByteBuffer.allocate(23)
                .put(HexFormat.of().parseHex("CCFFFF200510"))
                .put((byte) antenna)
                .putShort((short) 0x3000)
                .put(HexFormat.of().parseHex(epc))
                .put((byte) rssiDbm);
        return setChecksum(frame.array());
    }

    /** Returns the frame of a random read, truncated before the end of its EPC. */
    public static byte[] truncatedRead(Random random) {
        String epc = "E280" + "%020d".formatted(random.nextLong(Long.MAX_VALUE));
        return Arrays.copyOf(read(epc, 1, -55), random.nextInt(1, 21));
    }

    /** Returns the bytes of {@code hex}, followed by their checksum. */
    public static byte[] withChecksum(String hex) {
        return setChecksum(HexFormat.of().parseHex(hex + "00"));
    }

    private static byte[] setChecksum(byte[] frame) {
        int sum = 0;
        for (byte b : frame) {
            sum += b;
        }
        frame[frame.length - 1] = (byte) -sum;
        return frame;
    }

    /**
     * Returns one read frame for each number from {@code from} up to but excluding {@code to}. Each frame's EPC has
     * that number as its value.
     */
    public static byte[] reads(int from, int to) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (int n = from; n < to; n++) {
            frames.writeBytes(read("0".repeat(16) + HexFormat.of().toHexDigits(n), 1, -55));
        }
        return frames.toByteArray();
    }
}
