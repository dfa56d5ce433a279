package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.link.ReportFormat;
import java.util.Arrays;
import java.util.List;

/** A report is one frame, which begins with its own length. */
final class RrhfReports implements ReportFormat {
    @Override
    public int maxFrameBytes() {
        return REPORT_BYTES;
    }

    @Override
    public List<byte[]> pack(byte[] frame) {
        return List.of(frame);
    }

    @Override
    public byte[] unpack(byte[] report) {
        return Arrays.copyOf(report, report[0] == 0 ? 0 : Math.min(RrhfFramer.frameBytes(report, 0), report.length));
    }
}
