package io.github.camelrfid.internal.codec;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Encodes a protocol's requests, creates its frame decoders, and says which frames are replies. */
public interface ProtocolCodec {
    /** How the echo of a request can be recognised. An RS-485 adapter may return each request to the host. */
    enum Echo {
        /** The frame decoder skips requests, so an echo never becomes a frame. */
        NOT_FRAMED,
        /** A frame that equals the request is always an echo. */
        DISTINCT,
        /** The reply can equal the request. Such a frame is an echo only on a line that is known to echo. */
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
     * Returns read-only requests that any reader answers at once. Matching replies by order needs three such probes
     * with different command codes, so that one probe always differs from the codes of the unanswered requests.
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
     * Returns whether any frame can hold a secret, whatever was requested. If so, every logged frame is passed to {@link
     * #findSecrets}, and bytes that are not a frame are always masked.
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

    /** Like {@link #findSecrets}, for a request that has the trait {@link Request.Trait#SECRET} itself. */
    default BitSet findSecretsOfSecretRequest(byte[] frame) {
        return findSecrets(frame, true);
    }

    /** Builds a result for {@link #findSecrets}. The checksum is masked with the secret, because it reveals a part of the secret. */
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
}
