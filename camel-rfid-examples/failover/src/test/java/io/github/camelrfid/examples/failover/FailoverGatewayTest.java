package io.github.camelrfid.examples.failover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.KafkaTopicReader;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailoverGatewayTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final String STARTED_MESSAGE = "Routes startup";
    private static final String STAYS = "3034257BF7194E4000000001";
    private static final String LEAVES = "3034257BF7194E4000000002";

    @TempDir
    Path locks;

    private final SohReader reader = new SohReader().readContinuously(true);
    private final Gen2Tag leaving = Gen2Tag.of(LEAVES);
    private final MmReader shelf = new MmReader().add(Gen2Tag.of(STAYS), leaving);
    private final TcpServer shelfServer = shelf.serveTcp();
    private final List<ChildJvm> gateways = new ArrayList<>();
    private final Set<String> stored = new HashSet<>();
    private final AtomicInteger maxOpenLinks = new AtomicInteger();
    private final AtomicReference<Runnable> atNextRemoval = new AtomicReference<>();

    @AfterEach
    void killAll() {
        gateways.forEach(ChildJvm::kill);
        shelfServer.close();
    }

    @Test
    void oneGatewayIsConnectedAtATimeAndNeitherAKillNorAStopLosesARecord() throws Exception {
        reader.onRequest(request -> {
            maxOpenLinks.accumulateAndGet(reader.openLinks(), Math::max);
            Runnable planned = removesRecords(request) ? atNextRemoval.getAndSet(null) : null;
            if (planned != null) {
                planned.run();
            }
        });
        try (LocalKafka kafka = LocalKafka.started();
                TcpServer server = reader.serveTcp();
                KafkaTopicReader topic = new KafkaTopicReader(kafka.brokers(), "tags");
                KafkaTopicReader stock = new KafkaTopicReader(kafka.brokers(), "stock")) {
            ChildJvm first = start(server, kafka);
            store(150);
            awaitAllIn(topic);
            ChildJvm second = start(server, kafka);
            await().atMost(TIMEOUT).until(() -> second.hasPrinted(STARTED_MESSAGE));
            store(150);
            awaitAllIn(topic);
            assertThat(reader.totalLinks())
                    .as("links while the first gateway lives")
                    .isEqualTo(1);

            await().atMost(TIMEOUT).until(() -> transitions(stock).size() == 2);

            // The gateway fetches the reads that the reader has stored, and then tells the reader to delete them. Kill
            // the gateway at the worst moment: the reader deletes the reads, but its reply never arrives.
            atNextRemoval.set(() -> {
                first.kill();
                shelf.remove(leaving);
            });
            store(500);
            ChildJvm third = start(server, kafka);
            awaitAllIn(topic);
            assertThat(atNextRemoval).hasValue(null);
            assertThat(reader.totalLinks()).as("links after the kill").isEqualTo(2);

            await().atMost(TIMEOUT).until(() -> third.hasPrinted(STARTED_MESSAGE));
            ChildJvm active = second.hasPrinted("Sent ") ? second : third;
            // Stop the broker. The gateway then fetches the reader's stored reads, but cannot send them to Kafka.
            kafka.stop();
            store(150);
            await().atMost(TIMEOUT)
                    .during(Duration.ofSeconds(1))
                    .until(() -> reader.database().size() == 150);
            active.kill();
            kafka.start();
            awaitAllIn(topic);
            assertThat(reader.totalLinks()).as("links after the second kill").isEqualTo(3);

            ChildJvm fourth = start(server, kafka);
            await().atMost(TIMEOUT).until(() -> fourth.hasPrinted(STARTED_MESSAGE));
            store(500);
            (active == second ? third : second).stop();
            store(50);
            awaitAllIn(topic);
            assertThat(fourth.hasPrinted("Sent ")).isTrue();
            assertThat(reader.totalLinks()).as("links after the stop").isEqualTo(4);
            assertThat(maxOpenLinks).hasValue(1);
            await().atMost(TIMEOUT)
                    .untilAsserted(() -> assertThat(transitions(stock))
                            .containsExactlyInAnyOrder(STAYS + " arrived", LEAVES + " arrived", LEAVES + " departed"));
        }
    }

    /**
     * Returns the tag id and type of each event in the topic. An event that a gateway sent again after it was killed
     * has the same event id as the original, and is listed only once.
     */
    private static List<String> transitions(KafkaTopicReader stock) {
        return stock.values().stream()
                .map(TagEvent::fromJson)
                .distinct()
                .map(event -> event.tagId() + " " + event.type())
                .toList();
    }

    private static boolean removesRecords(Request request) {
        return request.code() == 0x06 && request.data().endsWith("01");
    }

    private ChildJvm start(TcpServer server, LocalKafka kafka) throws IOException {
        ChildJvm gateway = new ChildJvm(
                "gateway-" + gateways.size(),
                FailoverGateway.class,
                Map.of(
                        "reader",
                        server.uri() + "?source=database&timeout=30s",
                        "shelf",
                        shelfServer.uri() + "?departAfter=2s&timeout=30s",
                        "brokers",
                        kafka.brokers(),
                        "lockDirectory",
                        locks.toString(),
                        "org.slf4j.simpleLogger.log.org.apache.camel.impl",
                        "info"));
        gateways.add(gateway);
        return gateway;
    }

    private void store(int count) {
        Gen2Tag[] tags = new Gen2Tag[count];
        for (int i = 0; i < count; i++) {
            String id = "%024d".formatted(stored.size());
            stored.add(id);
            tags[i] = Gen2Tag.of(id);
        }
        reader.store(tags);
    }

    private void awaitAllIn(KafkaTopicReader topic) {
        await().atMost(TIMEOUT).untilAsserted(() -> {
            Set<String> missing = new TreeSet<>(stored);
            topic.values()
                    .forEach(json ->
                            missing.remove(TagEvent.fromJson(json).tagId().toString()));
            assertThat(missing).isEmpty();
            assertThat(reader.database()).isEmpty();
        });
    }
}
