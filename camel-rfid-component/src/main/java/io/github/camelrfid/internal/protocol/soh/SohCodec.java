package io.github.camelrfid.internal.protocol.soh;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Encodes soh requests, matches replies to them, and lists the command codes.
 *
 * <p>A message consists of its length (low byte first), the command, a status if it is a reply, and the data. A wrapped
 * frame consists of SOH, the address in hex digits, STX, the message in hex digits, ETX, a checksum and CR.
 */
final class SohCodec implements ProtocolCodec {
    static final int BROADCAST = 0xFF;
    static final byte SOH = 0x01;
    static final byte STX = 0x02;
    static final byte ETX = 0x03;
    static final byte EOT = 0x04;
    static final byte CR = 0x0D;
    static final byte NAK = 0x15;

    static final int OK = 0x00;

    static final int READ_DATABASE = 0x06;
    static final int COUNT_DATABASE = 0x07;
    static final int CLEAR_DATABASE = 0x08;
    static final int INVENTORY = 0x18;
    static final int READ_TAG = 0x19;
    static final int WRITE_TAG = 0x1A;
    static final int KILL_TAG = 0x1C;
    static final int WRITE_EPC = 0x1E;
    static final int RESTART = 0x30;
    static final int RESET_SECTION = 0x31;
    static final int UPDATE_FIRMWARE = 0x33;
    static final int READ_VERSION = 0x34;
    static final int SET_RADIO = 0x39;
    static final int WRITE_SECTION = 0x3D;
    static final int READ_SECTION = 0x3E;
    static final int READ_PRODUCT_CODE = 0xE9;
    static final int REFLECTED_POWER = 0xFE;

    static final Request READ_GENERAL_SECTION = Request.of(READ_SECTION, (byte) 0);

    private static final List<Request> PROBES =
            List.of(Request.of(READ_VERSION), Request.of(READ_PRODUCT_CODE), READ_GENERAL_SECTION);

    private final boolean bare;

    SohCodec(boolean bare) {
        this.bare = bare;
    }

    @Override
    public FrameDecoder newFrameDecoder() {
        return bare ? new SohBareFrameDecoder() : new SohFrameDecoder();
    }

    @Override
    public byte[] encode(int address, Request request) {
        byte[] message = ByteBuffer.allocate(3 + request.data().length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) (1 + request.data().length))
                .put((byte) request.code())
                .put(request.data())
                .array();
        if (bare) {
            return message;
        }
        ByteBuffer frame = ByteBuffer.allocate(2 * message.length + 7)
                .put(SOH)
                .put(Hex.ofByte(address).getBytes(US_ASCII))
                .put(STX)
                .put(Hex.format(message).getBytes(US_ASCII))
                .put(ETX);
        return frame.put(checksum(frame.array(), frame.position())).put(CR).array();
    }

    /**
     * Returns the XOR of the first {@code count} bytes. If that XOR equals one of the control characters SOH, EOT or
     * CR, it is increased by one.
     */
    static byte checksum(byte[] frame, int count) {
        int xor = 0;
        for (int i = 0; i < count; i++) {
            xor ^= frame[i];
        }
        return (byte) (xor == SOH || xor == EOT || xor == CR ? xor + 1 : xor);
    }

    /**
     * Converts a received message to a frame. A message without a status byte is not a reply, but the host's own
     * request, echoed by an RS-485 adapter. Such a message gets the status {@link Frame#NONE}.
     */
    static Frame frameOf(int address, byte[] message, byte[] raw) {
        int status = message.length > 3 ? message[3] & 0xFF : Frame.NONE;
        byte[] data = Arrays.copyOfRange(message, Math.min(4, message.length), message.length);
        return new Frame(address, message[2] & 0xFF, status, data, raw);
    }

    @Override
    public int broadcastAddress() {
        return BROADCAST;
    }

    @Override
    public List<Request> probes() {
        return PROBES;
    }

    /**
     * A short NAK (a frame with a NAK byte in place of the message) has no command code, so it is treated as the reply
     * to whichever request is pending.
     */
    @Override
    public boolean isReplyTo(Request request, Frame frame) {
        return frame.code() == Frame.NONE || (frame.code() == request.code() && frame.status() != Frame.NONE);
    }

    /**
     * Returns whether the reader could have sent this frame without a request. That is so for any list of tags, because
     * the format of pushed reads is not documented. It is also so for a NAK without a command code, which the reader
     * may send in response to line noise.
     */
    @Override
    public boolean mayBePushed(Frame frame) {
        return frame.code() == INVENTORY || frame.code() == READ_DATABASE || frame.code() == Frame.NONE;
    }

    /**
     * Returns whether an echo of this request would look like its reply. Some RS-485 adapters echo each request back to
     * the host. For example, the request "radio off" has the same bytes as its success reply.
     */
    @Override
    public Echo echoOf(Request request) {
        boolean statusOnlyReply = request.code() != READ_SECTION && request.code() != REFLECTED_POWER;
        return request.data().length == 1 && statusOnlyReply ? Echo.SAME_AS_REPLY : Echo.DISTINCT;
    }

    @Override
    public BitSet findSecrets(byte[] frame, boolean fromHost) {
        int header = fromHost ? 3 : 4;
        return bare
                ? ProtocolCodec.secretRange(header, frame.length, 0, 0)
                : ProtocolCodec.secretRange(4 + 2 * header, frame.length - 3, frame.length - 2, frame.length - 1);
    }

    @Override
    public String noiseHint() {
        return "check the baud rate, that the reader speaks the protocol soh, and the option framing";
    }
}
