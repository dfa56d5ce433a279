package io.github.camelrfid.internal.codec;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Encodes a protocol's requests, creates its frame decoders, and says which frames are replies. */
public interface ProtocolCodec {
    /** How the echo of a request can be recognised. An RS-485 adapter may return each request to the host. */
    enum Echo {
        /**
         * The frame decoder ignores frames in the format of a request, so an echoed request is never reported as a
         * frame.
         */
        NOT_FRAMED,
        /** A frame that equals the request is always an echo. */
        DISTINCT,
        /**
         * A real reply can have the same bytes as its request. A frame that equals the request is therefore treated as
         * an echo only if the line is already known to echo requests.
         */
        SAME_AS_REPLY
    }

    FrameDecoder newFrameDecoder();

    /** Creates the strategy that matches one reader's replies with its requests. By default, replies are matched by order. */
    default ReplyMatcher newReplyMatcher() {
        return new OrderedReplyMatcher(this);
    }

    byte[] encode(int address, Request request);

    /** Returns the device address that every reader answers to. */
    int broadcastAddress();

    /**
     * Returns the probes: read-only requests that are sent to test the link, and that any reader answers at once. A
     * protocol whose replies have no message id must have three probes with different command codes. The host can then
     * pick a probe whose reply cannot be confused with a late reply to an earlier request.
     */
    List<Request> probes();

    /** Returns whether the frame is the reply to the request, or a part of that reply. */
    default boolean isReplyTo(Request request, Frame frame) {
        return frame.code() == request.code();
    }

    /** Returns whether this frame completes its reply. */
    default boolean isLastFrame(Frame frame) {
        return true;
    }

    /** Returns whether a reader may send this frame by itself. Any other frame is the reply to some client's request. */
    boolean mayBePushed(Frame frame);

    /** Returns whether the reader sends the first frame of each connection. The link counts as open only after that frame. */
    default boolean readerSpeaksFirst() {
        return false;
    }

    /** Returns why the reader will not serve this connection, if the frame says so. The connection is then closed. */
    default Optional<String> findConnectionRefusal(Frame frame) {
        return Optional.empty();
    }

    /**
     * Returns whether a password can appear in any frame of this protocol, and not only in the frames of requests that
     * are marked as secret. If so, every frame is passed to {@link #findSecrets} before it is logged, and bytes that
     * are not a valid frame are masked completely.
     */
    default boolean masksEveryFrame() {
        return false;
    }

    default Echo echoOf(Request request) {
        return Echo.NOT_FRAMED;
    }

    /**
     * Returns the positions of the bytes to mask when a frame of a {@link Request.Trait#SECRET} request is logged. The start,
     * length, command and status must stay visible, because replaying a recording needs them.
     */
    BitSet findSecrets(byte[] frame, boolean fromHost);

    /**
     * Returns the positions of the bytes to mask in an outgoing request that is marked {@link Request.Trait#SECRET}. A
     * protocol overrides this method if it masks more of such a request than {@link #findSecrets} does.
     */
    default BitSet findSecretsOfSecretRequest(byte[] frame) {
        return findSecrets(frame, true);
    }

    /**
     * Returns the byte positions of a secret and of the frame's checksum, as a result for {@link #findSecrets}. The
     * checksum is masked too, because it is computed from the secret and so reveals a part of it.
     */
    static BitSet secretRange(int from, int to, int checksumFrom, int checksumTo) {
        BitSet masked = new BitSet();
        if (from < to) {
            masked.set(from, to);
            masked.set(checksumFrom, checksumTo);
        }
        return masked;
    }

    /** Returns advice for the log on what to check when bytes arrive that are not valid frames. */
    String noiseHint();

    /** Returns advice for the log on what to check when the reader does not answer. */
    default String silenceHint() {
        return "check its power, and that the protocol, readerAddress and serial settings match the reader ('rfid probe' finds them)";
    }

    /** Returns the name of a request in error messages. */
    default String nameOf(Request request) {
        return request.toString();
    }
}
