package io.github.camelrfid.internal.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.PollResult;
import io.github.camelrfid.presence.PresenceTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Emits presence events for a polled reader. Only complete rounds count towards a tag's absence. */
record PolledPresenceEmitter(PresenceGroup group, PresenceGroupMember member, Duration pollDelay)
        implements EventEmitter {
    /**
     * Added to the poll delay because polls always start slightly late. Without this tolerance, most of the time
     * between two polls would not count as reading time when the delay is very short.
     */
    private static final Duration SCHEDULER_TOLERANCE = Duration.ofMillis(50);

    @Override
    public void onPushedReads(List<TagEvent> reads, Output out) {
        group.update(member, reads, member.nanoTime(), tracker -> {}, member);
    }

    @Override
    public void onPoll(PollResult poll, Output out) {
        group.update(member, poll.reads(), poll.endNanos(), tracker -> countReadingTime(poll, tracker), out);
    }

    private void countReadingTime(PollResult poll, PresenceTracker tracker) {
        if (!poll.complete() || member.radio.isOff()) {
            tracker.pause(member.name());
        } else if (!poll.hasBacklog()) {
            Instant start = poll.end().minusNanos(poll.endNanos() - poll.startNanos());
            tracker.round(member.name(), start, poll.end(), pollDelay.plus(SCHEDULER_TOLERANCE));
        }
    }

    @Override
    public void onReadingInterrupted() {
        group.update(member, List.of(), member.nanoTime(), tracker -> tracker.pause(member.name()), member);
    }

    @Override
    public void close(Output out) {
        group.removeReader(member);
    }
}
