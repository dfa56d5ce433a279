package io.github.camelrfid.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.benchmarks.load.EmbeddedKafkaBroker;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.simulator.Simulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.camel.ProducerTemplate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests the gateway's Kafka output with a real broker. The test is in this module, because the embedded broker is a
 * dependency of the benchmarks.
 */
@Tag("slow")
class KafkaOutputTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    @TempDir
    Path directory;

    @AfterEach
    void removeReaders() {
        Simulator.reset();
    }

    private Gateway start(String output) throws Exception {
        Simulator.mm("kafka").clear();
        return Gateway.start(SiteFile.read(Files.writeString(
                directory.resolve("site.yaml"),
                "http: {port: 0}\nreaders: {a: 'rfid:mm:sim:kafka'}\noutputs: {out: " + output + "}")));
    }

    @Test
    void aBacklogFromAnOutageArrivesAsOneRecordForEachEventKeyedByTagAndInOrder() throws Exception {
        List<RfidEvent> events = new ArrayList<>();
        for (int i = 0; i < 1200; i++) {
            TagRead read = TagRead.of(TagType.GEN2, TagId.of(ReaderFrames.sgtin(i % 3)));
            events.add(TagEvent.of(read, "dock", Instant.ofEpochMilli(i)));
        }
        events.add(LinkEvent.up("dock", Instant.EPOCH));
        try (EmbeddedKafkaBroker broker = new EmbeddedKafkaBroker();
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.createTopics(List.of(new NewTopic("tags", 1, (short) 1)))
                    .all()
                    .get();
            // This broker does not support SASL logins, so an output that is configured with a user name cannot
            // deliver.
            try (Gateway refused =
                            start("{uri: 'kafka://" + broker.address() + "/tags', user: a, password: 'b\"\\c'}");
                    ProducerTemplate template = refused.camelContext().createProducerTemplate()) {
                template.sendBody(refused.camelContext().getRoute("output-out").getEndpoint(), events);
                await().atMost(TIMEOUT).until(() -> !refused.outputs().get(0).up());
                assertThat(refused.outputs().get(0).lastError()).contains("client mechanism PLAIN");
            }

            try (Gateway gateway = start("{uri: 'kafka://" + broker.address() + "/tags', headers: {site: north}}")) {
                await().atMost(TIMEOUT).until(() -> gateway.outputs().get(0).delivered() == events.size());
            }

            List<ConsumerRecord<String, String>> records = consume(broker, (int) broker.recordCount("tags"));
            assertThat(records.stream()
                            .collect(Collectors.groupingBy(
                                    ConsumerRecord::key,
                                    Collectors.mapping(ConsumerRecord::value, Collectors.toList()))))
                    .isEqualTo(events.stream()
                            .collect(Collectors.groupingBy(
                                    event -> event instanceof TagEvent tag
                                            ? tag.tagId().toString()
                                            : "dock",
                                    Collectors.mapping(RfidEvent::toJson, Collectors.toList()))));
            assertThat(records.get(0).headers())
                    .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
                    .containsExactlyInAnyOrder(
                            "rfidType=read", "rfidReader=dock", "content-type=application/json", "site=north");
        }
    }

    private static List<ConsumerRecord<String, String>> consume(EmbeddedKafkaBroker broker, int count) {
        List<ConsumerRecord<String, String>> records = new ArrayList<>();
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", broker.address()), new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition("tags", 0)));
            consumer.seekToBeginning(consumer.assignment());
            await().atMost(TIMEOUT).pollInSameThread().until(() -> {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
                return records.size() >= count;
            });
        }
        return records;
    }
}
