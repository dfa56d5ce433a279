package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides whether to retry applying the option {@code config} after the reader has failed to answer. A retry writes
 * only the settings that the reader does not have yet, so a lost reply does not cause a setting to be written twice.
 * Callers must hold the link lock.
 */
final class InitializationRetryPolicy {
    private static final int MAX_ATTEMPTS = 3;

    private final List<Request> unansweredChanges = new ArrayList<>();
    private long generation;
    private int failuresAfterChange;
    private int failuresBeforeChange;

    /**
     * Starts an attempt to apply the option {@code config}, and returns the write requests that this attempt must not
     * send. An earlier attempt sent them and got no reply, so the reader may already have applied them. The list is
     * cleared when the reader reconnects or restarts.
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
     * Records a failed attempt to apply the option {@code config}, and returns whether to try again. The number of
     * failed attempts is limited.
     *
     * <p>An attempt that lost its connection before it wrote any setting does not count towards the limit. If it had
     * written a setting, it does count, because writing that setting may be what disconnects the reader.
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
