package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.PushingStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.StubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.LatencyReport;
import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import io.github.camelrfid.benchmarks.workload.TimestampedEpc;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Measures latency and lost reads for many readers that each push 100 reads per second to their own route. */
final class PushingFleetBenchmark implements Benchmark {
    static final int HEAP_MEGABYTES = 512;

    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** The interval at which each reader sends a read in the light-load trials, which leave some of the CPU idle. */
    private static final long LIGHT_PERIOD_NANOS = 10 * PERIOD_NANOS;

    private static final int TRIAL_MULTIPLE = 4;

    /**
     * The results of one measuring interval.
     *
     * @param healthyReaders the number of readers that kept their connection and lost no read
     */
    private record IntervalResult(
            LatencyReport latency,
            int healthyReaders,
            double readsPerSecond,
            double readsPerWrite,
            double percentOfCore,
            int threads) {}

    @Override
    public List<String> keys() {
        return List.of("fleetReaders", "fleetLost", "fleetMedianVsNetty", "fleetP99VsNetty");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        BenchmarkSettings settings = harness.settings.withFewTrials();
        Duration length = settings.trialDuration().multipliedBy(TRIAL_MULTIPLE);
        Fleet rfid = new Fleet(harness, "fleet", WorkloadSpec::rfidPushUri);
        Fleet netty = new Fleet(harness, "nettyFleet", WorkloadSpec::nettyUri);
        List<List<IntervalResult>> intervals = BenchmarkHarness.interleave(
                settings,
                List.<BenchmarkHarness.Trial<IntervalResult>>of(
                        () -> rfid.push(length, PERIOD_NANOS), () -> netty.push(length, PERIOD_NANOS)));
        Duration lightLength = Duration.ofNanos(
                Math.max(LIGHT_PERIOD_NANOS, settings.trialDuration().toNanos()));
        List<List<IntervalResult>> light = BenchmarkHarness.interleave(
                settings,
                List.<BenchmarkHarness.Trial<IntervalResult>>of(
                        () -> rfid.push(lightLength, LIGHT_PERIOD_NANOS),
                        () -> netty.push(lightLength, LIGHT_PERIOD_NANOS)));
        netty.workload.requireCount(netty.sent, netty.workload.usage().reads());
        IntervalResult hold = rfid.push(settings.holdDuration(), PERIOD_NANOS);
        List<Measurement> measurements = new ArrayList<>(List.of(
                Measurement.of("fleetReaders", Samples.of(hold.healthyReaders()))
                        .atLeast(settings.readers()),
                Measurement.of("fleetLost", Samples.of((double) rfid.lost)).atMost(0),
                Measurement.of("fleetP99VsNetty", p99(intervals.get(0)).dividedBy(p99(intervals.get(1))))
                        .atMost(1),
                Measurement.of("fleetMedianVsNetty", median(intervals.get(0)).dividedBy(median(intervals.get(1))))
                        .atMost(2),
                Measurement.of("lightFleetMedianVsNetty", median(light.get(0)).dividedBy(median(light.get(1)))),
                Measurement.of("lightFleetMedianMillis", median(light.get(0))),
                Measurement.of("lightNettyFleetMedianMillis", median(light.get(1))),
                Measurement.of("fleetHoldReadsPerSecond", Samples.of(hold.readsPerSecond())),
                Measurement.of("fleetHoldP99Millis", p99(List.of(hold)))));
        measurements.addAll(rfid.measurements(intervals.get(0)));
        measurements.addAll(netty.measurements(intervals.get(1)));
        return measurements;
    }

    private static Samples median(List<IntervalResult> intervals) {
        return Samples.of(intervals, interval -> interval.latency().medianMillis());
    }

    private static Samples p99(List<IntervalResult> intervals) {
        return Samples.of(intervals, interval -> interval.latency().p99Millis());
    }

    private static final class Fleet {
        final List<PushingStubReader> readers = new ArrayList<>();
        final WorkloadProcess workload;
        long sent;
        long lost;

        Fleet(BenchmarkHarness harness, String name, IntFunction<String> uri) throws IOException {
            for (int i = 0; i < harness.settings.readers(); i++) {
                readers.add(harness.register(PushingStubReader.open()));
            }
            List<String> from =
                    readers.stream().map(reader -> uri.apply(reader.port())).toList();
            workload = harness.launch(WorkloadSpec.routes(name, WorkloadSpec.Kind.TIMED_ROUTES, from), HEAP_MEGABYTES);
            workload.start();
            Timing.await("all readers are connected", () -> readers.stream().allMatch(StubReader::isConnected));
        }

        IntervalResult push(Duration length, long periodNanos) throws IOException {
            long readsPerReader = length.toNanos() / periodNanos;
            long reads = readsPerReader * readers.size();
            ResourceUsage before = workload.usage();
            double readsPerWrite = (double) reads / sendEvenly(readsPerReader, periodNanos);
            sent += reads;
            workload.tryAwait(before.reads() + reads);
            ResourceUsage after = workload.usage();
            LatencyReport latency = workload.takeLatencyReport();
            List<Long> counts = latency.readsByReader();
            workload.requireCount(readsPerReader, Math.max(readsPerReader, Collections.max(counts)));
            lost += counts.stream().mapToLong(count -> readsPerReader - count).sum();
            int healthyReaders = (int) IntStream.range(0, readers.size())
                    .filter(i ->
                            counts.get(i) == readsPerReader && readers.get(i).connections() == 1)
                    .count();
            return new IntervalResult(
                    latency,
                    healthyReaders,
                    after.readsPerSecondSince(before),
                    readsPerWrite,
                    after.percentOfCoreSince(before),
                    after.threads());
        }

        /**
         * Sends {@code readsPerReader} reads from each reader at an even rate, and returns the number of socket writes.
         * The JVM under test competes with this thread for the CPU. If this thread falls behind, it sends all overdue
         * reads in one write. A JVM that uses more CPU therefore still gets the same average rate.
         */
        private long sendEvenly(long readsPerReader, long periodNanos) {
            long[] written = new long[readers.size()];
            long writes = 0;
            long start = System.nanoTime();
            for (long left = readsPerReader * written.length; left > 0; ) {
                for (int reader = 0; reader < written.length; reader++) {
                    if (written[reader] < readsPerReader) {
                        long first = start + periodNanos * reader / written.length;
                        Timing.waitUntil(first + written[reader] * periodNanos);
                        long due = Math.min(readsPerReader, 1 + (System.nanoTime() - first) / periodNanos)
                                - written[reader];
                        write(reader, due);
                        written[reader] += due;
                        left -= due;
                        writes++;
                    }
                }
            }
            return writes;
        }

        private void write(int reader, long reads) {
            byte[] frame = ReaderFrames.mmPush(TimestampedEpc.create(reader));
            ByteBuffer frames = ByteBuffer.allocate(Math.toIntExact(reads * frame.length));
            while (frames.hasRemaining()) {
                frames.put(frame);
            }
            try {
                readers.get(reader).push(frames.flip());
            } catch (IOException expected) {
                // The reader has no connection, so these reads are counted as lost.
            }
        }

        List<Measurement> measurements(List<IntervalResult> intervals) throws IOException {
            String name = workload.name();
            return List.of(
                    Measurement.of(name + "P99Millis", p99(intervals)),
                    Measurement.of(name + "MedianMillis", median(intervals)),
                    Measurement.of(name + "ReadsPerWrite", Samples.of(intervals, IntervalResult::readsPerWrite)),
                    Measurement.of(name + "CpuPercent", Samples.of(intervals, IntervalResult::percentOfCore)),
                    Measurement.of(name + "Threads", Samples.of(intervals, IntervalResult::threads)),
                    Measurement.of(
                            name + "HeapMegabytes",
                            Samples.of(workload.usageAfterGc().heapMegabytes())));
        }
    }
}
