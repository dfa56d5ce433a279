package io.github.camelrfid.internal.link.usb;

import java.util.List;

/** How a kind of reader fits its frames into HID reports. */
public interface HidReportCodec {
    /** Without the report id, which is 0. */
    int REPORT_BYTES = 64;

    /** The longest frame that one report holds. */
    int maxFrameBytes();

    /** The reports for a frame. The link fills each up with zeros. */
    List<byte[]> pack(byte[] frame);

    /** The bytes of a report that count. The rest is left over from earlier reports, and may spell a good frame. */
    byte[] unpack(byte[] report);
}
