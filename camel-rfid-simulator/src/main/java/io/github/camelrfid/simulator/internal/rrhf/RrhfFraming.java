package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.HidReportEncoding;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import java.util.Arrays;

/**
 * Parses and builds {@code rrhf} frames. A frame consists of a length byte, the command, a status (in replies only),
 * the data, and a CRC with the high byte first. The length includes its own byte but not the CRC.
 */
public final class RrhfFraming implements RequestFraming {

    private static final int REQUEST_HEADER = 3;
    private static final int REPLY_HEADER = 5;
    private static final int CRC_BYTES = 2;

    @Override
    public int frameLength(byte[] bytes, int from) {
        int length = Bytes.u8(bytes, from);
        if (length < REQUEST_HEADER) {
            return NO_FRAME;
        }
        if (bytes.length - from < length + CRC_BYTES) {
            return INCOMPLETE;
        }
        return Arrays.equals(crc(Bytes.slice(bytes, from, length)), Bytes.slice(bytes, from + length, CRC_BYTES))
                ? length + CRC_BYTES
                : NO_FRAME;
    }

    @Override
    public RequestContext parse(byte[] frame) {
        return new RequestContext(
                0,
                Bytes.u16(frame, 1),
                0,
                Bytes.slice(frame, REQUEST_HEADER, frame.length - REQUEST_HEADER - CRC_BYTES));
    }

    /** Returns the maximum number of data bytes in the reply. Over USB, the frame must fit into one report. */
    static int maxReplyDataBytes(RequestContext request) {
        return (request.isOverUsb() ? HidReportEncoding.SIZE - CRC_BYTES : 0xFF) - REPLY_HEADER;
    }

    static byte[] success(int code, byte[] data) {
        return frame(code, 0x0000, data);
    }

    public static byte[] failure(int code) {
        return frame(code, 0xFFFF, Bytes.of());
    }

    private static byte[] frame(int code, int status, byte[] data) {
        byte[] covered = Bytes.join(Bytes.of(REPLY_HEADER + data.length), Bytes.u16(code), Bytes.u16(status), data);
        return Bytes.join(covered, crc(covered));
    }

    /** Returns the declared length of the reply frame that starts at {@code at}, or 0 if no reply starts there. */
    public static int replyLength(byte[] bytes, int at) {
        boolean starts = at + REPLY_HEADER <= bytes.length
                && Bytes.u8(bytes, at) >= REPLY_HEADER
                && RrhfCommand.of(Bytes.u16(bytes, at + 1)).isPresent();
        return starts ? Bytes.u8(bytes, at) + CRC_BYTES : 0;
    }

    /** Returns a copy of the frame with a recalculated CRC. */
    public static byte[] withChecksum(byte[] frame) {
        byte[] covered = Arrays.copyOf(frame, frame.length - CRC_BYTES);
        return Bytes.join(covered, crc(covered));
    }

    /** Computes a frame's CRC. Unlike the standard CCITT CRC, it XORs each byte into the low half of the register. */
    private static byte[] crc(byte[] bytes) {
        return Bytes.crc16(bytes, 0);
    }
}
