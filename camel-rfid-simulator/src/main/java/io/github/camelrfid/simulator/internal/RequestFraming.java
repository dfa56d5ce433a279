package io.github.camelrfid.simulator.internal;

/** How a family's requests are found in a stream of bytes. */
public interface RequestFraming {

    int INCOMPLETE = 0;
    int NO_FRAME = -1;

    /** Returns the length of the good frame that starts here, {@link #INCOMPLETE} or {@link #NO_FRAME}. */
    int frameLength(byte[] bytes, int from);

    RequestContext parse(byte[] frame);
}
