package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Limits the attempts to apply the option {@code config} to a reader that stops answering. Each attempt first reads the
 * reader's settings, and writes only those that differ. So if the reader applied a setting but its reply was lost, the
 * next attempt skips that setting. The link lock guards this class.
 */
final class InitializationRetryPolicy {
    private static final int MAX_ATTEMPTS = 3;

    private final List<Request> unansweredChanges = new ArrayList<>();
    private long generation;
    private int failuresAfterChange;
    private int failuresBeforeChange;

    /**
     * Starts an attempt to apply the option {@code config}. Returns the write requests that got no reply since the
     * reader last connected or restarted. The attempt must not send those requests again, because the reader may
     * already have applied them.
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
     * Returns whether to try again after an attempt to apply the option {@code config} has failed. The number of
     * attempts is limited. An attempt that lost the connection before it had written any setting is not counted. An
     * attempt that had written a setting is always counted, because that setting may be what disconnects the reader
     * each time.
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
