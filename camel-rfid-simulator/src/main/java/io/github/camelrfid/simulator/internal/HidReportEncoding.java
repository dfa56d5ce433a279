package io.github.camelrfid.simulator.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs frames into 64-byte USB HID reports. All reports are built in one buffer that is never cleared, so each report
 * is padded with stale bytes from earlier reports.
 */
public final class HidReportEncoding implements LinkEncoding {

    public static final int SIZE = 64;

    private final byte[] buffer = new byte[SIZE];
    private final boolean lengthPrefixed;

    private HidReportEncoding(boolean counted) {
        this.lengthPrefixed = counted;
        Arrays.fill(buffer, (byte) 0xCC);
    }

    /** Returns an encoding whose reports start with the number of payload bytes. A frame may span several reports. */
    public static HidReportEncoding lengthPrefixed() {
        return new HidReportEncoding(true);
    }

    /** Returns an encoding with one frame in each report. The frame's first byte is its total length minus two. */
    public static HidReportEncoding oneFramePerReport() {
        return new HidReportEncoding(false);
    }

    @Override
    public byte[] decode(byte[] written) {
        int start = written.length > 0 && written[0] == 0 ? 1 : 0;
        byte[] report = Bytes.slice(written, start, SIZE);
        int length = Bytes.u8(report, 0);
        return lengthPrefixed
                ? Bytes.slice(report, 1, Math.min(length, SIZE - 1))
                : Bytes.slice(report, 0, Math.min(length + 2, SIZE));
    }

    @Override
    public List<byte[]> encode(List<byte[]> frames) {
        int payloadBytes = lengthPrefixed ? SIZE - 1 : SIZE;
        List<byte[]> reports = new ArrayList<>();
        for (byte[] frame : frames) {
            for (int from = 0; from < frame.length; from += payloadBytes) {
                byte[] part = Bytes.slice(frame, from, Math.min(payloadBytes, frame.length - from));
                Bytes.put(buffer, 0, lengthPrefixed ? Bytes.join(Bytes.of(part.length), part) : part);
                reports.add(buffer.clone());
            }
        }
        return reports;
    }

    @Override
    public boolean canSplitFrames() {
        return lengthPrefixed;
    }
}
