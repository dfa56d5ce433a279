package io.github.camelrfid.internal.codec;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Encodes a protocol's requests, creates its frame decoders, and says which frames are replies. */
public interface ProtocolCodec {
    /** How the echo of a request can be recognised. An RS-485 adapter may return each request to the host. */
    enum Echo {
        /** The protocol's frame decoder accepts only the format of replies, so it skips an echoed request. */
        NOT_FRAMED,
        /** A reply never has the same bytes as its request, so a frame that equals the request is an echo. */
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
     * Returns the probes: read-only requests that test the link, and that every reader answers at once. If the
     * protocol's replies have no message id, return three probes with different command codes. A late reply to an
     * earlier request may still arrive, and the host needs a probe whose code differs from that reply's code.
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

    /** Returns whether a reader may send this frame without having received a request. */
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
     * Returns whether any frame of this protocol may contain a password, even if its request is not marked as secret.
     * If so, the frame log masks the bytes that {@link #findSecrets} finds in every frame. It also masks all bytes that
     * are not part of a valid frame.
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
