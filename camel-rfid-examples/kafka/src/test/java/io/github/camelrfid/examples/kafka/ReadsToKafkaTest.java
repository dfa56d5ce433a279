package io.github.camelrfid.examples.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.examples.support.KafkaTopicReader;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadsToKafkaTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int TAGS = 3;
    private static final int FIRST_RSSI_DBM = -100;

    private static LocalKafka kafka;

    @TempDir
    Path spool;

    private final SohReader soh = new SohReader().readContinuously(true);
    private final MmReader mm = new MmReader().readContinuously(true);
    private final RrhfReader rrhf = new RrhfReader().readContinuously(true);
    private final Set<String> failedRoutes = ConcurrentHashMap.newKeySet();
    private int steps;
    private Main gateway;

    @BeforeAll
    static void startBroker() throws Exception {
        kafka = LocalKafka.started();
    }

    @AfterAll
    static void stopBroker() {
        kafka.close();
    }

    @AfterEach
    void stopGateway() {
        gateway.stop();
        Simulator.reset();
    }

    @Test
    void byDefaultThreeProtocolsReachOneTopicKeyedByTagId() {
        start(Map.of("topic", "default"));

        try (KafkaTopicReader topic = new KafkaTopicReader(kafka.brokers(), "default")) {
            await().atMost(TIMEOUT)
                    .until(() -> topic.values().stream()
                                    .map(json -> TagEvent.fromJson(json).reader())
                                    .distinct()
                                    .count()
                            == 3);
            assertThat(topic.records()).allSatisfy(record -> {
                TagEvent event = TagEvent.fromJson(record.value());
                assertThat(record.key()).isEqualTo(event.tagId().toString());
                assertThat(record.headers())
                        .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
                        .containsExactlyInAnyOrder("rfidType=read", "rfidReader=" + event.reader());
            });
        }
    }

    @Test
    void aBrokerRestartLosesNothingAndKeepsTheOrderOfEachTag() {
        try (TcpServer first = soh.serveTcp();
                TcpServer second = mm.serveTcp();
                TcpServer third = rrhf.serveTcp();
                KafkaTopicReader topic = new KafkaTopicReader(kafka.brokers(), "restart")) {
            Map<String, String> properties = Map.of(
                    "topic", "restart",
                    "readers",
                            first.uri() + "?readerName=soh&source=database&delay=20 " + second.uri()
                                    + "?readerName=mm&source=push " + third.uri() + "?readerName=rrhf&source=push",
                    "camel.component.kafka.maxBlockMs", "500",
                    "camel.component.kafka.requestTimeoutMs", "1000",
                    "camel.component.kafka.deliveryTimeoutMs", "1500");
            start(properties);
            awaitLinks();
            read(20);
            await().atMost(TIMEOUT).until(() -> !topic.records().isEmpty());

            CompletableFuture<Void> stopping = CompletableFuture.runAsync(kafka::stop);
            read(20);
            stopping.join();
            failedRoutes.clear();
            read(20);
            // The outage lasts longer than the Kafka producer's own retries, so only the spool can save these events.
            await().atMost(TIMEOUT).until(() -> failedRoutes.size() == 3);
            gateway.stop();
            start(properties);
            awaitLinks();
            read(10);
            CompletableFuture<Void> starting = CompletableFuture.runAsync(kafka::start);
            read(10);
            starting.join();
            read(10);

            await().atMost(TIMEOUT)
                    .untilAsserted(() -> assertThat(byTag(topic).values())
                            .map(List::size)
                            .isEqualTo(Collections.nCopies(3 * TAGS, steps)));
            List<Integer> signals = IntStream.range(FIRST_RSSI_DBM, FIRST_RSSI_DBM + steps)
                    .boxed()
                    .toList();
            assertThat(byTag(topic).values()).allSatisfy(events -> {
                assertThat(events).map(TagEvent::time).isSorted();
                if (events.get(0).tagType() == TagType.GEN2) {
                    assertThat(events).map(TagEvent::rssiDbm).isEqualTo(signals);
                }
            });
        }
    }

    @Test
    void aReadARoundAndAResultNeedNoMarshallingAndConvertBack() throws Exception {
        start(Map.of("topic", "unused"));
        String topic = "kafka:plain?brokers=" + kafka.brokers();
        Map<String, Object> sent = new ConcurrentHashMap<>();
        Map<String, Object> received = new ConcurrentHashMap<>();
        Map<String, Class<?>> types =
                Map.of("read", TagEvent.class, "round", TagRound.class, "result", OperationResult.class);
        Processor keep = exchange -> sent.putIfAbsent(
                exchange.getMessage().getHeader("rfidType", String.class),
                exchange.getMessage().getBody());

        RouteBuilder.addRoutes(gateway.getCamelContext(), routes -> {
            routes.from("rfid:mm:sim:a?repeatAfter=1h&ids=*1A85").process(keep).to(topic);
            routes.from("rfid:mm:sim:b?emit=rounds&delay=3600000").process(keep).to(topic);
            routes.from("rfid:mm:sim:c?repeatAfter=1h&ids=*1A85")
                    .to("rfid:mm:sim:c?operation=read&arg.bank=tid&arg.offset=0&arg.count=2")
                    .process(keep)
                    .to(topic);
            routes.from(topic + "&autoOffsetReset=earliest").process(exchange -> {
                String type = exchange.getMessage().getHeader("rfidType", String.class);
                received.put(type, exchange.getMessage().getMandatoryBody(types.get(type)));
            });
        });

        await().atMost(TIMEOUT).until(() -> received.size() == 3);
        types.forEach((name, type) -> assertThat(received.get(name))
                .isInstanceOf(type)
                .hasToString(sent.get(name).toString()));
        assertThat(((TagRound) received.get("round")).tags()).hasSize(4);
    }

    /**
     * Makes the simulated readers report each of their tags {@code moreSteps} times. The RSSI of a UHF read rises by 1
     * dB each time, so that the test can check the order of the events.
     */
    private void read(int moreSteps) {
        for (int end = steps + moreSteps; steps < end; steps++) {
            for (int tag = 0; tag < TAGS; tag++) {
                soh.store(Gen2Tag.of("A%023d".formatted(tag)).rssiDbm(FIRST_RSSI_DBM + steps));
                mm.push(Gen2Tag.of("B%023d".formatted(tag)).rssiDbm(FIRST_RSSI_DBM + steps));
                rrhf.push(Iso15693Tag.icode("E0040150%08d".formatted(tag)));
            }
            await().atMost(TIMEOUT)
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> soh.database().isEmpty());
        }
    }

    private void awaitLinks() {
        await().atMost(TIMEOUT)
                .until(() -> Stream.of(soh, mm, rrhf)
                        .allMatch(reader ->
                                reader.openLinks() == 1 && !reader.requests().isEmpty()));
    }

    /**
     * Groups the events by tag and drops duplicates. Only adjacent events need to be compared, because the spool never
     * resends an event once it has sent a later event of the same tag.
     */
    private static Map<String, List<TagEvent>> byTag(KafkaTopicReader topic) {
        Map<String, List<TagEvent>> byTag = new TreeMap<>();
        for (ConsumerRecord<String, String> record : topic.records()) {
            List<TagEvent> events = byTag.computeIfAbsent(record.key(), key -> new ArrayList<>());
            TagEvent event = TagEvent.fromJson(record.value());
            if (events.isEmpty() || !events.get(events.size() - 1).equals(event)) {
                events.add(event);
            }
        }
        return byTag;
    }

    private void start(Map<String, String> properties) {
        Stream.of(soh, mm, rrhf).forEach(SimulatedReader::clearRequests);
        gateway = ReadsToKafka.application();
        gateway.addOverrideProperty("brokers", kafka.brokers());
        gateway.addOverrideProperty("spool", spool.toString());
        properties.forEach(gateway::addOverrideProperty);
        gateway.start();
        gateway.getCamelContext().getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof CamelEvent.ExchangeFailedEvent failed) {
                    failedRoutes.add(failed.getExchange().getFromRouteId());
                }
            }
        });
    }
}
