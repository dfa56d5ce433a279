package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.List;

/** Turns one reader's reads into what the route gets. Its methods are called on any thread, and must not block. */
public interface Emitter {
    /** Each read is an event. */
    Emitter READS = new Emitter() {
        @Override
        public void pushed(List<TagEvent> reads, Output out) {
            out.take(reads);
        }

        @Override
        public void polled(Poll poll, Output out) {
            out.take(poll.reads());
        }
    };

    /** Takes the events that a call has caused, without blocking. */
    @FunctionalInterface
    interface Output {
        void take(List<? extends RfidEvent> events);
    }

    /** Reads that came unasked. It runs under the link's lock. */
    void pushed(List<TagEvent> reads, Output out);

    void polled(Poll poll, Output out);

    /** The reader has stopped reading: its link is down, a poll failed or was left out, or the route is suspended. */
    default void interrupted() {}

    /** The reader has left, or the consumer stops. */
    default void close(Output out) {}
}
