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
 * Emits presence events for a polled reader. Only polls that completed count towards a tag's departure.
 *
 * @param readsDatabase whether each poll fetches reads that the reader has stored, and then deletes them on the reader
 */
record PolledPresenceEmitter(PresenceGroup group, PresenceGroupMember member, Duration pollDelay, boolean readsDatabase)
        implements EventEmitter {
    /**
     * The time added to the configured poll delay, because Camel's scheduler starts polls slightly late. The pause
     * between two polls counts towards a tag's departure, but only up to that sum. Without the tolerance, a real pause
     * of 10 ms with {@code delay=1} would count as only 1 ms, and tags would depart far too late.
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
            // The reads of this poll are about to be deleted from the reader's memory. Wait until their presence events
            // are on disk, so that a crash cannot lose both.
            store.awaitCommitted();
        }
    }

    private void onRound(PollResult poll, PresenceTracker tracker) {
        if (readsDatabase && !poll.reads().isEmpty()) {
            // The tracker normally delays 'arrived' events briefly. Emit them now, because this poll's reads are about
            // to be deleted from the reader. After that, a crash would lose any event that is still delayed.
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
