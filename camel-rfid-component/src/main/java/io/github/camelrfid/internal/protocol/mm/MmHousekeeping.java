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
final class MmHousekeeping {

    private static final Logger LOG = LoggerFactory.getLogger(MmHousekeeping.class);
    private static final Request PAUSE = Request.of(MmWire.PAUSE, (byte) 0);
    private static final Request RESUME = Request.of(MmWire.PAUSE, (byte) 1);

    /** Polls wait for the tidying, so a reader that answers all else and never does this is left as it is. */
    private static final int MOST_TIDYINGS = 3;

    /** How long operations may follow each other before an active reader gets a round, and what that round takes. */
    private static final Duration LONGEST_RUN = Duration.ofMillis(500);

    private static final Duration ROUND = Duration.ofMillis(150);

    /** Lost replies can make a model seem to lack the resume command, so every tenth probe tries it again. */
    private static final int PROBES_PER_RESUME_RETRY = 10;

    private final ReaderSession session;
    private final MmCommandPause commandPause;

    /** The last base parameters that were read. Unlike {@link Known#base}, they outlast a reconnect or a failed change. */
    private @Nullable MmBase lastBase;

    private Known known;
    private volatile boolean owesClear;
    private volatile boolean owesResume;
    private boolean leftAlone;
    private int failedTidyings;
    private long lastOperationEnded = System.nanoTime();
    private long runBegan = lastOperationEnded;

    /** What holds until the reader may have restarted. */
    private static final class Known {
        final long generation;

        @Nullable
        MmBase base;

        boolean answersPause;
        boolean lacksPause;
        boolean pausedByUser;
        boolean pausedForOperation;
        boolean baseAskedAfterPoll;
        int probesWithoutResume;

        Known(long generation) {
            this.generation = generation;
        }
    }

    MmHousekeeping(ReaderSession session) {
        this.session = session;
        this.commandPause = new MmCommandPause(session);
        this.known = new Known(session.generation());
    }

    private Known known() {
        if (known.generation != session.generation()) {
            known = new Known(session.generation());
        }
        return known;
    }

    /** The base parameters have been read or written, or with null may have changed. */
    void learn(@Nullable MmBase base) {
        known().base = base;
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
        return known().pausedByUser || known.pausedForOperation || owesResume;
    }

    /** Runs after the last command of each dialogue. */
    private void noteCommand() {
        if (known().lacksPause) {
            commandPause.start(lastBase);
        }
    }

    /** Asks for the base parameters. Empty if the reader is alive and does not give them. */
    Optional<MmBase> askBase(CommandChannel channel) {
        Optional<MmBase> base = channel.trySend(MmWire.GET_BASE_PARAMETERS)
                .filter(reply -> reply.status() == MmWire.SUCCESS)
                .map(reply -> new MmBase(reply.data()));
        base.ifPresent(this::learn);
        return base;
    }

    private Optional<MmBase> base(CommandChannel channel) {
        return Optional.ofNullable(known().base).or(() -> askBase(channel));
    }

    /** Refuses a reader of the older generation, whose commands mean other things. */
    void requireMmSeries(CommandChannel channel) {
        if (base(channel).filter(MmBase::isOlder).isPresent()) {
            throw MmErrors.olderGeneration(session);
        }
    }

    /** Operations without a gap would keep an active reader paused for ever, and its consumer would get nothing. */
    void letRead(CommandChannel channel) {
        MmBase base = known().base;
        long now = System.nanoTime();
        Duration missing = base != null && readsByItself() && session.hasActiveConsumer()
                ? base.readInterval().plus(ROUND).minusNanos(now - lastOperationEnded)
                : Duration.ZERO;
        if (missing.isNegative() || missing.isZero()) {
            runBegan = now;
        } else if (now - runBegan >= LONGEST_RUN.toNanos()) {
            channel.sleep(missing);
            runBegan = System.nanoTime();
        }
    }

    /** Stops active reading, which would take the radio from under a tag command. */
    void pause(CommandChannel channel) {
        requireMmSeries(channel);
        if (readsByItself()) {
            owesResume = true;
            known.answersPause |=
                    channel.trySend(PAUSE).filter(MmHousekeeping::succeeded).isPresent();
            known.pausedForOperation = known.answersPause;
        }
    }

    /** The match is about to be set. */
    void matching() {
        owesClear = true;
    }

    /** A user pauses or resumes active reading, which no later dialogue undoes. */
    void pausedByUser(boolean paused) {
        known().pausedByUser = paused;
        onPauseCommandAccepted();
        leaveAlone();
    }

    /** Nothing is to follow this operation: the reader restarts, or has left its address. */
    void leaveAlone() {
        leftAlone = true;
    }

    private boolean readsByItself() {
        MmBase base = known().base;
        return base != null && base.isActive() && !known.pausedByUser && !known.lacksPause;
    }

    /** Resumes a reader that is known to be active. A failure is left to the next dialogue. */
    void afterPoll(CommandChannel channel) {
        // Frequent polls keep the link from ever being quiet, so a consumer of pushed reads never asks for the mode.
        if (known().base == null
                && !known.baseAskedAfterPoll
                && !PushModeListeners.of(session).isEmpty()) {
            known.baseAskedAfterPoll = true;
            askBaseQuietly(channel);
        }
        owesResume |= readsByItself();
        tidyQuietly(channel);
    }

    /** Leaves the resume to the next dialogue, as the reader may be gone. */
    void afterFailedPoll() {
        owesResume |= readsByItself();
        noteCommand();
    }

    /** Resumes a reader that is or may be active. */
    void afterProbe(CommandChannel channel) {
        if (!known().pausedByUser
                && (!known.lacksPause || ++known.probesWithoutResume % PROBES_PER_RESUME_RETRY == 0)) {
            resume(channel);
        }
        noteCommand();
    }

    void afterOperation(CommandChannel channel, boolean answered) {
        if (leftAlone) {
            leftAlone = false;
            noteCommand();
            return;
        }
        if (answered && !untidy() && known().base == null) {
            askBaseQuietly(channel);
        }
        owesResume |= readsByItself();
        tidyQuietly(channel);
        lastOperationEnded = System.nanoTime();
    }

    private void askBaseQuietly(CommandChannel channel) {
        try {
            askBase(channel);
        } catch (RfidException e) {
            LOG.debug("The {} did not report its work mode: {}", session, e.getMessage());
        }
    }

    private void tidyQuietly(CommandChannel channel) {
        try {
            tidy(channel);
        } catch (RfidException e) {
            LOG.debug("The {} will be tidied when it is back: {}", session, e.getMessage());
            noteCommand();
        }
    }

    boolean untidy() {
        return owesClear || owesResume;
    }

    void tidy(CommandChannel channel) {
        if (owesClear) {
            owesClear = askTwice(channel, MmMatch.CLEAR)
                    .filter(MmHousekeeping::succeeded)
                    .isEmpty();
        }
        if (owesResume) {
            resume(channel);
        }
        failedTidyings = untidy() ? failedTidyings + 1 : 0;
        if (failedTidyings >= MOST_TIDYINGS) {
            LOG.warn("The {} may be left paused or matching one tag, as it does not undo that. Restart it", session);
            if (owesResume && !known().pausedForOperation) {
                known.answersPause = false;
                known.lacksPause = true;
            }
            owesClear = false;
            owesResume = false;
            failedTidyings = 0;
        }
        noteCommand();
    }

    /** The manual does not have this command. Without it, a reader resumes by itself after its pause. */
    private void resume(CommandChannel channel) {
        if (askTwice(channel, RESUME).filter(MmHousekeeping::succeeded).isPresent()) {
            onPauseCommandAccepted();
            owesResume = false;
        } else {
            known().lacksPause = !known.answersPause;
            owesResume = known.answersPause;
        }
    }

    private void onPauseCommandAccepted() {
        known().answersPause = true;
        known.lacksPause = false;
        known.pausedForOperation = false;
        commandPause.clear();
    }

    private static Optional<Frame> askTwice(CommandChannel channel, Request request) {
        return channel.trySend(request).filter(MmHousekeeping::succeeded).or(() -> channel.trySend(request));
    }

    private static boolean succeeded(Frame reply) {
        return reply.status() == MmWire.SUCCESS;
    }
}
