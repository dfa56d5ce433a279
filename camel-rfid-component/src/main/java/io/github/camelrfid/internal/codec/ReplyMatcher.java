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

    /** Returns whether a request other than a probe is unanswered, so that the reader may be offline or busy. */
    boolean hasUnanswered();

    /** Returns whether a probe must be answered first, for example because a late reply could be mistaken for the reply to this command. */
    boolean needsProbeBefore(int code);

    /** Chooses the probe to send before a command with this code. Pass {@link Frame#NONE} if no command follows. */
    Request chooseProbe(int code);
}
