package io.github.camelrfid.internal.codec;

import org.jspecify.annotations.Nullable;

/** Tracks the unanswered requests of one reader, and finds the request that a frame answers. It need not be thread-safe. */
public interface ReplyMatcher {
    /** Adds a request that is about to be sent. */
    void add(Request request);

    /**
     * Returns the request that this frame answers, or null. The result is the same instance that was passed to {@link
     * #add}.
     */
    @Nullable
    Request match(Frame frame);

    /**
     * Returns whether a request is unanswered, which suggests that the reader is offline or busy. Requests that only
     * test the link (probes) do not count.
     */
    boolean hasUnanswered();

    /**
     * Returns whether a probe (a read-only test request) must be sent and answered before a command with this code.
     * That is needed, for example, if a late reply to an earlier request could be mistaken for the command's reply.
     */
    boolean needsProbeBefore(int code);

    /**
     * Chooses the probe (a read-only test request) to send before a command with this code. Pass {@link Frame#NONE} if
     * no command follows the probe.
     */
    Request chooseProbe(int code);
}
