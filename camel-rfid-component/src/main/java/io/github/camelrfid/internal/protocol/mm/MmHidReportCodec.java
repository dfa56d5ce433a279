package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.link.usb.HidReportCodec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs mm frames into USB HID reports, each of which is a count byte followed by that many bytes. A longer frame is
 * assumed to continue in the next report, although no documentation or recording confirms this.
 */
final class MmHidReportCodec implements HidReportCodec {
    private static final int PAYLOAD_BYTES = REPORT_BYTES - 1;

    @Override
    public int maxFrameBytes() {
        return PAYLOAD_BYTES;
    }

    @Override
    public List<byte[]> pack(byte[] frame) {
        List<byte[]> reports = new ArrayList<>();
        for (int from = 0; from < frame.length; from += PAYLOAD_BYTES) {
            int count = Math.min(PAYLOAD_BYTES, frame.length - from);
            reports.add(ByteBuffer.allocate(1 + count)
                    .put((byte) count)
                    .put(frame, from, count)
                    .array());
        }
        return reports;
    }

    @Override
    public byte[] unpack(byte[] report) {
        return Arrays.copyOfRange(report, 1, Math.min(1 + (report[0] & 0xFF), report.length));
    }
}
