package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.List;

/**
 * Encodes mm requests, matches replies to them, and lists the command codes. A frame consists of a start byte, the
 * address (low byte first), the command, an action or status, the data length, the data and a checksum.
 */
final class MmCodec implements ProtocolCodec {
    static final int BROADCAST = 0xFFFF;
    static final int FROM_HOST = 0x7C;
    static final int FROM_READER = 0xCC;
    static final int HEADER_BYTES = 6;

    static final int ACT = 0x00;
    static final int SET = 0x31;
    static final int GET = 0x32;

    static final int SUCCESS = 0x00;
    static final int FAILURE = 0x01;
    static final int TAG = 0x02;
    static final int PUSHED = 0x05;
    static final int PUSHED_BY_OLDER_READER = 0x32;

    static final int INVENTORY = 0x20;
    static final int READ_TAG = 0x21;
    static final int WRITE_TAG = 0x22;
    static final int LOCK_TAG = 0x26;
    static final int KILL_TAG = 0x28;
    static final int MARK_TAG = 0x2A;
    static final int GET_MATCH = 0x2C;
    static final int SET_MATCH = 0x2D;
    static final int PAUSE = 0x34;
    static final int GET_SELECT = 0x40;
    static final int GET_QUERY = 0x42;
    static final int POWER = 0x50;
    static final int REGION = 0x52;
    static final int CHANNEL = 0x54;
    static final int HOP_TABLE = 0x56;
    static final int DEMODULATOR = 0x58;
    static final int HOPPING = 0x5A;
    static final int BASE_PARAMETERS = 0x81;
    static final int INFO = 0x82;
    static final int ANTENNAS = 0x83;
    static final int MARKING = 0x84;
    static final int ADDRESS = 0x85;
    static final int TEXT_OUTPUT = 0x87;
    static final int SOUND = 0xBC;
    static final int USB_MODE = 0xBD;
    static final int RESTART = 0xD0;
    static final int SAVE = 0xD2;
    static final int FACTORY_RESET = 0xD3;
    static final int GET_GPIO = 0xD6;
    static final int SET_OUTPUT = 0xD7;

    /**
     * This request is marked as secret, because the settings in its reply include a tag access password. The reader
     * uses that password if it is configured to read tag memory along with each EPC.
     */
    static final Request GET_BASE_PARAMETERS =
            Request.of(BASE_PARAMETERS).action(GET).secret();

    private static final int PASSWORD_IN_BASE_PARAMETERS = 12;

    private static final List<Request> PROBES =
            List.of(Request.of(INFO).action(GET), GET_BASE_PARAMETERS, Request.of(GET_MATCH));

    @Override
    public FrameDecoder newFrameDecoder() {
        return new MmFrameDecoder();
    }

    @Override
    public byte[] encode(int address, Request request) {
        byte[] data = request.data();
        byte[] frame = ByteBuffer.allocate(HEADER_BYTES + data.length + 1)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) FROM_HOST)
                .putShort((short) address)
                .put((byte) request.code())
                .put((byte) request.action())
                .put((byte) data.length)
                .put(data)
                .array();
        frame[frame.length - 1] = (byte) -sum(frame, 0, frame.length);
        return frame;
    }

    /** Returns the largest number of data bytes that a frame on this link can carry. */
    static int maxDataBytes(ReaderSession session) {
        return Math.min(0xFF, session.maxFrameBytes() - HEADER_BYTES - 1);
    }

    /** Rejects a request or reply that is too long for one frame on this link, such as a USB HID report. */
    static void requireFitsInFrame(ReaderSession session, String what, int dataBytes) {
        if (dataBytes > maxDataBytes(session)) {
            throw new InvalidRequestException("The link of the " + session + " carries " + maxDataBytes(session)
                    + " bytes in a frame, and " + what + " needs " + dataBytes);
        }
    }

    static int sum(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += bytes[i];
        }
        return sum & 0xFF;
    }

    @Override
    public int broadcastAddress() {
        return BROADCAST;
    }

    @Override
    public List<Request> probes() {
        return PROBES;
    }

    @Override
    public boolean isReplyTo(Request request, Frame frame) {
        return frame.code() == request.code() && frame.status() != PUSHED && frame.status() != PUSHED_BY_OLDER_READER;
    }

    @Override
    public boolean mayBePushed(Frame frame) {
        return isTagFrame(frame) || frame.status() == PUSHED || frame.status() == PUSHED_BY_OLDER_READER;
    }

    @Override
    public boolean isLastFrame(Frame frame) {
        return !isTagFrame(frame);
    }

    /**
     * Returns whether the frame contains a tag. A frame with three data bytes or fewer marks the end of an inventory,
     * whatever its status.
     */
    static boolean isTagFrame(Frame frame) {
        return frame.code() == INVENTORY && frame.status() != FAILURE && frame.data().length > 3;
    }

    @Override
    public BitSet findSecrets(byte[] frame, boolean fromHost) {
        int code = frame[3] & 0xFF;
        int end = frame.length - 1;
        int from = HEADER_BYTES;
        int to = end;
        if (code == BASE_PARAMETERS && end - HEADER_BYTES == MmBaseParameters.BYTES) {
            from += PASSWORD_IN_BASE_PARAMETERS;
            to = from + Integer.BYTES;
        } else if (!fromHost && frame[4] == FAILURE) {
            from++;
        } else if (!fromHost && code >= READ_TAG && code <= MARK_TAG && end > from + 1) {
            // The reply's data begins with the antenna, the PC and the EPC, which are not secret and stay visible.
            from += MmTagDecoder.EPC_START + Gen2Encoding.epcBytes((frame[from + 1] & 0xFF) << Byte.SIZE);
        }
        return ProtocolCodec.secretRange(from, to, end, frame.length);
    }

    @Override
    public String noiseHint() {
        return "check the baud rate, that the reader speaks the protocol mm, and that its text output is off";
    }
}
