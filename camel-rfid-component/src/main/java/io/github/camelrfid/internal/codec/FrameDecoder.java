package io.github.camelrfid.internal.codec;

/** Splits a stream of bytes into frames. A decoder does no I/O, uses no clock, and needs a bounded amount of memory. */
public interface FrameDecoder {
    /** Receives what a decoder finds, in the order of the stream. */
    interface Sink {
        void onFrame(Frame frame);

        /** Receives bytes that are not part of a valid frame. One run of such bytes may arrive in several calls. */
        void onNoise(byte[] bytes, int from, int to);

        /**
         * Signals that the decoder has lost the frame boundaries and cannot find them again, so the connection must be
         * reopened. A decoder that can resynchronize after invalid bytes never calls this method.
         */
        default void onBroken(String reason) {}
    }

    void feed(byte[] bytes, Sink sink);

    /**
     * Signals that no bytes have arrived for a while, so the decoder should stop waiting for more. If the decoder has
     * delayed a complete frame to check the bytes after it, it delivers that frame now. If the buffer starts with an
     * incomplete frame but has a valid frame further on, the decoder skips to the valid frame.
     */
    void onIdle(Sink sink);

    /** Passes any complete frames that are still buffered to the sink, and discards the remaining bytes. */
    void reset(Sink sink);

    /** Returns the number of bytes that have been reported neither as a frame nor as noise. */
    int pendingBytes();
}
