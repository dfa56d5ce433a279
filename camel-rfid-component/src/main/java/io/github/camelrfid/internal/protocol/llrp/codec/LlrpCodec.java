package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Encodes requests as LLRP 1.0.1, which every reader accepts without negotiation. */
public final class LlrpCodec implements ProtocolCodec {
    static final Request PROBE = Request.of(MessageType.GET_ROSPECS);

    /** The version field for LLRP 1.0.1, shifted left past the ten bits of the message type. */
    private static final int VERSION = 1 << 10;

    /** Returns the acknowledgement of the keepalive that has this message id. */
    public static Request keepaliveAck(int messageId) {
        return Request.of(MessageType.KEEPALIVE_ACK).action(messageId);
    }

    @Override
    public FrameDecoder newFrameDecoder() {
        return new LlrpFrameDecoder();
    }

    @Override
    public ReplyMatcher newReplyMatcher() {
        return new LlrpReplyMatcher();
    }

    @Override
    public byte[] encode(int address, Request request) {
        int length = LlrpFrameDecoder.HEADER_BYTES + request.data().length;
        return ByteBuffer.allocate(length)
                .putShort((short) (VERSION | request.code()))
                .putInt(length)
                .putInt(request.code() == MessageType.KEEPALIVE_ACK ? request.action() : request.messageId())
                .put(request.data())
                .array();
    }

    @Override
    public int broadcastAddress() {
        return 0;
    }

    @Override
    public List<Request> probes() {
        return List.of(PROBE);
    }

    /**
     * Always returns true, so that the driver gets every frame that is not a reply to one of its requests. Such a frame
     * cannot be meant for another client, because an LLRP reader serves only one client at a time.
     */
    @Override
    public boolean mayBePushed(Frame frame) {
        return true;
    }

    @Override
    public boolean readerSpeaksFirst() {
        return true;
    }

    @Override
    public Optional<String> findConnectionRefusal(Frame frame) {
        if (frame.code() != MessageType.READER_EVENT_NOTIFICATION) {
            return Optional.empty();
        }
        try {
            return LlrpFieldDecoder.of(frame)
                    .parameters()
                    .inside(ParameterType.READER_EVENT_NOTIFICATION_DATA, 0)
                    .first(ParameterType.CONNECTION_ATTEMPT_EVENT)
                    .flatMap(event -> explainConnectionStatus(event.fields().u16()));
        } catch (MalformedMessageException e) {
            // Ignore the malformed message here. The driver counts and logs it later, when it decodes the message.
            return Optional.empty();
        }
    }

    private static Optional<String> explainConnectionStatus(int status) {
        return switch (status) {
            case 1 ->
                Optional.of("it is taken by another client, to which the reader itself has connected. Switch the reader"
                        + " to accepting connections, or use the transport listen");
            case 2 ->
                Optional.of(
                        "it is taken by another client, and serves only one connection at a time. Stop the other"
                                + " program. After a network failure, the reader can take a few seconds to drop its old connection");
            case 3 ->
                Optional.of("it rejected the LLRP connection without giving a reason. Check the reader's own log");
            default -> Optional.empty();
        };
    }

    @Override
    public boolean masksEveryFrame() {
        return true;
    }

    @Override
    public BitSet findSecrets(byte[] frame, boolean fromHost) {
        return TagPasswordFinder.find(frame);
    }

    /**
     * Marks everything after the frame's header as secret. The operation {@code raw} can send any message, so a
     * password could be anywhere in it, for example in a vendor-specific parameter.
     */
    @Override
    public BitSet findSecretsOfSecretRequest(byte[] frame) {
        return ProtocolCodec.secretRange(LlrpFrameDecoder.HEADER_BYTES, frame.length, 0, 0);
    }

    @Override
    public String nameOf(Request request) {
        return MessageType.nameOf(request.code());
    }

    @Override
    public String silenceHint() {
        return "check its power and the network";
    }

    @Override
    public String noiseHint() {
        return "check that the device on this port is an LLRP reader";
    }
}
