package io.github.camelrfid.simulator.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reports of 64 bytes from one buffer that is never cleared, so that each ends in what earlier ones left. */
public final class HidReportEncoding implements LinkEncoding {

    public static final int SIZE = 64;

    private final byte[] buffer = new byte[SIZE];
    private final boolean lengthPrefixed;

    private HidReportEncoding(boolean counted) {
        this.lengthPrefixed = counted;
        Arrays.fill(buffer, (byte) 0xCC);
    }

    /** Returns reports that begin with a count of their bytes; a frame may take several. */
    public static HidReportEncoding lengthPrefixed() {
        return new HidReportEncoding(true);
    }

    /** Returns reports that are one frame each, which begins with its length less two. */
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
        int room = lengthPrefixed ? SIZE - 1 : SIZE;
        List<byte[]> reports = new ArrayList<>();
        for (byte[] frame : frames) {
            for (int from = 0; from < frame.length; from += room) {
                byte[] part = Bytes.slice(frame, from, Math.min(room, frame.length - from));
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
