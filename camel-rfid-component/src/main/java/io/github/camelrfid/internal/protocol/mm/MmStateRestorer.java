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
 * Returns an mm reader to its normal state after the driver has sent it commands. This cleanup clears the EPC filter
 * that selected a tag (the "match"). It also makes a reader in active mode resume reading.
 *
 * <p>In active mode, the reader reads by itself and pushes its reads. Any command interrupts that reading for some
 * seconds. The pause command (34) interrupts it until the resume command is sent. Hold the link lock when calling a
 * method that changes this object's state.
 */
final class MmStateRestorer {

    private static final Logger LOG = LoggerFactory.getLogger(MmStateRestorer.class);
    private static final Request PAUSE = Request.of(MmCodec.PAUSE, (byte) 0);
    private static final Request RESUME = Request.of(MmCodec.PAUSE, (byte) 1);

    /**
     * How often the driver tries the cleanup (clearing the EPC filter and resuming reading) if the reader refuses or
     * ignores it. Polls wait for the cleanup, so without a limit they might never run again.
     */
    private static final int MAX_CLEANUP_ATTEMPTS = 3;

    /** How long operations may run back to back before a reader in active mode is given time for an inventory. */
    private static final Duration MAX_OPERATION_BURST = Duration.ofMillis(500);

    /** The time that a reader in active mode is given for one inventory. */
    private static final Duration ROUND_DURATION = Duration.ofMillis(150);

    /**
     * If a reader seems to lack the resume command, the driver retries that command after every tenth status query,
     * such as a heartbeat. The reader may support the command after all, if its earlier replies were merely lost.
     */
    private static final int PROBES_PER_RESUME_RETRY = 10;

    private final ReaderSession session;
    private final MmReadPauseTracker commandPause;

    /**
     * The reader's base parameters (its work mode and related settings) as they were last read. Unlike
     * {@link ConnectionState#base}, this copy is kept after a reconnect, and after a failed attempt to change the
     * parameters.
     */
    private volatile @Nullable MmBaseParameters lastBase;

    private ConnectionState state;
    private volatile boolean clearPending;
    private volatile boolean resumePending;
    private boolean skipCleanup;
    private int failedCleanups;
    private long lastOperationEndNanos;
    private long burstStartNanos;

    /** The state that is discarded after a reconnect or a restart of the reader. */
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
        this.commandPause = new MmReadPauseTracker(session);
        this.lastOperationEndNanos = session.clock().nanoTime();
        this.burstStartNanos = lastOperationEndNanos;
        this.state = new ConnectionState(session.generation());
    }

    private ConnectionState state() {
        if (state.generation != session.generation()) {
            state = new ConnectionState(session.generation());
        }
        return state;
    }

    /** Records the reader's base parameters. Pass null if they may have changed and must be read again. */
    void onBaseParameters(@Nullable MmBaseParameters base) {
        state().base = base;
        if (base != null) {
            lastBase = base;
            if (!base.isInActiveMode()) {
                commandPause.clear();
            }
        }
    }

    /**
     * Returns the base parameters that were last read, even if that was before a reconnect. Any thread may call this.
     */
    Optional<MmBaseParameters> lastBaseParameters() {
        return Optional.ofNullable(lastBase);
    }

    /**
     * Queries the reader's base parameters if they are unknown. This method asks at most once per connection, even if
     * the reader does not answer.
     */
    void queryBaseParametersOnce(CommandChannel channel) {
        if (state().base == null && !state.baseQueriedAfterPoll) {
            state.baseQueriedAfterPoll = true;
            queryBaseParametersQuietly(channel);
        }
    }

    OptionalLong commandPauseEnd() {
        return commandPause.end();
    }

    /**
     * Returns whether the reader may be waiting for a resume command before it reads again. That is the case if the
     * user or an operation has paused the reader, or if the driver has yet to send a resume command that is due.
     */
    boolean isPaused() {
        return state().pausedByUser || state.pausedForOperation || resumePending;
    }

    /**
     * Records the start of the reading pause that follows each command on a model without the resume command. The pause
     * lasts some seconds. Call this after the last command of a poll, heartbeat or operation.
     */
    private void onLastCommand() {
        if (state().lacksPause) {
            commandPause.start(lastBase);
        }
    }

    /** Queries the base parameters. Returns empty if the reader is online but does not report them. */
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

    /**
     * Throws if the reader is of the older generation (with Aosid firmware), on which the command codes have other
     * meanings.
     */
    void requireMmSeries(CommandChannel channel) {
        if (baseParameters(channel).filter(MmBaseParameters::isOlderGeneration).isPresent()) {
            throw MmErrors.olderGeneration(session);
        }
    }

    /**
     * Lets a reader that pushes its reads run one inventory after a long burst of operations. Each operation pauses the
     * reader, so without this wait the consumer would receive no reads during the burst.
     */
    void yieldToActiveReading(CommandChannel channel) {
        MmBaseParameters base = state().base;
        long now = session.clock().nanoTime();
        Duration remaining = base != null && needsPauseAndResume() && session.hasActiveConsumer()
                ? base.readInterval().plus(ROUND_DURATION).minusNanos(now - lastOperationEndNanos)
                : Duration.ZERO;
        if (remaining.isNegative() || remaining.isZero()) {
            burstStartNanos = now;
        } else if (now - burstStartNanos >= MAX_OPERATION_BURST.toNanos()) {
            channel.sleep(remaining);
            burstStartNanos = session.clock().nanoTime();
        }
    }

    /** Pauses the inventories of a reader in active mode, which would compete with a tag command for the radio. */
    void pause(CommandChannel channel) {
        requireMmSeries(channel);
        if (needsPauseAndResume()) {
            resumePending = true;
            state.supportsPause |=
                    channel.trySend(PAUSE).filter(MmStateRestorer::isSuccess).isPresent();
            state.pausedForOperation = state.supportsPause;
        }
    }

    /**
     * Records that the driver is about to set the reader's EPC filter, so that the filter is cleared after the
     * operation.
     */
    void beforeSetMatch() {
        clearPending = true;
    }

    /**
     * Records that the user has run {@code pauseReading} or {@code resumeReading}. Later operations do not undo the
     * user's pause.
     */
    void onUserPause(boolean paused) {
        state().pausedByUser = paused;
        resumePending = false;
        onPauseCommandAccepted();
        skipNextCleanup();
    }

    /**
     * Skips the cleanup (clearing the EPC filter and resuming reading) after the current operation. Call this if the
     * operation restarts the reader, changes its device address, or pauses or resumes it at the user's request.
     */
    void skipNextCleanup() {
        skipCleanup = true;
    }

    /**
     * Returns whether the driver should pause the reader before tag commands and resume it afterwards. That is the case
     * if the reader reads by itself (active mode), the user has not paused it, and it is not known to lack the pause
     * command.
     */
    private boolean needsPauseAndResume() {
        MmBaseParameters base = state().base;
        return base != null && base.isInActiveMode() && !state.pausedByUser && !state.lacksPause;
    }

    /**
     * Makes a reader in active mode read by itself again after a poll. If the resume command fails, it is sent again
     * before the next use of the reader.
     */
    void afterPoll(CommandChannel channel) {
        // The driver resumes a reader only if it knows that the reader is in active mode, so query the mode here.
        // Heartbeats query the mode too, but they run only on an idle link, and so may never run if the reader is
        // polled often.
        if (!PushModeListeners.of(session).isEmpty()) {
            queryBaseParametersOnce(channel);
        }
        resumePending |= needsPauseAndResume();
        cleanUpQuietly(channel);
    }

    /**
     * Records that a reader in active mode needs a resume command after a failed poll. The reader may be offline now,
     * so the command is sent when the reader is next used.
     */
    void afterFailedPoll() {
        resumePending |= needsPauseAndResume();
        onLastCommand();
    }

    /**
     * Sends the resume command after a heartbeat or another status query, because any command stops a reader in active
     * mode from reading. The command is sent even if the reader's mode is unknown, but not if the user has paused the
     * reader.
     */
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
        lastOperationEndNanos = session.clock().nanoTime();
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
            LOG.debug("Could not restore the state of the {}. Retrying when it is online: {}", session, e.getMessage());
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
            LOG.warn(
                    "The {} did not accept the command to resume reading or to clear its match, so it may"
                            + " stay paused or limited to one tag. Restart the reader",
                    session);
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

    /**
     * Sends the resume command, which the vendor's manual does not list. A model without this command resumes by itself
     * after a pause.
     */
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
