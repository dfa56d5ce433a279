package io.github.camelrfid.internal.link.usb;

import java.util.List;

/** Packs a protocol's frames into USB HID reports, and extracts the payload of received reports. */
public interface HidReportCodec {
    /** The size of a report. It excludes the report id, which is always 0. */
    int REPORT_BYTES = 64;

    /** Returns the size of the largest frame that fits into one report. */
    int maxFrameBytes();

    /** Returns the reports that carry a frame. The link pads each report with zeros. */
    List<byte[]> pack(byte[] frame);

    /**
     * Returns the payload of a report, without the unused bytes that follow it. Those bytes are left over from earlier
     * reports, and could be mistaken for a valid frame.
     */
    byte[] unpack(byte[] report);
}
