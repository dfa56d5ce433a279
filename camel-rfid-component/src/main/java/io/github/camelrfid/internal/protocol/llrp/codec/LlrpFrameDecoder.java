package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Splits a stream into LLRP messages. LLRP has no start byte and no checksum, so the decoder cannot find the next message after
 * a bad header. It then reports the stream as broken, and discards all further bytes. Each byte of a header is checked as soon
 * as it arrives, and the buffer grows only with the bytes that have really arrived.
 */
public final class LlrpFrameDecoder implements FrameDecoder {
    /** The type and version (2 bytes), the length of the whole message (4 bytes), and the message id (4 bytes). */
    public static final int HEADER_BYTES = 10;

    /** The size limit for one message, 4 MB. For comparison, the largest reports of Impinj readers have 512 KB. */
    public static final int MAX_MESSAGE_BYTES = 4 << 20;

    private static final int LENGTH_END = 6;
    private static final byte[] EMPTY = {};

    private byte[] held = EMPTY;
    private int count;
    private boolean broken;

    @Override
    public void feed(byte[] bytes, Sink sink) {
        if (broken) {
            sink.onNoise(bytes, 0, bytes.length);
        } else if (count == 0) {
            split(bytes, bytes.length, sink);
        } else {
            if (held.length < count + bytes.length) {
                held = Arrays.copyOf(held, Math.min(2 * count, MAX_MESSAGE_BYTES) + bytes.length);
            }
            System.arraycopy(bytes, 0, held, count, bytes.length);
            split(held, count + bytes.length, sink);
        }
    }

    private void split(byte[] bytes, int to, Sink sink) {
        int at = 0;
        while (at < to) {
            int version = (bytes[at] & 0xFF) >> 2;
            long length = to - at < LENGTH_END
                    ? HEADER_BYTES
                    : (long) BigEndian.word(bytes, at + 2) << 16 | BigEndian.word(bytes, at + 4);
            if (version != 1 && version != 2) {
                fail(
                        bytes,
                        at,
                        to,
                        sink,
                        "it does not speak LLRP: it sent the byte " + Hex.ofByte(bytes[at] & 0xFF)
                                + " where a message must begin. Check the address and the port, and that LLRP is enabled"
                                + " on the reader");
                return;
            }
            if (length < HEADER_BYTES || length > MAX_MESSAGE_BYTES) {
                fail(
                        bytes,
                        at,
                        to,
                        sink,
                        "it announced an LLRP message with a length of " + length + " bytes, but a message must have "
                                + HEADER_BYTES + " to " + MAX_MESSAGE_BYTES
                                + " bytes. Check that the device on this port is an LLRP reader");
                return;
            }
            if (length > to - at) {
                break;
            }
            sink.onFrame(toFrame(Arrays.copyOfRange(bytes, at, at + (int) length)));
            at += (int) length;
        }
        count = to - at;
        if (at > 0 || bytes != held) {
            held = count == 0 ? EMPTY : Arrays.copyOfRange(bytes, at, to);
        }
    }

    /** Creates a frame from the bytes of one complete LLRP message. */
    public static Frame toFrame(byte[] raw) {
        return new Frame(
                0, BigEndian.word(raw, 0) & 0x3FF, Frame.NONE, Arrays.copyOfRange(raw, HEADER_BYTES, raw.length), raw);
    }

    /** Returns the id in a message's header. */
    public static int messageId(Frame message) {
        return ByteBuffer.wrap(message.raw()).getInt(LENGTH_END);
    }

    private void fail(byte[] bytes, int from, int to, Sink sink, String reason) {
        broken = true;
        held = EMPTY;
        count = 0;
        sink.onNoise(bytes, from, to);
        sink.onBroken(reason);
    }

    @Override
    public void onIdle(Sink sink) {
        // There is nothing to do when the link is idle. Every complete message has already been passed on, and the rest
        // of a partial message may still arrive.
    }

    @Override
    public void reset(Sink sink) {
        if (count > 0) {
            fail(held, 0, count, sink, "it stopped sending in the middle of an LLRP message");
        }
    }

    @Override
    public int pendingBytes() {
        return count;
    }
}
