package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Side;
import java.util.List;

/** The presence tracker alone, with few tags and with ten times as many. */
final class Presence implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of("presenceCostAtTenfoldTags");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        int tags = rig.effort.presentTags();
        List<Flood> sides = List.of(
                Flood.fromMemory(rig, Side.of("presence", Side.Kind.TRACKER, tags)),
                Flood.fromMemory(rig, Side.of("tenfoldPresence", Side.Kind.TRACKER, 10 * tags)));
        List<List<Pace>> paces = Rig.interleave(rig.effort, sides);
        for (Flood side : sides) {
            side.finish();
        }
        Samples few = Samples.of(paces.get(0), pace -> 1e9 / pace.readsPerSecond());
        Samples many = Samples.of(paces.get(1), pace -> 1e9 / pace.readsPerSecond());
        return List.of(
                Figure.of("presenceCostAtTenfoldTags", many.over(few)).atMost(2),
                Figure.of("presenceNanosPerRead", few),
                Figure.of("tenfoldPresenceNanosPerRead", many));
    }
}
