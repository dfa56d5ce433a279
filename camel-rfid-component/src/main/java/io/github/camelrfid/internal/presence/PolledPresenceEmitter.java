package io.github.camelrfid.internal.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.PollResult;
import io.github.camelrfid.internal.presence.store.PresenceStore;
import io.github.camelrfid.presence.PresenceTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Emits presence events for a polled reader. Only complete rounds count towards a tag's absence.
 *
 * @param readsDatabase whether the polled reads are removed from the reader's tag database afterwards
 */
record PolledPresenceEmitter(PresenceGroup group, PresenceGroupMember member, Duration pollDelay, boolean readsDatabase)
        implements EventEmitter {
    /**
     * Added to the poll delay because polls always start slightly late. Without this tolerance, most of the time
     * between two polls would not count as reading time when the delay is very short.
     */
    private static final Duration SCHEDULER_TOLERANCE = Duration.ofMillis(50);

    @Override
    public void onPushedReads(List<TagEvent> reads, Output out) {
        group.update(member, reads, member.nanoTime(), null, member);
    }

    @Override
    public void onPoll(PollResult poll, Output out) {
        group.update(member, poll.reads(), poll.endNanos(), tracker -> onRound(poll, tracker), out);
        PresenceStore store = group.store();
        if (readsDatabase && store != null && !poll.reads().isEmpty()) {
            // The reader's records are removed next, so the transitions that they caused must be on disk first.
            store.awaitCommitted();
        }
    }

    private void onRound(PollResult poll, PresenceTracker tracker) {
        if (readsDatabase && !poll.reads().isEmpty()) {
            // The reader's records are removed next, so a crash would lose an arrival that is decided later.
            tracker.flushArrivals(poll.end());
        }
        if (!poll.complete() || member.radio.isOff()) {
            group.pause(member);
        } else if (!poll.hasBacklog()) {
            Instant start = poll.end().minusNanos(poll.endNanos() - poll.startNanos());
            tracker.round(member.name(), start, poll.end(), pollDelay.plus(SCHEDULER_TOLERANCE));
        }
    }

    @Override
    public boolean isFull() {
        return group.isFull();
    }

    @Override
    public void onReadingInterrupted() {
        group.pause(member);
    }

    @Override
    public void close(Output out) {
        group.removeReader(member);
    }
}
