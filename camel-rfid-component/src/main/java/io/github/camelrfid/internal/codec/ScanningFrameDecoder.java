package io.github.camelrfid.internal.codec;

import io.github.camelrfid.internal.codec.TruncatedFrameDetector.Verdict;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The base class of decoders for protocols that do not escape their data, so that any byte could be the start of a
 * frame. The decoder tries each position in turn. A <em>candidate</em> is a possible frame: a valid header, followed by
 * as many bytes as that header declares. The decoder buffers at most two frames: a candidate and the frame after it.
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
    private final TruncatedFrameDetector detector;

    private byte[] held = EMPTY;
    private int count;

    /**
     * The number of bytes at the start of {@link #held} that are being scanned a second time. They are the last bytes
     * of the previous frame, which was already delivered, so they must not be reported as invalid bytes.
     */
    private int delivered;

    /** The bytes of the last delivered frame. The array is empty if the decoder has discarded any bytes since then. */
    private byte[] previous = EMPTY;

    /** Creates a decoder that relies on length and checksum alone. */
    protected ScanningFrameDecoder() {
        this(0, 0);
    }

    /**
     * Creates a decoder that also detects truncated frames, through {@link #findInnerStart}.
     *
     * @param headerBytes the number of bytes that identify the start of a frame
     * @param trailerBytes the number of bytes at a frame's end that are never part of a tag's id, such as the checksum
     */
    protected ScanningFrameDecoder(int headerBytes, int trailerBytes) {
        this.trailerBytes = trailerBytes;
        this.detector = new TruncatedFrameDetector(this, headerBytes, trailerBytes);
    }

    /**
     * Returns the total length that the header at {@code from} declares. Returns {@link #NO_FRAME} if there is no valid
     * header, and {@link #TOO_SHORT_TO_TELL} if the header is still incomplete.
     */
    protected abstract int measure(byte[] bytes, int from, int to);

    protected abstract boolean isIntact(byte[] bytes, int from, int to);

    /** Converts the bytes of one valid frame to a {@link Frame}. Returns null if the frame should be skipped. */
    protected abstract @Nullable Frame parse(byte[] raw);

    /**
     * Searches a possible frame (the candidate) for the start of another frame, which would suggest that the candidate
     * was truncated. Returns the index of the first such start between {@code from} and {@code to}, or {@code to} if
     * there is none.
     *
     * <p>An implementation should recognize a start by stricter rules than {@link #measure} does. If it mistakes
     * ordinary data for a start, a valid candidate may not be delivered until the line is idle.
     *
     * @param candidate the index at which the candidate starts
     */
    protected int findInnerStart(byte[] bytes, int candidate, int from, int to) {
        return to;
    }

    /**
     * Returns whether a candidate frame that has passed its checksum holds values that a reader is unlikely to send.
     */
    protected boolean isImplausible(byte[] bytes, int from, int to) {
        return false;
    }

    /**
     * Returns the index up to which a frame is known to be undamaged, or {@code from} if nothing is known. Some frames
     * have a separate CRC after each tag's id. If such a CRC is correct, the bytes before it count as undamaged.
     */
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
            Verdict verdict = Verdict.TRUNCATED;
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
            } else if (verdict == Verdict.ONLY_TRUNCATED_FRAMES) {
                // Skip these bytes. They passed the checksum, but look like a series of truncated frames. They could
                // also be a real read of a tag whose data resembles a frame header. So do not report them to the
                // truncation detector as damaged: that would make it stricter, and it would then reject every further
                // read of that tag.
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
                // No valid frame starts here, so step back and scan the last bytes of the previous frame again. That
                // frame may have lost its end (such as its checksum) in transit. The bytes that were taken for its end
                // would then be the start of the next frame.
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
     * Searches an incomplete frame for a valid frame that starts inside it. Returns the index of that inner frame, or 0
     * if there is none. The caller discards the bytes before the inner frame.
     *
     * <p>A tag's data can also look like a valid frame. An inner frame therefore counts only if it ends exactly where
     * the received bytes end, or if another frame starts directly after it. Once the stream has ended, any valid inner
     * frame counts.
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
