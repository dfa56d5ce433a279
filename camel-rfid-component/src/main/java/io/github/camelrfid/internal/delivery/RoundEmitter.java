package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Each poll is an event. Reads that come unasked join the next. */
public final class RoundEmitter implements Emitter {
    private static final int MAX_CARRIED = 10_000;

    private final String reader;
    private final List<TagEvent> carried = new ArrayList<>();

    public RoundEmitter(String reader) {
        this.reader = reader;
    }

    @Override
    public synchronized void pushed(List<TagEvent> reads, Output out) {
        carried.addAll(reads);
        if (carried.size() >= MAX_CARRIED) {
            close(out);
        }
    }

    @Override
    public synchronized void polled(Poll poll, Output out) {
        carried.addAll(poll.reads());
        emit(!poll.complete(), poll.end(), out);
    }

    @Override
    public synchronized void close(Output out) {
        if (!carried.isEmpty()) {
            emit(true, carried.get(carried.size() - 1).time(), out);
        }
    }

    private void emit(boolean incomplete, Instant time, Output out) {
        out.take(List.of(TagRound.of(carried, incomplete, reader, time)));
        carried.clear();
    }
}
