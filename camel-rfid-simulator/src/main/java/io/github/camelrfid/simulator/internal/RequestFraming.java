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
     * Returns whether frames have a checksum. A protocol without one relies on TCP: bytes are never lost within a
     * connection, and an invalid header ends the connection.
     */
    default boolean hasChecksum() {
        return true;
    }
}
