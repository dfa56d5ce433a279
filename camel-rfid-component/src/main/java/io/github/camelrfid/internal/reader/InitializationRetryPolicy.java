package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides whether to try again if a reader stops answering while the settings from the option {@code config} are being
 * applied. A new attempt writes only the settings that still differ from the reader's values. So a setting is not
 * written twice just because the reader's reply was lost. Use this class only while holding the link lock.
 */
final class InitializationRetryPolicy {
    private static final int MAX_ATTEMPTS = 3;

    private final List<Request> unansweredChanges = new ArrayList<>();
    private long generation;
    private int failuresAfterChange;
    private int failuresBeforeChange;

    /**
     * Starts an attempt to apply the option {@code config}, and returns the requests that this attempt must not send.
     * These are the writes of earlier attempts that got no reply, so the reader may already have applied them. The list
     * is cleared when the reader reconnects or restarts.
     */
    List<Request> beginAttempt(long currentGeneration) {
        if (generation != currentGeneration) {
            generation = currentGeneration;
            unansweredChanges.clear();
            failuresBeforeChange = 0;
        }
        return unansweredChanges;
    }

    /**
     * Records a failed attempt to apply the option {@code config}, and returns whether to try again. Only a limited
     * number of failures is allowed. A lost connection counts as a failure only if the attempt had already written a
     * setting, because that setting may disconnect the reader every time.
     */
    boolean shouldRetry(CommandChannel failed) {
        failed.unansweredChange().ifPresent(unansweredChanges::add);
        if (failed.hasSentChange()) {
            return ++failuresAfterChange < MAX_ATTEMPTS;
        }
        return failed.session().generation() != generation || ++failuresBeforeChange < MAX_ATTEMPTS;
    }

    void reset() {
        unansweredChanges.clear();
        failuresAfterChange = 0;
        failuresBeforeChange = 0;
    }
}
