package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Arrivals;
import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.gateway.Stamps;
import io.github.camelrfid.benchmarks.gateway.Usage;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.Frames;
import io.github.camelrfid.benchmarks.load.LoadReader;
import io.github.camelrfid.benchmarks.load.PushingReader;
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
final class PushingFleet implements Benchmark {
    static final int HEAP_MEGABYTES = 512;

    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int TRIAL_MULTIPLE = 4;

    /** A reader is held if it kept its connection, and all of its reads came. */
    private record Spell(
            Arrivals arrivals,
            int held,
            double readsPerSecond,
            double readsPerWrite,
            double percentOfCore,
            int threads) {}

    @Override
    public List<String> keys() {
        return List.of("fleetReaders", "fleetLost", "fleetP99VsNetty");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        Effort effort = rig.effort.withFewTrials();
        Duration length = effort.trial().multipliedBy(TRIAL_MULTIPLE);
        Fleet ours = new Fleet(rig, "fleet", Side::rfidPush);
        Fleet netty = new Fleet(rig, "nettyFleet", Side::netty);
        List<List<Spell>> spells =
                Rig.interleave(effort, List.<Rig.Trial<Spell>>of(() -> ours.push(length), () -> netty.push(length)));
        netty.gateway.requireCount(netty.sent, netty.gateway.usage().reads());
        Spell hold = ours.push(effort.hold());
        List<Figure> figures = new ArrayList<>(List.of(
                Figure.of("fleetReaders", Samples.of(hold.held())).atLeast(effort.readers()),
                Figure.of("fleetLost", Samples.of((double) ours.lost)).atMost(0),
                Figure.of("fleetP99VsNetty", p99(spells.get(0)).over(p99(spells.get(1))))
                        .atMost(1),
                Figure.of("fleetHoldReadsPerSecond", Samples.of(hold.readsPerSecond())),
                Figure.of("fleetHoldP99Millis", p99(List.of(hold)))));
        figures.addAll(ours.figures(spells.get(0)));
        figures.addAll(netty.figures(spells.get(1)));
        return figures;
    }

    private static Samples p99(List<Spell> spells) {
        return Samples.of(spells, spell -> spell.arrivals().p99Millis());
    }

    private static final class Fleet {
        final List<PushingReader> readers = new ArrayList<>();
        final Gateway gateway;
        long sent;
        long lost;

        Fleet(Rig rig, String name, IntFunction<String> uri) throws IOException {
            for (int i = 0; i < rig.effort.readers(); i++) {
                readers.add(rig.keep(PushingReader.open()));
            }
            List<String> from =
                    readers.stream().map(reader -> uri.apply(reader.port())).toList();
            gateway = rig.launch(Side.routes(name, Side.Kind.TIMED_ROUTES, from), HEAP_MEGABYTES);
            gateway.start();
            Clocks.await("all readers are connected", () -> readers.stream().allMatch(LoadReader::isConnected));
        }

        Spell push(Duration length) throws IOException {
            long each = length.toNanos() / PERIOD_NANOS;
            long reads = each * readers.size();
            Usage before = gateway.usage();
            double readsPerWrite = (double) reads / pace(each);
            sent += reads;
            gateway.tryAwait(before.reads() + reads);
            Usage after = gateway.usage();
            Arrivals arrivals = gateway.arrivals();
            List<Long> counts = arrivals.readsByReader();
            gateway.requireCount(each, Math.max(each, Collections.max(counts)));
            lost += counts.stream().mapToLong(count -> each - count).sum();
            int held = (int) IntStream.range(0, readers.size())
                    .filter(i -> counts.get(i) == each && readers.get(i).connections() == 1)
                    .count();
            return new Spell(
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
        private long pace(long each) {
            long[] written = new long[readers.size()];
            long writes = 0;
            long start = System.nanoTime();
            for (long left = each * written.length; left > 0; ) {
                for (int reader = 0; reader < written.length; reader++) {
                    if (written[reader] < each) {
                        long first = start + PERIOD_NANOS * reader / written.length;
                        Clocks.waitUntil(first + written[reader] * PERIOD_NANOS);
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
            byte[] frame = Frames.mmPush(Stamps.now(reader));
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

        List<Figure> figures(List<Spell> spells) throws IOException {
            String name = gateway.name();
            return List.of(
                    Figure.of(name + "P99Millis", p99(spells)),
                    Figure.of(
                            name + "MedianMillis",
                            Samples.of(spells, spell -> spell.arrivals().medianMillis())),
                    Figure.of(name + "ReadsPerWrite", Samples.of(spells, Spell::readsPerWrite)),
                    Figure.of(name + "CpuPercent", Samples.of(spells, Spell::percentOfCore)),
                    Figure.of(name + "Threads", Samples.of(spells, Spell::threads)),
                    Figure.of(
                            name + "HeapMegabytes",
                            Samples.of(gateway.usageAfterCollecting().heapMegabytes())));
        }
    }
}
