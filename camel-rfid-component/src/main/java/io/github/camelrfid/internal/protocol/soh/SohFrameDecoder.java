package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Splits the byte stream into frames that run from SOH to CR. Neither byte occurs inside a frame, so a truncated frame
 * never hides the next frame.
 */
final class SohFrameDecoder implements FrameDecoder {
    static final int MAX_FRAME_BYTES = 131_081;

    private static final int TEXT_START = 4;
    private static final int TRAILER_BYTES = 3;
    private static final int SMALL_BUFFER_BYTES = 256;

    private enum Expecting {
        START,
        ADDRESS,
        STX_OR_NAK,
        TEXT,
        CHECKSUM,
        END
    }

    private Expecting expecting = Expecting.START;
    private byte[] buffer = new byte[SMALL_BUFFER_BYTES];
    private int count;

    @Override
    public void feed(byte[] bytes, Sink sink) {
        int at = 0;
        while (at < bytes.length) {
            if (expecting == Expecting.START) {
                at = skipToStart(bytes, at, sink);
            } else if (expecting == Expecting.TEXT) {
                at = appendDigits(bytes, at);
            }
            if (at < bytes.length) {
                if (acceptByte(bytes[at], sink)) {
                    at++;
                } else {
                    reset(sink);
                }
            }
        }
    }

    private static int skipToStart(byte[] bytes, int from, Sink sink) {
        int at = from;
        while (at < bytes.length && bytes[at] != SohCodec.SOH) {
            at++;
        }
        if (at > from) {
            sink.onNoise(bytes, from, at);
        }
        return at;
    }

    private int appendDigits(byte[] bytes, int from) {
        int limit = Math.min(bytes.length, from + MAX_FRAME_BYTES - TRAILER_BYTES - count);
        int at = from;
        while (at < limit && HexFormat.isHexDigit(bytes[at])) {
            at++;
        }
        ensureCapacity(at - from);
        System.arraycopy(bytes, from, buffer, count, at - from);
        count += at - from;
        return at;
    }

    /** Appends the byte to the current frame, or returns false if the byte is not valid at this position. */
    private boolean acceptByte(byte next, Sink sink) {
        Expecting following = switch (expecting) {
            case START -> Expecting.ADDRESS;
            case ADDRESS -> !HexFormat.isHexDigit(next) ? null : count == 1 ? Expecting.ADDRESS : Expecting.STX_OR_NAK;
            case STX_OR_NAK -> next == SohCodec.STX ? Expecting.TEXT : next == SohCodec.NAK ? Expecting.CHECKSUM : null;
            case TEXT -> next == SohCodec.ETX ? Expecting.CHECKSUM : null;
            case CHECKSUM -> next == SohCodec.checksum(buffer, count) ? Expecting.END : null;
            case END -> next == SohCodec.CR ? Expecting.START : null;
        };
        if (following == null) {
            return false;
        }
        ensureCapacity(1);
        buffer[count++] = next;
        expecting = following;
        if (following == Expecting.START) {
            Frame frame = parse(Arrays.copyOf(buffer, count));
            if (frame != null) {
                count = 0;
                sink.onFrame(frame);
            }
            reset(sink);
        }
        return true;
    }

    private static @Nullable Frame parse(byte[] raw) {
        int address = byteAt(raw, 1);
        if (raw[3] == SohCodec.NAK) {
            return new Frame(address, Frame.NONE, SohCodec.NAK, new byte[0], raw);
        }
        int digits = raw.length - TEXT_START - TRAILER_BYTES;
        if (digits < 6 || digits % 2 != 0) {
            return null;
        }
        byte[] message = new byte[digits / 2];
        for (int i = 0; i < message.length; i++) {
            message[i] = (byte) byteAt(raw, TEXT_START + 2 * i);
        }
        int length = (message[0] & 0xFF) | (message[1] & 0xFF) << 8;
        int code = message[2] & 0xFF;
        // The vendor's manual says that the length field is always 2 in the replies to "read section" and "read product
        // code", whatever their real length.
        boolean lengthIsIgnored = length == 2
                && message.length > 3
                && (code == SohCodec.READ_SECTION || code == SohCodec.READ_PRODUCT_CODE);
        return length == message.length - 2 || lengthIsIgnored ? SohCodec.frameOf(address, message, raw) : null;
    }

    private static int byteAt(byte[] digits, int at) {
        return digitValue(digits[at]) << 4 | digitValue(digits[at + 1]);
    }

    /**
     * Returns the value of a valid ASCII hex digit. Bit 6 is set only in the letters (A to F and a to f), whose value
     * is their low four bits plus 9.
     */
    private static int digitValue(byte digit) {
        return (digit & 0xF) + 9 * (digit >> 6);
    }

    private void ensureCapacity(int more) {
        if (buffer.length < count + more) {
            buffer = Arrays.copyOf(buffer, Math.min(MAX_FRAME_BYTES, 2 * (count + more)));
        }
    }

    @Override
    public void onIdle(Sink sink) {
        if (count == 0 && buffer.length > SMALL_BUFFER_BYTES) {
            buffer = new byte[SMALL_BUFFER_BYTES];
        }
    }

    @Override
    public void reset(Sink sink) {
        if (count > 0) {
            sink.onNoise(buffer, 0, count);
        }
        count = 0;
        expecting = Expecting.START;
    }

    @Override
    public int pendingBytes() {
        return count;
    }
}
