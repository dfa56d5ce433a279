package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request, from its sending to its answer. The session's lock guards it. */
final class Call {

    enum Outcome {
        WAITING,
        ANSWERED,
        TIMED_OUT,
        LINK_LOST
    }

    /** A reply that never ends must not fill the heap; frames past this count are passed on as they come. */
    static final int MAX_FRAMES = 65_536;

    final Station station;
    final Request request;
    final byte[] sent;
    final boolean probe;
    final long timeoutNanos;
    List<Frame> frames = new ArrayList<>();
    Outcome outcome = Outcome.WAITING;
    long started;
    long deadline;
    boolean echoed;
    boolean noisy;

    /** Whether the caller stops waiting early and still wants a reply that comes later. */
    boolean keepsLateReply;

    @Nullable
    Frame lateReply;

    Call(Station station, Request request, byte[] sent, boolean probe, Duration timeout) {
        this.station = station;
        this.request = request;
        this.sent = sent;
        this.probe = probe;
        this.timeoutNanos = timeout.toNanos();
    }

    /** Hands the frames over: a call that is owed a reply lives on, and must not keep them. */
    List<Frame> takeFrames() {
        List<Frame> taken = frames;
        frames = List.of();
        return taken;
    }
}
