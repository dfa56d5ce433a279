package io.github.camelrfid.internal.session;

import java.util.BitSet;
import java.util.List;

/** What a session must know of a protocol. */
public interface Wire {

    Framer newFramer();

    byte[] encode(int address, Request request);

    /** The address that every reader answers to. */
    int publicAddress();

    /** Three requests with different codes that change nothing, and that any reader answers at once. */
    List<Request> probes();

    /** Whether the frame is the reply to such a request, or a part of it. */
    default boolean answers(Request request, Frame frame) {
        return frame.code() == request.code();
    }

    /** Whether a reader may send this frame by itself. Any other frame is the reply to somebody's request. */
    boolean mayBePushed(Frame frame);

    /** Whether this frame of a reply is its last. */
    default boolean ends(Frame frame) {
        return true;
    }

    /** How the request's echo on a half-duplex line could pass for a reply. */
    default Echo echoOf(Request request) {
        return Echo.NOT_FRAMED;
    }

    /** The bytes to hide in a frame that goes with a secret. A replay needs its start, length, command and status. */
    BitSet secretsIn(byte[] frame, boolean fromHost);

    /** For {@link #secretsIn}: a range of data, and unless that is empty the checksum, which would tell of it. */
    static BitSet hiding(int from, int to, int checksumFrom, int checksumTo) {
        BitSet hidden = new BitSet();
        if (from < to) {
            hidden.set(from, to);
            hidden.set(checksumFrom, checksumTo);
        }
        return hidden;
    }

    /** What to check when bytes come that are no frames. */
    String noiseHint();

    /** An RS-485 adapter may hand the host its own request back. */
    enum Echo {
        /** The framer tells requests from replies. */
        NOT_FRAMED,
        /** A frame that equals the request is its echo. */
        DISTINCT,
        /** The reply may equal the request, so only a line that is known to echo has one. */
        SAME_AS_REPLY
    }
}
