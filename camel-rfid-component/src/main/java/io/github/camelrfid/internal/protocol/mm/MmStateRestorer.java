package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.PushModeListeners;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers what a dialogue has done to the reader's match and to its active reading, and undoes it. Any command pauses
 * an active reader for some seconds, and 34 until further notice. It is used in the reader's turn.
 */
final class MmStateRestorer {

    private static final Logger LOG = LoggerFactory.getLogger(MmStateRestorer.class);
    private static final Request PAUSE = Request.of(MmCodec.PAUSE, (byte) 0);
    private static final Request RESUME = Request.of(MmCodec.PAUSE, (byte) 1);

    /** Polls wait for the tidying, so a reader that answers all else and never does this is left as it is. */
    private static final int MAX_CLEANUP_ATTEMPTS = 3;

    /** How long operations may follow each other before an active reader gets a round, and what that round takes. */
    private static final Duration MAX_OPERATION_BURST = Duration.ofMillis(500);

    private static final Duration ROUND_DURATION = Duration.ofMillis(150);

    /** Lost replies can make a model seem to lack the resume command, so every tenth probe tries it again. */
    private static final int PROBES_PER_RESUME_RETRY = 10;

    private final ReaderSession session;
    private final MmCommandPause commandPause;

    /** The last base parameters that were read. Unlike {@link Known#baseParameters}, they outlast a reconnect or a failed change. */
    private @Nullable MmBaseParameters lastBase;

    private ConnectionState state;
    private volatile boolean clearPending;
    private volatile boolean resumePending;
    private boolean skipCleanup;
    private int failedCleanups;
    private long lastOperationEndNanos = System.nanoTime();
    private long burstStartNanos = lastOperationEndNanos;

    /** What holds until the reader may have restarted. */
    private static final class ConnectionState {
        final long generation;

        @Nullable
        MmBaseParameters base;

        boolean supportsPause;
        boolean lacksPause;
        boolean pausedByUser;
        boolean pausedForOperation;
        boolean baseQueriedAfterPoll;
        int probesWithoutResume;

        ConnectionState(long generation) {
            this.generation = generation;
        }
    }

    MmStateRestorer(ReaderSession session) {
        this.session = session;
        this.commandPause = new MmCommandPause(session);
        this.state = new ConnectionState(session.generation());
    }

    private ConnectionState state() {
        if (state.generation != session.generation()) {
            state = new ConnectionState(session.generation());
        }
        return state;
    }

    /** The base parameters have been read or written, or with null may have changed. */
    void onBaseParameters(@Nullable MmBaseParameters base) {
        state().base = base;
        if (base != null) {
            lastBase = base;
            if (!base.isActive()) {
                commandPause.clear();
            }
        }
    }

    OptionalLong commandPauseEnd() {
        return commandPause.end();
    }

    /** Returns whether the reader may be paused with no known end: by the user, or because a resume is still pending. */
    boolean isPaused() {
        return state().pausedByUser || state.pausedForOperation || resumePending;
    }

    /** Runs after the last command of each dialogue. */
    private void onLastCommand() {
        if (state().lacksPause) {
            commandPause.start(lastBase);
        }
    }

    /** Asks for the base parameters. Empty if the reader is alive and does not give them. */
    Optional<MmBaseParameters> queryBaseParameters(CommandChannel channel) {
        Optional<MmBaseParameters> base = channel.trySend(MmCodec.GET_BASE_PARAMETERS)
                .filter(reply -> reply.status() == MmCodec.SUCCESS)
                .map(reply -> new MmBaseParameters(reply.data()));
        base.ifPresent(this::onBaseParameters);
        return base;
    }

    private Optional<MmBaseParameters> baseParameters(CommandChannel channel) {
        return Optional.ofNullable(state().base).or(() -> queryBaseParameters(channel));
    }

    /** Refuses a reader of the older generation, whose commands mean other things. */
    void requireMmSeries(CommandChannel channel) {
        if (baseParameters(channel).filter(MmBaseParameters::isOlderGeneration).isPresent()) {
            throw MmErrors.olderGeneration(session);
        }
    }

    /** Operations without a gap would keep an active reader paused for ever, and its consumer would get nothing. */
    void yieldToActiveReading(CommandChannel channel) {
        MmBaseParameters base = state().base;
        long now = System.nanoTime();
        Duration missing = base != null && needsPauseAndResume() && session.hasActiveConsumer()
                ? base.readInterval().plus(ROUND_DURATION).minusNanos(now - lastOperationEndNanos)
                : Duration.ZERO;
        if (missing.isNegative() || missing.isZero()) {
            burstStartNanos = now;
        } else if (now - burstStartNanos >= MAX_OPERATION_BURST.toNanos()) {
            channel.sleep(missing);
            burstStartNanos = System.nanoTime();
        }
    }

    /** Stops active reading, which would take the radio from under a tag command. */
    void pause(CommandChannel channel) {
        requireMmSeries(channel);
        if (needsPauseAndResume()) {
            resumePending = true;
            state.supportsPause |=
                    channel.trySend(PAUSE).filter(MmStateRestorer::isSuccess).isPresent();
            state.pausedForOperation = state.supportsPause;
        }
    }

    /** The match is about to be set. */
    void beforeSetMatch() {
        clearPending = true;
    }

    /** A user pauses or resumes active reading, which no later dialogue undoes. */
    void onUserPause(boolean paused) {
        state().pausedByUser = paused;
        onPauseCommandAccepted();
        skipNextCleanup();
    }

    /** Nothing is to follow this operation: the reader restarts, or has left its address. */
    void skipNextCleanup() {
        skipCleanup = true;
    }

    private boolean needsPauseAndResume() {
        MmBaseParameters base = state().base;
        return base != null && base.isActive() && !state.pausedByUser && !state.lacksPause;
    }

    /** Resumes a reader that is known to be active. A failure is left to the next dialogue. */
    void afterPoll(CommandChannel channel) {
        // Frequent polls keep the link from ever being quiet, so a consumer of pushed reads never asks for the mode.
        if (state().base == null
                && !state.baseQueriedAfterPoll
                && !PushModeListeners.of(session).isEmpty()) {
            state.baseQueriedAfterPoll = true;
            queryBaseParametersQuietly(channel);
        }
        resumePending |= needsPauseAndResume();
        cleanUpQuietly(channel);
    }

    /** Leaves the resume to the next dialogue, as the reader may be gone. */
    void afterFailedPoll() {
        resumePending |= needsPauseAndResume();
        onLastCommand();
    }

    /** Resumes a reader that is or may be active. */
    void afterProbe(CommandChannel channel) {
        if (!state().pausedByUser
                && (!state.lacksPause || ++state.probesWithoutResume % PROBES_PER_RESUME_RETRY == 0)) {
            resume(channel);
        }
        onLastCommand();
    }

    void afterOperation(CommandChannel channel, boolean answered) {
        if (skipCleanup) {
            skipCleanup = false;
            onLastCommand();
            return;
        }
        if (answered && !needsCleanup() && state().base == null) {
            queryBaseParametersQuietly(channel);
        }
        resumePending |= needsPauseAndResume();
        cleanUpQuietly(channel);
        lastOperationEndNanos = System.nanoTime();
    }

    private void queryBaseParametersQuietly(CommandChannel channel) {
        try {
            queryBaseParameters(channel);
        } catch (RfidException e) {
            LOG.debug("The {} did not report its work mode: {}", session, e.getMessage());
        }
    }

    private void cleanUpQuietly(CommandChannel channel) {
        try {
            cleanUp(channel);
        } catch (RfidException e) {
            LOG.debug("The {} will be tidied when it is back: {}", session, e.getMessage());
            onLastCommand();
        }
    }

    boolean needsCleanup() {
        return clearPending || resumePending;
    }

    void cleanUp(CommandChannel channel) {
        if (clearPending) {
            clearPending = sendWithRetry(channel, MmTagSelector.CLEAR)
                    .filter(MmStateRestorer::isSuccess)
                    .isEmpty();
        }
        if (resumePending) {
            resume(channel);
        }
        failedCleanups = needsCleanup() ? failedCleanups + 1 : 0;
        if (failedCleanups >= MAX_CLEANUP_ATTEMPTS) {
            LOG.warn("The {} may be left paused or matching one tag, as it does not undo that. Restart it", session);
            if (resumePending && !state().pausedForOperation) {
                state.supportsPause = false;
                state.lacksPause = true;
            }
            clearPending = false;
            resumePending = false;
            failedCleanups = 0;
        }
        onLastCommand();
    }

    /** The manual does not have this command. Without it, a reader resumes by itself after its pause. */
    private void resume(CommandChannel channel) {
        if (sendWithRetry(channel, RESUME).filter(MmStateRestorer::isSuccess).isPresent()) {
            onPauseCommandAccepted();
            resumePending = false;
        } else {
            state().lacksPause = !state.supportsPause;
            resumePending = state.supportsPause;
        }
    }

    private void onPauseCommandAccepted() {
        state().supportsPause = true;
        state.lacksPause = false;
        state.pausedForOperation = false;
        commandPause.clear();
    }

    private static Optional<Frame> sendWithRetry(CommandChannel channel, Request request) {
        return channel.trySend(request).filter(MmStateRestorer::isSuccess).or(() -> channel.trySend(request));
    }

    private static boolean isSuccess(Frame reply) {
        return reply.status() == MmCodec.SUCCESS;
    }
}
