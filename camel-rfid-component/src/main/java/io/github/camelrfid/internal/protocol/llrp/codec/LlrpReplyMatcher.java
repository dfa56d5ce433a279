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
     * Returns true if the last two requests both got no reply. The link may then be dead, and only an unanswered probe
     * (a read-only test request) makes the component close it. One missing reply is not enough to require a probe. The
     * next request may have to delete a pending tag operation (an AccessSpec), and a probe would delay that.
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
