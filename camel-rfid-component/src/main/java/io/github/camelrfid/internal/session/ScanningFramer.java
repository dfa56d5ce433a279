package io.github.camelrfid.internal.session;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Frames a protocol without escaping: any byte may be a start, and only length and checksum tell. */
public abstract class ScanningFramer implements Framer {

    protected static final int NO_FRAME = -1;
    protected static final int TOO_SHORT_TO_TELL = Integer.MAX_VALUE;

    private static final byte[] EMPTY = {};

    private byte[] held = EMPTY;
    private int count;

    /** The whole length that a frame starting at {@code from} claims, or one of the two constants. */
    protected abstract int measure(byte[] bytes, int from, int to);

    protected abstract boolean intact(byte[] bytes, int from, int to);

    /** Null for a good frame that is of no interest. */
    protected abstract @Nullable Frame parse(byte[] raw);

    @Override
    public final void feed(byte[] bytes, Sink sink) {
        if (count == 0) {
            scan(bytes, 0, bytes.length, sink);
            return;
        }
        if (held.length < count + bytes.length) {
            held = Arrays.copyOf(held, 2 * count + bytes.length);
        }
        System.arraycopy(bytes, 0, held, count, bytes.length);
        scan(held, 0, count + bytes.length, sink);
    }

    private void scan(byte[] bytes, int from, int to, Sink sink) {
        int noiseStart = from;
        int at = from;
        while (at < to) {
            int length = measure(bytes, at, to);
            if (length > to - at) {
                break;
            }
            if (length == NO_FRAME || !intact(bytes, at, at + length)) {
                at++;
                continue;
            }
            if (noiseStart < at) {
                sink.noise(bytes, noiseStart, at);
            }
            Frame frame = parse(Arrays.copyOfRange(bytes, at, at + length));
            if (frame != null) {
                sink.frame(frame);
            }
            at += length;
            noiseStart = at;
        }
        if (noiseStart < at) {
            sink.noise(bytes, noiseStart, at);
        }
        count = to - at;
        if (at > 0 || bytes != held) {
            held = count == 0 ? EMPTY : Arrays.copyOfRange(bytes, at, to);
        }
    }

    @Override
    public final void idle(Sink sink) {
        for (int at = 1; at < count; at++) {
            int length = measure(held, at, count);
            if (length != NO_FRAME && length <= count - at && intact(held, at, at + length)) {
                sink.noise(held, 0, at);
                scan(held, at, count, sink);
                at = 0;
            }
        }
    }

    @Override
    public final void reset(Sink sink) {
        idle(sink);
        if (count > 0) {
            sink.noise(held, 0, count);
        }
        held = EMPTY;
        count = 0;
    }

    @Override
    public final int pending() {
        return count;
    }
}
