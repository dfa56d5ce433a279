package io.github.camelrfid.benchmarks.load;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.test.KafkaClusterTestKit;
import org.apache.kafka.common.test.TestKitNodes;

/** A real Kafka broker that runs in this process. Each topic has one partition. */
public final class EmbeddedKafkaBroker implements Closeable {
    /**
     * Topic settings that make the broker delete old records at once, so that a benchmark does not fill the disk.
     * {@link #recordCount} includes the deleted records.
     */
    private static final Map<String, String> SHORT_RETENTION =
            Map.of("segment.bytes", "67108864", "retention.bytes", "1", "file.delete.delay.ms", "0");

    private final KafkaClusterTestKit cluster;
    private final Admin admin;

    public EmbeddedKafkaBroker() throws Exception {
        cluster = new KafkaClusterTestKit.Builder(new TestKitNodes.Builder()
                        .setCombined(true)
                        .setNumBrokerNodes(1)
                        .setNumControllerNodes(1)
                        .build())
                .setConfigProp("log.initial.task.delay.ms", "1000")
                .setConfigProp("log.retention.check.interval.ms", "1000")
                .build();
        cluster.format();
        cluster.startup();
        cluster.waitForReadyBrokers();
        admin = Admin.create(cluster.clientProperties());
    }

    public String address() {
        return cluster.bootstrapServers();
    }

    public void createTopic(String topic) throws ExecutionException, InterruptedException {
        admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1).configs(SHORT_RETENTION)))
                .all()
                .get();
    }

    /** Returns the number of records that have been written to the topic. */
    public long recordCount(String topic) throws ExecutionException, InterruptedException {
        TopicPartition only = new TopicPartition(topic, 0);
        return admin.listOffsets(Map.of(only, OffsetSpec.latest()))
                .partitionResult(only)
                .get()
                .offset();
    }

    @Override
    public void close() throws IOException {
        admin.close();
        try {
            cluster.close();
        } catch (Exception e) {
            throw new IOException("The broker did not stop", e);
        }
    }
}
