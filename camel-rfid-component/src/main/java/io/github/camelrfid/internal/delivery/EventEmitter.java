package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.List;

/** Turns one reader's reads into what the route gets. Its methods are called on any thread, and must not block. */
public interface EventEmitter {
    /** Each read is an event. */
    EventEmitter READS = new EventEmitter() {
        @Override
        public void onPushedReads(List<TagEvent> reads, Output out) {
            out.accept(reads);
        }

        @Override
        public void onPoll(PollResult poll, Output out) {
            out.accept(poll.reads());
        }
    };

    /** Takes the events that a call has caused, without blocking. */
    @FunctionalInterface
    interface Output {
        void accept(List<? extends RfidEvent> events);
    }

    /** Reads that came unasked. It runs under the link's lock. */
    void onPushedReads(List<TagEvent> reads, Output out);

    void onPoll(PollResult poll, Output out);

    /** The reader has stopped reading: its link is down, a poll failed or was left out, or the route is suspended. */
    default void onReadingInterrupted() {}

    /** The reader has left, or the consumer stops. */
    default void close(Output out) {}
}
