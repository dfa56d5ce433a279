package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Side;
import java.util.ArrayList;
import java.util.List;

/** One reader's pushes into a counting route. */
final class Pushes implements Benchmark {
    @Override
    public List<String> keys() {
        return List.of("readsVsNetty", "readsVsTunedNetty", "readsVsCeiling", "pushBytesPerRead");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        List<Flood> sides = List.of(
                Flood.pushed(rig, port -> Side.route("push", Side.rfidPush(port))),
                Flood.pushed(rig, port -> Side.route("netty", Side.netty(port))),
                Flood.pushed(rig, port -> Side.route("tunedNetty", Side.netty(port) + "&usingExecutorService=false")),
                Flood.fromMemory(rig, Side.of("ceiling", Side.Kind.MEMORY, 0)));
        List<List<Pace>> paces = Rig.interleave(rig.effort, sides);
        List<List<Pace>> backlogs = Rig.interleave(
                rig.effort.withFewTrials(), List.<Rig.Trial<Pace>>of(sides.get(0)::catchUp, sides.get(1)::catchUp));
        List<Figure> figures = new ArrayList<>(List.of(
                Pace.ratio("readsVsNetty", paces.get(0), paces.get(1)).atLeast(2),
                Pace.ratio("readsVsTunedNetty", paces.get(0), paces.get(2)).atLeast(1.2),
                Pace.ratio("readsVsCeiling", paces.get(0), paces.get(3)).atLeast(0.5),
                Pace.ratio("backlogVsNetty", backlogs.get(0), backlogs.get(1))));
        for (int i = 0; i < sides.size(); i++) {
            sides.get(i).finish();
            figures.addAll(Pace.figures(sides.get(i).gateway.name(), paces.get(i)));
        }
        return figures;
    }
}
