package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Emits one {@link TagRound} for each poll. Unsolicited reads are added to the next round. */
public final class RoundEmitter implements EventEmitter {
    private static final int MAX_PENDING_READS = 10_000;

    private final String reader;
    private final List<TagEvent> pendingReads = new ArrayList<>();

    public RoundEmitter(String reader) {
        this.reader = reader;
    }

    @Override
    public synchronized void onPushedReads(List<TagEvent> reads, Output out) {
        pendingReads.addAll(reads);
        if (pendingReads.size() >= MAX_PENDING_READS) {
            close(out);
        }
    }

    @Override
    public boolean acceptsHeldReads() {
        return true;
    }

    @Override
    public synchronized void onPoll(PollResult poll, Output out) {
        pendingReads.addAll(poll.reads());
        emit(!poll.complete(), poll.end(), out);
    }

    @Override
    public synchronized void close(Output out) {
        if (!pendingReads.isEmpty()) {
            emit(true, pendingReads.get(pendingReads.size() - 1).time(), out);
        }
    }

    private void emit(boolean incomplete, Instant time, Output out) {
        out.accept(List.of(TagRound.of(pendingReads, incomplete, reader, time)));
        pendingReads.clear();
    }
}
