package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.EmbeddedKafkaBroker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Measures the throughput of one reader's pushed reads into a real Kafka broker. A read is counted when the broker has
 * acknowledged it.
 */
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
        List<SaturationLoad> contenders = List.of(
                loadIntoTopic(harness, broker, "kafka", WorkloadSpec::rfidPushUri),
                loadIntoTopic(harness, broker, "spooledKafka", port -> WorkloadSpec.rfidPushUri(port) + spooled),
                loadIntoTopic(harness, broker, "nettyKafka", WorkloadSpec::nettyUri),
                SaturationLoad.fromMemory(
                        harness,
                        WorkloadSpec.of("kafkaCeiling", WorkloadSpec.Kind.MEMORY, 0)
                                .into(createTopic(broker, "kafkaCeiling"))));
        List<List<ThroughputResult>> results =
                BenchmarkHarness.interleave(harness.profile.withLongerWarmUp(), contenders);
        List<Measurement> measurements = new ArrayList<>(List.of(
                ThroughputResult.ratio("kafkaVsNetty", results.get(0), results.get(2))
                        .atLeast(1.5),
                ThroughputResult.ratio("spooledKafkaVsNetty", results.get(1), results.get(2))
                        .atLeast(1),
                ThroughputResult.ratio("kafkaCeilingVsNetty", results.get(3), results.get(2))));
        for (int i = 0; i < contenders.size(); i++) {
            GatewayProcess gateway = contenders.get(i).gateway;
            gateway.requireCount(contenders.get(i).finish(), broker.recordCount(gateway.name()));
            measurements.addAll(ThroughputResult.measurements(gateway.name(), results.get(i)));
        }
        return measurements;
    }

    private static SaturationLoad loadIntoTopic(
            BenchmarkHarness harness, EmbeddedKafkaBroker broker, String topic, IntFunction<String> from)
            throws Exception {
        String to = createTopic(broker, topic);
        return SaturationLoad.fromReader(
                harness, port -> WorkloadSpec.route(topic, from.apply(port)).into(to));
    }

    /** Creates the topic and returns its endpoint URI. */
    private static String createTopic(EmbeddedKafkaBroker broker, String name) throws Exception {
        broker.createTopic(name);
        return "kafka:" + name + "?brokers=" + broker.address() + OPTIONS;
    }
}
