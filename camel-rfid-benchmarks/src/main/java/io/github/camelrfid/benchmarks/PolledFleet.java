package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.gateway.Usage;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.LoadReader;
import io.github.camelrfid.benchmarks.load.PolledReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A route for each of many readers with an empty field, polled at the default delay. */
final class PolledFleet implements Benchmark {
    private record Rest(double percentOfCore, double pollsPerSecond, int threads) {}

    @Override
    public List<String> keys() {
        return List.of(
                "polledFleetThreads", "polledFleetHeapMegabytes", "polledFleetIdleCpuPercent", "polledFleetBackMillis");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        List<PolledReader> readers = new ArrayList<>();
        for (int i = 0; i < rig.effort.readers(); i++) {
            readers.add(rig.keep(PolledReader.open(0)));
        }
        List<String> from =
                readers.stream().map(reader -> Side.rfidPoll(reader.port())).toList();
        Gateway gateway = rig.launch(Side.routes("polledFleet", Side.Kind.ROUTES, from), PushingFleet.HEAP_MEGABYTES);
        gateway.start();
        Clocks.await("all readers are polled", () -> readers.stream().allMatch(reader -> reader.rounds() > 0));
        List<Rest> rests = Rig.repeat(rig.effort.withLongerWarmUp(), () -> rest(gateway, readers, rig.effort.trial()));
        double heapMegabytes = gateway.usageAfterCollecting().heapMegabytes();
        List<Double> backMillis = Rig.repeat(rig.effort.withFewTrials(), () -> {
            Clocks.waitFor(rig.effort.trial());
            return dropAll(readers);
        });
        return List.of(
                Figure.of("polledFleetThreads", Samples.of(rests, Rest::threads)),
                Figure.of("polledFleetHeapMegabytes", Samples.of(heapMegabytes)),
                Figure.of("polledFleetIdleCpuPercent", Samples.of(rests, Rest::percentOfCore)),
                Figure.of("polledFleetPollsPerSecond", Samples.of(rests, Rest::pollsPerSecond)),
                Figure.of("polledFleetBackMillis", new Samples(backMillis)));
    }

    private static Rest rest(Gateway gateway, List<PolledReader> readers, Duration length) throws IOException {
        Usage before = gateway.usage();
        long start = System.nanoTime();
        long rounds = rounds(readers);
        Clocks.waitFor(length);
        double pollsPerSecond = (rounds(readers) - rounds) / Clocks.secondsSince(start);
        Usage after = gateway.usage();
        return new Rest(after.percentOfCoreSince(before), pollsPerSecond, after.threads());
    }

    private static long rounds(List<PolledReader> readers) {
        return readers.stream().mapToLong(PolledReader::rounds).sum();
    }

    /** Tells the milliseconds from the first drop until the last reader is polled over a new connection. */
    private static double dropAll(List<PolledReader> readers) throws IOException {
        int[] dropped = readers.stream().mapToInt(LoadReader::connections).toArray();
        long start = System.nanoTime();
        for (PolledReader reader : readers) {
            reader.drop();
        }
        Clocks.await(
                "all readers are back",
                () -> IntStream.range(0, dropped.length)
                        .allMatch(i -> readers.get(i).lastPolledOver() > dropped[i]));
        return Clocks.secondsSince(start) * 1000;
    }
}
