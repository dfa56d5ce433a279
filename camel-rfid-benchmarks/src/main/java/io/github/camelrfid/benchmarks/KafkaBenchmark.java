package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.EmbeddedKafkaBroker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One reader's pushes into a real broker. A read counts once the broker has acknowledged it. */
final class KafkaBenchmark implements Benchmark {
    private static final String OPTIONS = "&lingerMs=5&requestRequiredAcks=all&enableIdempotence=true";

    @Override
    public List<String> keys() {
        return List.of("kafkaVsNetty", "spooledKafkaVsNetty");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        EmbeddedKafkaBroker broker = harness.register(new EmbeddedKafkaBroker());
        String spooled = "&spoolDirectory=RAW(" + harness.createScratchDirectory() + ")";
        List<SaturationLoad> sides = List.of(
                loadIntoTopic(harness, broker, "kafka", WorkloadSpec::rfidPushUri),
                loadIntoTopic(harness, broker, "spooledKafka", port -> WorkloadSpec.rfidPushUri(port) + spooled),
                loadIntoTopic(harness, broker, "nettyKafka", WorkloadSpec::nettyUri),
                SaturationLoad.fromMemory(
                        harness,
                        WorkloadSpec.of("kafkaCeiling", WorkloadSpec.Kind.MEMORY, 0)
                                .into(createTopic(broker, "kafkaCeiling"))));
        List<List<ThroughputResult>> paces = BenchmarkHarness.interleave(harness.profile.withLongerWarmUp(), sides);
        List<Measurement> figures = new ArrayList<>(List.of(
                ThroughputResult.ratio("kafkaVsNetty", paces.get(0), paces.get(2))
                        .atLeast(1.5),
                ThroughputResult.ratio("spooledKafkaVsNetty", paces.get(1), paces.get(2))
                        .atLeast(1),
                ThroughputResult.ratio("kafkaCeilingVsNetty", paces.get(3), paces.get(2))));
        for (int i = 0; i < sides.size(); i++) {
            GatewayProcess gateway = sides.get(i).gateway;
            gateway.requireCount(sides.get(i).finish(), broker.recordCount(gateway.name()));
            figures.addAll(ThroughputResult.measurements(gateway.name(), paces.get(i)));
        }
        return figures;
    }

    private static SaturationLoad loadIntoTopic(
            BenchmarkHarness harness, EmbeddedKafkaBroker broker, String topic, IntFunction<String> from)
            throws Exception {
        String to = createTopic(broker, topic);
        return SaturationLoad.fromReader(
                harness, port -> WorkloadSpec.route(topic, from.apply(port)).into(to));
    }

    /** Makes the topic, and tells its URI. */
    private static String createTopic(EmbeddedKafkaBroker broker, String name) throws Exception {
        broker.createTopic(name);
        return "kafka:" + name + "?brokers=" + broker.address() + OPTIONS;
    }
}
