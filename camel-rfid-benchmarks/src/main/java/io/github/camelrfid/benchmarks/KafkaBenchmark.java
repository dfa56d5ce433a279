package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.EmbeddedKafkaBroker;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Measures the throughput of one reader's pushed reads into a real Kafka broker. A read is counted when the broker has
 * acknowledged it.
 */
final class KafkaBenchmark implements Benchmark {
    private static final String OPTIONS = "&lingerMs=5&requestRequiredAcks=all&enableIdempotence=true";

    /** The producer settings that the manual recommends for batches. */
    private static final String BATCH_OPTIONS = OPTIONS
            + "&producerBatchSize=262144&compressionCodec=lz4&recordMetadata=false&batchWithIndividualHeaders=true";

    /**
     * The batch size for the route that has a spool. To keep each tag's events in order, a spool sends a batch only
     * after the broker has acknowledged all earlier batches with the same tags. The size is large, so that these waits
     * are rare.
     */
    private static final String SPOOLED_BATCHES = "&batchSize=2000";

    private final boolean batched;

    /**
     * Creates the benchmark.
     *
     * @param batched true to send the reads to Kafka in batches, with the tag id as each record's key; false to send
     *     them one at a time, without a key
     */
    KafkaBenchmark(boolean batched) {
        this.batched = batched;
    }

    @Override
    public List<String> keys() {
        return batched
                ? List.of("batchedKafkaVsNetty", "batchedKafkaVsAggregate", "spooledBatchedKafkaVsNetty")
                : List.of("kafkaVsNetty", "spooledKafkaVsNetty");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        EmbeddedKafkaBroker broker = harness.register(new EmbeddedKafkaBroker());
        Topics topics = new Topics(harness, broker, batched ? BATCH_OPTIONS : OPTIONS);
        String spooled = WorkloadSpec.spoolOption(harness.createScratchDirectory());
        List<SaturationLoad> variants = batched ? batchVariants(topics, spooled) : singleVariants(topics, spooled);
        List<List<ThroughputResult>> results =
                BenchmarkHarness.interleave(harness.settings.withLongerWarmUp().withMoreTrials(), variants);
        List<Measurement> measurements = new ArrayList<>(batched ? batchRatios(results) : singleRatios(results));
        for (int i = 0; i < variants.size(); i++) {
            WorkloadProcess workload = variants.get(i).workload;
            workload.requireCount(variants.get(i).finish(), broker.recordCount(workload.name()));
            measurements.addAll(ThroughputResult.measurements(workload.name(), results.get(i)));
        }
        return measurements;
    }

    private static List<SaturationLoad> singleVariants(Topics topics, String spooled) throws Exception {
        return List.of(
                topics.load("kafka", Output.JSON, WorkloadSpec::rfidPushUri),
                topics.load("spooledKafka", Output.JSON, port -> WorkloadSpec.rfidPushUri(port) + spooled),
                topics.load("nettyKafka", Output.JSON, WorkloadSpec::nettyUri),
                SaturationLoad.fromMemory(
                        topics.harness(),
                        WorkloadSpec.of("kafkaCeiling", WorkloadSpec.Kind.MEMORY, 0)
                                .into(topics.create("kafkaCeiling"))));
    }

    private static List<Measurement> singleRatios(List<List<ThroughputResult>> results) {
        return List.of(
                ThroughputResult.ratio("kafkaVsNetty", results.get(0), results.get(2))
                        .atLeast(1),
                ThroughputResult.ratio("spooledKafkaVsNetty", results.get(1), results.get(2)),
                ThroughputResult.ratio("kafkaCeilingVsNetty", results.get(3), results.get(2)));
    }

    private static List<SaturationLoad> batchVariants(Topics topics, String spooled) throws Exception {
        return List.of(
                topics.load(
                        "batchedKafka",
                        Output.KEYED_RECORDS,
                        port -> WorkloadSpec.rfidPushUri(port) + WorkloadSpec.BATCHED),
                topics.load(
                        "spooledBatchedKafka",
                        Output.KEYED_RECORDS,
                        port -> WorkloadSpec.rfidPushUri(port) + SPOOLED_BATCHES + spooled),
                topics.load("nettyKeyedKafka", Output.KEYED_RECORDS, WorkloadSpec::nettyUri),
                topics.load("nettyAggregateKafka", Output.AGGREGATED_RECORDS, WorkloadSpec::nettyUri));
    }

    private static List<Measurement> batchRatios(List<List<ThroughputResult>> results) {
        return List.of(
                ThroughputResult.ratio("batchedKafkaVsNetty", results.get(0), results.get(2))
                        .atLeast(2),
                ThroughputResult.ratio("batchedKafkaVsAggregate", results.get(0), results.get(3))
                        .atLeast(1.2),
                ThroughputResult.ratio("spooledBatchedKafkaVsNetty", results.get(1), results.get(2))
                        .atLeast(1.4));
    }

    /** Creates a separate Kafka topic for each of the compared routes. All routes use the same producer options. */
    private record Topics(BenchmarkHarness harness, EmbeddedKafkaBroker broker, String options) {
        SaturationLoad load(String topic, Output output, IntFunction<String> from) throws Exception {
            String to = create(topic);
            return SaturationLoad.fromReader(
                    harness, port -> WorkloadSpec.route(topic, from.apply(port)).into(output, to));
        }

        /** Creates the topic and returns its endpoint URI. */
        String create(String name) throws Exception {
            broker.createTopic(name);
            return "kafka:" + name + "?brokers=" + broker.address() + options;
        }
    }
}
