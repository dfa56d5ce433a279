package io.github.camelrfid.internal.codec;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Encodes a protocol's requests, creates its frame decoders, and says which frames are replies. */
public interface ProtocolCodec {
    /** How the echo of a request can be recognised. An RS-485 adapter may return each request to the host. */
    enum Echo {
        /** An echoed request is not a valid reply frame, so the frame decoder already skips it. */
        NOT_FRAMED,
        /** A reply never has the same bytes as its request, so a frame that equals the request is an echo. */
        DISTINCT,
        /**
         * The reply to this request can have the same bytes as the request. A frame that equals the request therefore
         * counts as an echo only if this connection has already echoed another request.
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
     * Returns the probes: read-only requests that test the link, and that every reader answers at once.
     *
     * <p>If the protocol's replies have no message id, return three probes with different command codes. The host can
     * then choose a probe whose reply cannot be confused with a late reply to an earlier request.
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

    /**
     * Returns whether a reader may send this frame without having received a request. Any other frame is the reply to
     * some client's request.
     */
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
     * Returns true if the frame log must look for passwords in every frame, and not only in the frames of requests that
     * are marked as secret. The log then calls {@link #findSecrets} for each frame. It also masks all bytes that are
     * not part of a valid frame.
     */
    default boolean masksEveryFrame() {
        return false;
    }

    default Echo echoOf(Request request) {
        return Echo.NOT_FRAMED;
    }

    /**
     * Returns the positions of the bytes that the frame log must mask, such as a password. It is called for the frames
     * of a {@link Request.Trait#SECRET} request. Do not mask a frame's start byte, length, command or status, because
     * they are needed to replay the log as a recording.
     */
    BitSet findSecrets(byte[] frame, boolean fromHost);

    /**
     * Returns the positions of the bytes to mask when an outgoing {@link Request.Trait#SECRET} request is logged. By
     * default, these are the bytes that {@link #findSecrets} finds. Override this method to mask more, such as the
     * whole body.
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
