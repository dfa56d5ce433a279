package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks when an mm reader will read tags again after a command. A reader in active mode (which pushes its reads) stops
 * reading for some seconds after any command. The resume command ends this pause early. This class is for models that
 * lack that command, and logs one warning about their pauses. Hold the link lock when calling a method that changes the
 * state.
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
     * Returns when the reader's current pause ends, on the session's clock, or empty if no pause is known. A command
     * makes the reader pause its reading for some seconds.
     */
    OptionalLong end() {
        return end;
    }

    /** Forgets the pause, because the reader has accepted a resume command or is not in active mode. */
    void clear() {
        end = OptionalLong.empty();
    }

    /**
     * Records that a command has just made the reader stop reading, and that the reader will wait for its full pause.
     *
     * @param base the reader's last known settings, which contain the length of the pause, or null if they are unknown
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
     * Records when the reader will read tags again. That is after {@code pause} plus {@code readInterval}, because a
     * reader may wait for one more read interval when its pause has ended.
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
