package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import org.jspecify.annotations.Nullable;

/**
 * Matches a reply to its request by message id and message type. The id alone is not enough, because a message that the
 * reader sends unsolicited can have any id. Only the latest request is tracked. A late reply to an earlier request has
 * another id, and so matches nothing.
 */
final class LlrpReplyMatcher implements ReplyMatcher {
    private @Nullable Request pending;
    private boolean previousWasUnanswered;

    @Override
    public void add(Request request) {
        previousWasUnanswered = hasUnanswered();
        pending = request;
    }

    @Override
    public @Nullable Request match(Frame frame) {
        Request request = pending;
        if (request == null
                || (frame.code() != MessageType.replyTo(request.code()) && frame.code() != MessageType.ERROR_MESSAGE)
                || LlrpFrameDecoder.messageId(frame) != request.messageId()) {
            return null;
        }
        pending = null;
        return request;
    }

    @Override
    public boolean hasUnanswered() {
        return pending != null && !pending.is(Request.Trait.PROBE);
    }

    /**
     * Returns true if the last two requests both got no reply, so that the link may be dead. The component then sends a
     * probe (a read-only test request), and closes the link if the probe gets no reply either.
     *
     * <p>After only one missing reply, no probe is sent. The next request may be the one that cancels an unfinished tag
     * operation (an AccessSpec), and must not be delayed.
     */
    @Override
    public boolean needsProbeBefore(int code) {
        return previousWasUnanswered && hasUnanswered();
    }

    @Override
    public Request chooseProbe(int code) {
        return LlrpCodec.PROBE;
    }
}
