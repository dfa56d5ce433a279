package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Limits the attempts to apply the option {@code config} to a reader that stops answering. Each attempt reads the reader's
 * settings first, so it continues after a change that took effect without a reply. The link lock guards this class.
 */
final class InitializationRetryPolicy {
    private static final int MAX_ATTEMPTS = 3;

    private final List<Request> unansweredChanges = new ArrayList<>();
    private long generation;
    private int failuresAfterChange;
    private int failuresBeforeChange;

    /** Returns the changes that got no reply in this generation, which the attempt must not send again. */
    List<Request> beginAttempt(long currentGeneration) {
        if (generation != currentGeneration) {
            generation = currentGeneration;
            unansweredChanges.clear();
            failuresBeforeChange = 0;
        }
        return unansweredChanges;
    }

    /** An outage counts as a failed attempt only if it follows a change, because that change may cut the link each time. */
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
