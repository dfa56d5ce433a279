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

    /** The line is idle: gives up a partial frame if a good one lies behind its start. */
    void idle(Sink sink);

    /** Gives up a partial frame. */
    void reset(Sink sink);

    /** The bytes of a partial frame that it holds. */
    int pending();
}
