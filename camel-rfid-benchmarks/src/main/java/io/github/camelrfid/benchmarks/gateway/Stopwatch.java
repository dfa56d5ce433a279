package io.github.camelrfid.benchmarks.gateway;

import io.github.camelrfid.benchmarks.baseline.Read;
import io.github.camelrfid.event.TagEvent;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** Notes the age and the reader of each stamped read. */
final class Stopwatch implements Processor {
    private final Recorder nanos = new Recorder(TimeUnit.HOURS.toNanos(1), 3);
    private final AtomicLongArray reads;

    Stopwatch(int readers) {
        reads = new AtomicLongArray(readers);
    }

    @Override
    public void process(Exchange exchange) {
        Object body = exchange.getIn().getBody();
        byte[] epc = body instanceof Read read
                ? read.epc()
                : ((TagEvent) body).tagId().bytes();
        nanos.recordValue(Stamps.ageNanos(epc));
        reads.incrementAndGet(Stamps.reader(epc));
    }

    Arrivals take() {
        Histogram ages = nanos.getIntervalHistogram();
        return new Arrivals(
                ages.getValueAtPercentile(50) / 1e6,
                ages.getValueAtPercentile(99) / 1e6,
                IntStream.range(0, reads.length())
                        .mapToObj(reader -> reads.getAndSet(reader, 0))
                        .toList());
    }
}
