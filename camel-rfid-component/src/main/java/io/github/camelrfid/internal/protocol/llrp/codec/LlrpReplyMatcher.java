package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import org.jspecify.annotations.Nullable;

/**
 * Matches a reply by its message id and its type. The id alone is not enough, because readers give arbitrary ids to their own
 * messages. Only the latest request is tracked: a late reply to an earlier request has another id, so it matches nothing.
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
     * Returns true after two unanswered requests in a row. A probe (a read-only test request) is then needed, because a
     * dead link is closed only when a probe gets no reply. After just one missing reply, the next request is sent
     * without a probe, because that request may be the urgent deletion of a pending tag operation (an AccessSpec).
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
