package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.gateway.Usage;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.PolledReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One reader with 100 tags, polled without delay. */
final class Polls implements Benchmark {
    private static final int TAGS = 100;

    private record Polling(Gateway gateway, PolledReader reader, Duration length) implements Rig.Trial<Pace> {
        @Override
        public Pace run() throws IOException {
            long counted = gateway.usage().reads();
            gateway.start();
            gateway.await(counted + 1);
            Usage before = gateway.usage();
            Clocks.waitFor(length);
            gateway.await(before.reads() + 1);
            Pace pace = Pace.between(before, gateway.usage());
            counted = gateway.stop();
            gateway.requireCount(reader.rounds() * TAGS, counted);
            return pace;
        }
    }

    @Override
    public List<String> keys() {
        return List.of("pollsVsBareSocket");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        List<Polling> sides = List.of(
                polling(rig, port -> Side.route("poll", Side.rfidPoll(port) + "?delay=0")),
                polling(rig, port -> Side.route("rounds", Side.rfidPoll(port) + "?delay=0&emit=rounds")),
                polling(rig, port -> Side.of("bareSocket", Side.Kind.SOCKET, port)));
        List<List<Pace>> paces = Rig.interleave(rig.effort.withLongerWarmUp(), sides);
        List<Figure> figures = new ArrayList<>(List.of(
                Pace.ratio("pollsVsBareSocket", paces.get(0), paces.get(2)).atLeast(0.5),
                Pace.ratio("roundsVsBareSocket", paces.get(1), paces.get(2))));
        for (int i = 0; i < sides.size(); i++) {
            figures.addAll(Pace.figures(sides.get(i).gateway().name(), paces.get(i)));
        }
        return figures;
    }

    private static Polling polling(Rig rig, IntFunction<Side> side) throws IOException {
        PolledReader reader = rig.keep(PolledReader.open(TAGS));
        return new Polling(rig.launch(side.apply(reader.port())), reader, rig.effort.trial());
    }
}
