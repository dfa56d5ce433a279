package io.github.camelrfid.internal.codec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches replies that have no message id but arrive in request order. Once a request is answered, any earlier request
 * that is still unanswered will never get a reply.
 *
 * <p>Suppose that a read of tag A times out and a read of tag B is next. A late reply with A's data would look like the
 * reply for B. So a probe (a read-only request with another command code) is sent in between. The probe's reply proves
 * that no older reply is still on its way.
 */
final class OrderedReplyMatcher implements ReplyMatcher {
    /**
     * The maximum length of the list of unanswered requests. While a reader is offline, the session keeps sending test
     * requests, and the list would otherwise grow without limit.
     */
    private static final int MAX_UNANSWERED = 16;

    private final ProtocolCodec codec;

    /** The requests that were sent and have had no reply yet, oldest first. */
    private final List<Request> unanswered = new ArrayList<>();

    private int probesSinceReply;

    OrderedReplyMatcher(ProtocolCodec codec) {
        this.codec = codec;
    }

    @Override
    public void add(Request request) {
        if (isProbe(request)) {
            probesSinceReply++;
            if (unanswered.size() >= MAX_UNANSWERED) {
                unanswered.remove(unanswered.stream()
                        .filter(OrderedReplyMatcher::isProbe)
                        .findFirst()
                        .orElseThrow());
            }
        }
        unanswered.add(request);
    }

    @Override
    public @Nullable Request match(Frame frame) {
        for (int i = 0; i < unanswered.size(); i++) {
            Request request = unanswered.get(i);
            if (codec.isReplyTo(request, frame)) {
                unanswered.subList(0, codec.isLastFrame(frame) ? i + 1 : i).clear();
                probesSinceReply = 0;
                return request;
            }
        }
        return null;
    }

    @Override
    public boolean hasUnanswered() {
        return needsProbeBefore(Frame.NONE);
    }

    @Override
    public boolean needsProbeBefore(int code) {
        return lastConflictWith(code) >= 0;
    }

    /**
     * Chooses the probe (a read-only test request) to send before a command with this code. Replies arrive in order, so
     * once the probe is answered, no late reply to an older request can follow.
     *
     * <p>A probe whose command code differs from those of the older requests is preferred, because their late replies
     * cannot be mistaken for its reply. If several probes qualify, each attempt uses the next one, because a reader
     * model may not support all of them.
     */
    @Override
    public Request chooseProbe(int code) {
        int conflict = lastConflictWith(code);
        List<Request> conclusive = codec.probes().stream()
                .filter(probe -> firstIndexOf(probe) > conflict)
                .toList();
        return conclusive.isEmpty()
                ? Collections.max(codec.probes(), Comparator.comparingInt(this::firstIndexOf))
                : conclusive.get(probesSinceReply % conclusive.size());
    }

    /**
     * Returns the index of the last unanswered request that requires a probe before a command with this code is sent,
     * or -1 if there is none. A probe is a read-only test request. Every unanswered request counts, because its reply
     * may still arrive, except for earlier probes whose command code differs from {@code code}.
     */
    private int lastConflictWith(int code) {
        int i = unanswered.size() - 1;
        while (i >= 0 && isProbe(unanswered.get(i)) && unanswered.get(i).code() != code) {
            i--;
        }
        return i;
    }

    /**
     * Returns the index of the first unanswered request that has the same command code as {@code probe}. If there is
     * none, returns the number of unanswered requests.
     */
    private int firstIndexOf(Request probe) {
        int i = 0;
        while (i < unanswered.size() && unanswered.get(i).code() != probe.code()) {
            i++;
        }
        return i;
    }

    private static boolean isProbe(Request request) {
        return request.is(Request.Trait.PROBE);
    }
}
