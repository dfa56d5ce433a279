package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks until when a reader has stopped reading because it received a command. In active mode, in which a reader
 * pushes its reads, every command causes such a pause. This class is for models that lack the resume command, which
 * would end the pause early. It also logs one warning about the pauses. Callers that change the state hold the link
 * lock.
 */
final class MmReadPauseTracker {
    private static final Logger LOG = LoggerFactory.getLogger(MmReadPauseTracker.class);

    /**
     * How long a command is assumed to stop the reading, if the reader does not report its
     * {@code pauseAfterCommandSeconds}. The value is from the example in the vendor's manual.
     */
    private static final Duration ASSUMED_PAUSE = Duration.ofSeconds(10);

    private final ReaderSession session;
    private volatile OptionalLong end = OptionalLong.empty();
    private boolean warned;

    MmReadPauseTracker(ReaderSession session) {
        this.session = session;
    }

    /**
     * Returns the time, on the session's clock, by which the reader resumes reading tags after the last command. The
     * result is empty if commands are not known to pause this reader.
     */
    OptionalLong end() {
        return end;
    }

    /** Forgets the pause, because the reader has accepted a resume command or is not in active mode. */
    void clear() {
        end = OptionalLong.empty();
    }

    /**
     * Records that a command has just stopped the reader from reading, and that no resume command will end this pause
     * early.
     *
     * @param base the reader's last known base parameters
     */
    void start(@Nullable MmBaseParameters base) {
        if (base == null || !base.hasKnownLayout()) {
            start(ASSUMED_PAUSE, Duration.ZERO, "an unknown time, taken to be " + TextUtils.format(ASSUMED_PAUSE));
        } else if (base.isInActiveMode() && !base.pauseAfterCommand().isZero()) {
            start(base.pauseAfterCommand(), base.readInterval(), TextUtils.format(base.pauseAfterCommand()));
        } else {
            clear();
        }
    }

    /**
     * Records when the reader will read tags again after a command has paused it. The reader's interval between two
     * inventories ({@code readInterval}) is added to the pause, because the reader may wait that long before its first
     * inventory after the pause.
     */
    private void start(Duration pause, Duration readInterval, String pauseText) {
        end = OptionalLong.of(
                session.clock().nanoTime() + pause.plus(readInterval).toNanos());
        if (!warned) {
            warned = true;
            LOG.warn(
                    "The {} does not accept the resume command (34), so each command stops its active reading for {}"
                            + " (pauseAfterCommandSeconds), and tags that pass in that time are missed. Heartbeats,"
                            + " presence probes, polls, config and operations all send commands. Set"
                            + " pauseAfterCommandSeconds to 0 with setConfig or config, or poll with source=inventory."
                            + " Otherwise set heartbeat=0 on each endpoint of this reader, so that it is paused less often",
                    session,
                    pauseText);
        }
    }
}
