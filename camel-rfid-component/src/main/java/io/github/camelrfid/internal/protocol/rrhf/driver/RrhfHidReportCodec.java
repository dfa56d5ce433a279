package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.internal.link.usb.HidReportCodec;
import java.util.Arrays;
import java.util.List;

/**
 * Packs {@code rrhf} frames into USB HID reports. Each report holds one frame, and bytes after the frame are ignored.
 */
public final class RrhfHidReportCodec implements HidReportCodec {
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
        return Arrays.copyOf(
                report, report[0] == 0 ? 0 : Math.min(RrhfFrameDecoder.frameBytes(report, 0), report.length));
    }
}
