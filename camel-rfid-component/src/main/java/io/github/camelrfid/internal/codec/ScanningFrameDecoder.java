package io.github.camelrfid.internal.codec;

import io.github.camelrfid.internal.codec.CutFrameDetector.Verdict;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the frames of a protocol without escaping, in which any byte may start a frame. A <em>candidate</em> is a run of bytes with a
 * valid header and the length that the header claims. The decoder holds at most two frames: a candidate and its successor.
 */
public abstract class ScanningFrameDecoder implements FrameDecoder {

    protected static final int NO_FRAME = -1;
    protected static final int TOO_SHORT_TO_TELL = Integer.MAX_VALUE;

    private static final byte[] EMPTY = {};

    private enum Line {
        BUSY,
        IDLE,
        ENDED
    }

    private final int trailerBytes;
    private final CutFrameDetector detector;

    private byte[] held = EMPTY;
    private int count;

    /** The number of leading bytes in {@link #held} that were delivered as the trailer of a frame. */
    private int delivered;

    /** The frame that ends where the held bytes begin, or an empty array. */
    private byte[] previous = EMPTY;

    /** Creates a decoder that relies on length and checksum alone. */
    protected ScanningFrameDecoder() {
        this(0, 0);
    }

    /**
     * Creates a decoder that also detects cut frames, through {@link #findInnerStart}.
     *
     * @param headerBytes the number of bytes that identify the start of a frame
     * @param trailerBytes the number of bytes at a frame's end that are never part of a tag's id, such as the checksum
     */
    protected ScanningFrameDecoder(int headerBytes, int trailerBytes) {
        this.trailerBytes = trailerBytes;
        this.detector = new CutFrameDetector(this, headerBytes, trailerBytes);
    }

    /** Returns the whole length that a frame starting at {@code from} claims, or one of the two constants. */
    protected abstract int measure(byte[] bytes, int from, int to);

    protected abstract boolean isIntact(byte[] bytes, int from, int to);

    /** Returns null for a valid frame that should be skipped. */
    protected abstract @Nullable Frame parse(byte[] raw);

    /**
     * Returns the first index from {@code from} at which the bytes up to {@code to} look like the start of another frame
     * on this link, or {@code to}. A match can delay the candidate until the line is idle, so the test should be stricter
     * than {@link #measure}.
     *
     * @param candidate the index at which the enclosing candidate starts
     */
    protected int findInnerStart(byte[] bytes, int candidate, int from, int to) {
        return to;
    }

    /** Returns whether an intact candidate holds values that a reader is unlikely to send. */
    protected boolean isImplausible(byte[] bytes, int from, int to) {
        return false;
    }

    /** Returns the index up to which a tag's own CRC shows that an intact candidate was not cut. */
    protected int verifiedUntil(byte[] bytes, int from, int to) {
        return from;
    }

    @Override
    public final void feed(byte[] bytes, Sink sink) {
        if (count == 0) {
            scan(bytes, bytes.length, Line.BUSY, sink);
            return;
        }
        if (held.length < count + bytes.length) {
            held = Arrays.copyOf(held, 2 * count + bytes.length);
        }
        System.arraycopy(bytes, 0, held, count, bytes.length);
        scan(held, count + bytes.length, Line.BUSY, sink);
    }

    private void scan(byte[] bytes, int to, Line line, Sink sink) {
        int noiseStart = delivered;
        int at = 0;
        int laterFrame = 0;
        while (at < to) {
            int length = measure(bytes, at, to);
            Verdict verdict = Verdict.CUT;
            if (length > to - at) {
                if (line != Line.BUSY && laterFrame <= at) {
                    laterFrame = findFrame(bytes, at + 1, to, line);
                }
                if (laterFrame <= at && (line != Line.ENDED || previous.length == 0)) {
                    break;
                }
            } else if (length != NO_FRAME && isIntact(bytes, at, at + length)) {
                verdict = detector.judge(bytes, at, at + length, to, line != Line.BUSY);
            }
            if (verdict == Verdict.NEEDS_MORE_BYTES) {
                break;
            }
            if (verdict == Verdict.WHOLE) {
                if (noiseStart < at) {
                    sink.onNoise(bytes, noiseStart, at);
                }
                deliver(Arrays.copyOfRange(bytes, at, at + length), sink);
                at += length;
                noiseStart = at;
            } else if (verdict == Verdict.ONLY_CUT_FRAMES) {
                // This guess does not count as damage, or a tag that spells a header could stay hidden permanently.
                detector.onFrame();
                previous = EMPTY;
                at += length;
            } else if (previous.length == 0 || trailerBytes == 0) {
                if (length != NO_FRAME) {
                    detector.onDamagedFrame();
                }
                previous = EMPTY;
                at++;
            } else if (at > 0) {
                // The previous frame may have lost its trailer, and taken the first bytes of this frame in its place.
                previous = EMPTY;
                at -= trailerBytes;
            } else {
                scanFromPreviousTrailer(bytes, to, line, sink);
                return;
            }
        }
        if (noiseStart < at) {
            sink.onNoise(bytes, noiseStart, at);
        }
        delivered = Math.max(0, noiseStart - at);
        count = to - at;
        if (at > 0 || bytes != held) {
            held = count == 0 ? EMPTY : Arrays.copyOfRange(bytes, at, to);
        }
    }

    private void deliver(byte[] raw, Sink sink) {
        detector.onFrame();
        previous = raw;
        Frame frame = parse(raw);
        if (frame != null) {
            sink.onFrame(frame);
        }
    }

    private void scanFromPreviousTrailer(byte[] bytes, int to, Line line, Sink sink) {
        byte[] joined = Arrays.copyOfRange(previous, previous.length - trailerBytes, previous.length + to);
        System.arraycopy(bytes, 0, joined, trailerBytes, to);
        previous = EMPTY;
        delivered = trailerBytes;
        scan(joined, joined.length, line, sink);
    }

    /**
     * Returns the index of an intact frame for which a partial frame is given up, or 0. While the partial frame can still
     * be completed, a frame that is followed by other data is taken for a tag's data.
     */
    private int findFrame(byte[] bytes, int from, int to, Line line) {
        for (int at = from; at < to; at++) {
            int length = measure(bytes, at, to);
            if (length != NO_FRAME
                    && length <= to - at
                    && isIntact(bytes, at, at + length)
                    && (line == Line.ENDED || at + length == to || measure(bytes, at + length, to) != NO_FRAME)) {
                return at;
            }
        }
        return 0;
    }

    @Override
    public final void onIdle(Sink sink) {
        scan(held, count, Line.IDLE, sink);
    }

    @Override
    public final void reset(Sink sink) {
        scan(held, count, Line.ENDED, sink);
        if (count > delivered) {
            sink.onNoise(held, delivered, count);
            detector.onDamagedFrame();
        }
        held = EMPTY;
        previous = EMPTY;
        count = 0;
        delivered = 0;
    }

    @Override
    public final int pendingBytes() {
        return count - delivered;
    }
}
