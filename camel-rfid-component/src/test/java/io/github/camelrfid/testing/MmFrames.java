package io.github.camelrfid.testing;

import io.github.camelrfid.simulator.MmReader;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;

/** Pushed reads of an mm reader as bytes, where there are too many for simulated tags. */
public final class MmFrames {
    private static final int RESUME = 0x34;

    private MmFrames() {}

    /** Waits for a push consumer's last command, as a link is not held back while a reply is due. */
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

    /** Returns the start of a random read, cut before the end of its EPC. */
    public static byte[] cutRead(Random random) {
        String epc = "E280" + "%020d".formatted(random.nextLong(Long.MAX_VALUE));
        return Arrays.copyOf(read(epc, 1, -55), random.nextInt(1, 21));
    }

    /** These bytes and their checksum. */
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

    /** The tags that {@link CamelRfidExtension#epcs} names. */
    public static byte[] reads(int from, int to) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (int n = from; n < to; n++) {
            frames.writeBytes(read("0".repeat(16) + HexFormat.of().toHexDigits(n), 1, -55));
        }
        return frames.toByteArray();
    }
}
