package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.load.Broker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One reader's pushes into a real broker. A read counts once the broker has acknowledged it. */
final class IntoKafka implements Benchmark {
    private static final String OPTIONS = "&lingerMs=5&requestRequiredAcks=all&enableIdempotence=true";

    @Override
    public List<String> keys() {
        return List.of("kafkaVsNetty", "spooledKafkaVsNetty");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        Broker broker = rig.keep(new Broker());
        String spooled = "&spoolDirectory=RAW(" + rig.scratch() + ")";
        List<Flood> sides = List.of(
                into(rig, broker, "kafka", Side::rfidPush),
                into(rig, broker, "spooledKafka", port -> Side.rfidPush(port) + spooled),
                into(rig, broker, "nettyKafka", Side::netty),
                Flood.fromMemory(
                        rig, Side.of("kafkaCeiling", Side.Kind.MEMORY, 0).into(topic(broker, "kafkaCeiling"))));
        List<List<Pace>> paces = Rig.interleave(rig.effort.withLongerWarmUp(), sides);
        List<Figure> figures = new ArrayList<>(List.of(
                Pace.ratio("kafkaVsNetty", paces.get(0), paces.get(2)).atLeast(1.5),
                Pace.ratio("spooledKafkaVsNetty", paces.get(1), paces.get(2)).atLeast(1),
                Pace.ratio("kafkaCeilingVsNetty", paces.get(3), paces.get(2))));
        for (int i = 0; i < sides.size(); i++) {
            Gateway gateway = sides.get(i).gateway;
            gateway.requireCount(sides.get(i).finish(), broker.records(gateway.name()));
            figures.addAll(Pace.figures(gateway.name(), paces.get(i)));
        }
        return figures;
    }

    private static Flood into(Rig rig, Broker broker, String topic, IntFunction<String> from) throws Exception {
        String to = topic(broker, topic);
        return Flood.pushed(rig, port -> Side.route(topic, from.apply(port)).into(to));
    }

    /** Makes the topic, and tells its URI. */
    private static String topic(Broker broker, String name) throws Exception {
        broker.create(name);
        return "kafka:" + name + "?brokers=" + broker.address() + OPTIONS;
    }
}
