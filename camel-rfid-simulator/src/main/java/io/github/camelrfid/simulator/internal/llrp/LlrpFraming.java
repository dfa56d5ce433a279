package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import java.nio.ByteBuffer;

/**
 * Finds LLRP messages in a byte stream. A message starts with three zero bits, the version (3 bits), the type (10
 * bits), the total length (32 bits) and the message id (32 bits).
 *
 * <p>A parsed request holds the message id in its field {@code address}, and the version in its field {@code action}.
 * The field names come from the other protocols, which share the request class.
 */
public final class LlrpFraming implements RequestFraming {
    public static final int HEADER = 10;
    static final int VERSION = 1;

    private final int maxLength;

    LlrpFraming(int maxLength) {
        this.maxLength = maxLength;
    }

    @Override
    public int frameLength(byte[] bytes, int from) {
        if ((bytes[from] & 0xE0) != 0) {
            return NO_FRAME;
        }
        if (bytes.length - from < HEADER) {
            return INCOMPLETE;
        }
        int length = ByteBuffer.wrap(bytes).getInt(from + 2);
        if (length < HEADER || length > maxLength) {
            return NO_FRAME;
        }
        return bytes.length - from < length ? INCOMPLETE : length;
    }

    @Override
    public RequestContext parse(byte[] frame) {
        return new RequestContext(
                ByteBuffer.wrap(frame).getInt(6),
                type(frame),
                (frame[0] >> 2) & 7,
                Bytes.slice(frame, HEADER, frame.length - HEADER));
    }

    @Override
    public boolean hasChecksum() {
        return false;
    }

    public static int type(byte[] message) {
        return Bytes.u16(message, 0) & 0x3FF;
    }
}
