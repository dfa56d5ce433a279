package io.github.camelrfid.gateway.http;

import io.github.camelrfid.gateway.http.GatewayStatus.ReaderStatus;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Derives each reader's read rate from the latest samples of its read counter. */
final class ReadRates {
    /**
     * How many samples of the read counters are kept. One is taken every second, so a rate is the mean of the last four
     * seconds.
     */
    private static final int SAMPLES = 5;

    private record Sample(long nanos, Map<String, Long> readsByReader) {}

    private final MonotonicClock clock;
    private final Deque<Sample> samples = new ArrayDeque<>();

    ReadRates(MonotonicClock clock) {
        this.clock = clock;
    }

    synchronized void sample(List<ReaderStatus> readers) {
        if (samples.size() == SAMPLES) {
            samples.removeFirst();
        }
        samples.addLast(new Sample(
                clock.nanoTime(),
                readers.stream().collect(Collectors.toMap(ReaderStatus::name, ReaderStatus::reads, Long::sum))));
    }

    /** Returns the reads per second, rounded to one decimal. A counter that has restarted gives 0. */
    synchronized double perSecond(String reader) {
        Sample first = samples.peekFirst();
        Sample last = samples.peekLast();
        if (first == null || last == null || first.nanos() == last.nanos()) {
            return 0;
        }
        long reads = last.readsByReader().getOrDefault(reader, 0L)
                - first.readsByReader().getOrDefault(reader, 0L);
        return Math.round(Math.max(0, reads) * 1e10 / (last.nanos() - first.nanos())) / 10.0;
    }
}
