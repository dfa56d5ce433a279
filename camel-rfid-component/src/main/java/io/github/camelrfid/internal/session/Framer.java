package io.github.camelrfid.internal.session;

/** Cuts a stream of bytes into frames. It has no I/O and no clock, and its memory is bounded. */
public interface Framer {

    /** Takes what a framer finds, in the order of the stream. */
    interface Sink {
        void frame(Frame frame);

        /** Bytes that belong to no good frame. One run of them may come in several calls. */
        void noise(byte[] bytes, int from, int to);
    }

    void feed(byte[] bytes, Sink sink);

    /**
     * Signals that the line is idle. The framer releases a complete frame that was waiting for the bytes after it, and gives
     * up a partial frame if a good frame lies behind its start.
     */
    void idle(Sink sink);

    /** Releases every complete frame, and gives up a partial frame. */
    void reset(Sink sink);

    /** Returns the number of bytes that have been reported neither as a frame nor as noise. */
    int pending();
}
