package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.reader.PushedReadDispatcher;
import io.github.camelrfid.internal.reader.ReaderEvent;
import java.time.Instant;
import java.util.List;

/**
 * Reports reads as dropped if they arrive while a consumer is stopping and no longer accepts reads. Reads can still
 * arrive then if another endpoint, such as a producer in the same route, keeps the link open.
 */
final class LateReadReporter implements PushedReadDispatcher.Listener, AutoCloseable {
    private final ReadPipeline closedPipeline;
    private final DroppedEventReporter drops;

    private LateReadReporter(ReadPipeline closedPipeline, DroppedEventReporter drops) {
        this.closedPipeline = closedPipeline;
        this.drops = drops;
    }

    static LateReadReporter start(ReadPipeline closedPipeline, DroppedEventReporter drops) {
        LateReadReporter reporter = new LateReadReporter(closedPipeline, drops);
        closedPipeline.reader().pushedReads().add(reporter);
        return reporter;
    }

    @Override
    public void onReads(List<TagRead> reads, Instant time) {
        closedPipeline
                .filter()
                .toEvents(reads, time)
                .forEach(event -> drops.add(event, "the reader sent them while Camel was stopping"));
    }

    @Override
    public void onReaderEvent(ReaderEvent event) {
        // Reader events, such as faults, are ignored because the consumer is stopping.
    }

    @Override
    public void onReadsMissed(long count, Instant from, Instant to, String reason) {
        drops.add(count, from, to, reason);
    }

    @Override
    public void close() {
        closedPipeline.reader().session().drain();
        closedPipeline.reader().pushedReads().remove(this);
    }
}
