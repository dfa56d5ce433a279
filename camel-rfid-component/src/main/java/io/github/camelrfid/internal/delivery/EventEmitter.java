package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.List;

/**
 * Turns one reader's reads into the events that the {@code emit} option selects: one event per read, one per poll (a
 * round), or arrivals, moves and departures. The methods can be called on any thread and must not block.
 */
public interface EventEmitter {
    /** Emits one event for each read. */
    EventEmitter READS = new EventEmitter() {
        @Override
        public void onPushedReads(List<TagEvent> reads, Output out) {
            out.accept(reads);
        }

        @Override
        public void onPoll(PollResult poll, Output out) {
            out.accept(poll.reads());
        }

        @Override
        public boolean acceptsHeldReads() {
            return true;
        }
    };

    /** Receives the emitted events. It must not block. */
    @FunctionalInterface
    interface Output {
        void accept(List<? extends RfidEvent> events);
    }

    /** Handles unsolicited reads. The caller holds the session's monitor. */
    void onPushedReads(List<TagEvent> reads, Output out);

    /**
     * Returns whether {@link #onPushedReads} accepts old reads that the reader buffered while it was disconnected.
     * Presence tracking does not accept them, because they do not show where a tag is now.
     */
    default boolean acceptsHeldReads() {
        return false;
    }

    void onPoll(PollResult poll, Output out);

    /** Returns true while polls should be skipped, because this emitter cannot take their reads. */
    default boolean isFull() {
        return false;
    }

    /**
     * Called when reading is interrupted: the link is down, a poll failed or was skipped, or the route is suspended.
     */
    default void onReadingInterrupted() {}

    /** Emits any remaining events. Called when the reader is removed from the endpoint or the consumer stops. */
    default void close(Output out) {}
}
