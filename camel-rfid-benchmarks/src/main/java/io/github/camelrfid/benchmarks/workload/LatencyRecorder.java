package io.github.camelrfid.benchmarks.workload;

import io.github.camelrfid.benchmarks.baseline.BaselineRead;
import io.github.camelrfid.event.TagEvent;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** Records the latency and the sending reader of each read that has a {@link TimestampedEpc}. */
final class LatencyRecorder implements Processor {
    private final Recorder nanos = new Recorder(TimeUnit.HOURS.toNanos(1), 3);
    private final AtomicLongArray reads;

    LatencyRecorder(int readers) {
        reads = new AtomicLongArray(readers);
    }

    @Override
    public void process(Exchange exchange) {
        Object body = exchange.getIn().getBody();
        byte[] epc = body instanceof BaselineRead read
                ? read.epc()
                : ((TagEvent) body).tagId().bytes();
        nanos.recordValue(TimestampedEpc.ageNanos(epc));
        count(TimestampedEpc.reader(epc));
    }

    /** Counts one exchange from the reader with the given index, without recording a latency. */
    void count(int reader) {
        reads.incrementAndGet(reader);
    }

    LatencyReport takeReport() {
        Histogram ages = nanos.getIntervalHistogram();
        return new LatencyReport(
                ages.getValueAtPercentile(50) / 1e6,
                ages.getValueAtPercentile(99) / 1e6,
                IntStream.range(0, reads.length())
                        .mapToObj(reader -> reads.getAndSet(reader, 0))
                        .toList());
    }
}
