package io.github.camelrfid.internal.codec;

/** Splits a stream of bytes into frames. A decoder does no I/O, uses no clock, and needs a bounded amount of memory. */
public interface FrameDecoder {
    /** Receives what a decoder finds, in the order of the stream. */
    interface Sink {
        void onFrame(Frame frame);

        /** Receives bytes that are not part of a valid frame. One run of such bytes may arrive in several calls. */
        void onNoise(byte[] bytes, int from, int to);

        /**
         * Signals that no further frame can be found in this stream, so that only a new connection helps. A protocol whose
         * frames can be found again after noise never calls this.
         */
        default void onBroken(String reason) {}
    }

    void feed(byte[] bytes, Sink sink);

    /**
     * Signals that the line is idle. The decoder releases a complete frame that was waiting for the bytes after it. It also
     * discards a partial frame if a valid frame starts inside that partial frame.
     */
    void onIdle(Sink sink);

    /** Releases every complete frame, and discards a partial frame. */
    void reset(Sink sink);

    /** Returns the number of bytes that have been reported neither as a frame nor as noise. */
    int pendingBytes();
}
