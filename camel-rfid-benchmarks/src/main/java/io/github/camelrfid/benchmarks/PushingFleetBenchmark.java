package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.LatencyReport;
import io.github.camelrfid.benchmarks.gateway.ResourceUsage;
import io.github.camelrfid.benchmarks.gateway.TimestampedEpc;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.PushingStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.StubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A route for each of many readers, which push 100 reads a second each. */
final class PushingFleetBenchmark implements Benchmark {
    static final int HEAP_MEGABYTES = 512;

    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int TRIAL_MULTIPLE = 4;

    /** A reader is held if it kept its connection, and all of its reads came. */
    private record IntervalResult(
            LatencyReport latency,
            int healthyReaders,
            double readsPerSecond,
            double readsPerWrite,
            double percentOfCore,
            int threads) {}

    @Override
    public List<String> keys() {
        return List.of("fleetReaders", "fleetLost", "fleetP99VsNetty");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        RunProfile profile = harness.profile.withFewTrials();
        Duration length = profile.trialDuration().multipliedBy(TRIAL_MULTIPLE);
        Fleet ours = new Fleet(harness, "fleet", WorkloadSpec::rfidPushUri);
        Fleet netty = new Fleet(harness, "nettyFleet", WorkloadSpec::nettyUri);
        List<List<IntervalResult>> spells = BenchmarkHarness.interleave(
                profile,
                List.<BenchmarkHarness.Trial<IntervalResult>>of(() -> ours.push(length), () -> netty.push(length)));
        netty.gateway.requireCount(netty.sent, netty.gateway.usage().reads());
        IntervalResult hold = ours.push(profile.holdDuration());
        List<Measurement> figures = new ArrayList<>(List.of(
                Measurement.of("fleetReaders", Samples.of(hold.healthyReaders()))
                        .atLeast(profile.readers()),
                Measurement.of("fleetLost", Samples.of((double) ours.lost)).atMost(0),
                Measurement.of("fleetP99VsNetty", p99(spells.get(0)).dividedBy(p99(spells.get(1))))
                        .atMost(1),
                Measurement.of("fleetHoldReadsPerSecond", Samples.of(hold.readsPerSecond())),
                Measurement.of("fleetHoldP99Millis", p99(List.of(hold)))));
        figures.addAll(ours.measurements(spells.get(0)));
        figures.addAll(netty.measurements(spells.get(1)));
        return figures;
    }

    private static Samples p99(List<IntervalResult> spells) {
        return Samples.of(spells, spell -> spell.latency().p99Millis());
    }

    private static final class Fleet {
        final List<PushingStubReader> readers = new ArrayList<>();
        final GatewayProcess gateway;
        long sent;
        long lost;

        Fleet(BenchmarkHarness harness, String name, IntFunction<String> uri) throws IOException {
            for (int i = 0; i < harness.profile.readers(); i++) {
                readers.add(harness.register(PushingStubReader.open()));
            }
            List<String> from =
                    readers.stream().map(reader -> uri.apply(reader.port())).toList();
            gateway = harness.launch(WorkloadSpec.routes(name, WorkloadSpec.Kind.TIMED_ROUTES, from), HEAP_MEGABYTES);
            gateway.start();
            Timing.await("all readers are connected", () -> readers.stream().allMatch(StubReader::isConnected));
        }

        IntervalResult push(Duration length) throws IOException {
            long each = length.toNanos() / PERIOD_NANOS;
            long reads = each * readers.size();
            ResourceUsage before = gateway.usage();
            double readsPerWrite = (double) reads / sendEvenly(each);
            sent += reads;
            gateway.tryAwait(before.reads() + reads);
            ResourceUsage after = gateway.usage();
            LatencyReport arrivals = gateway.takeLatencyReport();
            List<Long> counts = arrivals.readsByReader();
            gateway.requireCount(each, Math.max(each, Collections.max(counts)));
            lost += counts.stream().mapToLong(count -> each - count).sum();
            int held = (int) IntStream.range(0, readers.size())
                    .filter(i -> counts.get(i) == each && readers.get(i).connections() == 1)
                    .count();
            return new IntervalResult(
                    arrivals,
                    held,
                    after.readsPerSecondSince(before),
                    readsPerWrite,
                    after.percentOfCoreSince(before),
                    after.threads());
        }

        /**
         * Sends so many reads from each reader, spread evenly, and tells how many writes that took. Where the gateway
         * leaves this thread too little CPU, a write takes all reads that are due, so each side gets the full rate.
         */
        private long sendEvenly(long each) {
            long[] written = new long[readers.size()];
            long writes = 0;
            long start = System.nanoTime();
            for (long left = each * written.length; left > 0; ) {
                for (int reader = 0; reader < written.length; reader++) {
                    if (written[reader] < each) {
                        long first = start + PERIOD_NANOS * reader / written.length;
                        Timing.waitUntil(first + written[reader] * PERIOD_NANOS);
                        long due = Math.min(each, 1 + (System.nanoTime() - first) / PERIOD_NANOS) - written[reader];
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
                // A reader without a connection loses the read, and that is counted.
            }
        }

        List<Measurement> measurements(List<IntervalResult> spells) throws IOException {
            String name = gateway.name();
            return List.of(
                    Measurement.of(name + "P99Millis", p99(spells)),
                    Measurement.of(
                            name + "MedianMillis",
                            Samples.of(spells, spell -> spell.latency().medianMillis())),
                    Measurement.of(name + "ReadsPerWrite", Samples.of(spells, IntervalResult::readsPerWrite)),
                    Measurement.of(name + "CpuPercent", Samples.of(spells, IntervalResult::percentOfCore)),
                    Measurement.of(name + "Threads", Samples.of(spells, IntervalResult::threads)),
                    Measurement.of(
                            name + "HeapMegabytes",
                            Samples.of(gateway.usageAfterGc().heapMegabytes())));
        }
    }
}
