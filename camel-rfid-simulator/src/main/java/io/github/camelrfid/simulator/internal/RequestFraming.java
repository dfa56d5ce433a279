package io.github.camelrfid.simulator.internal;

/** Finds and parses the request frames of one protocol in a byte stream. */
public interface RequestFraming {

    int INCOMPLETE = 0;
    int NO_FRAME = -1;

    /**
     * Returns the length of the valid frame that starts at {@code from}, or {@link #INCOMPLETE} or {@link #NO_FRAME}.
     */
    int frameLength(byte[] bytes, int from);

    RequestContext parse(byte[] frame);

    /**
     * Returns whether frames have a checksum. Without a checksum, the simulator assumes that no bytes are lost, as on
     * TCP. It then closes the connection at an invalid header, instead of searching for the next frame.
     */
    default boolean hasChecksum() {
        return true;
    }
}
