package io.github.camelrfid.examples.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.KafkaTopicReader;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedTag;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.main.Main;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs two gateways with one reader each, two Streams instances, and twelve tags that cover all partitions. */
class SitePresenceApplicationTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);
    private static final Duration DEPART_AFTER = Duration.ofSeconds(2);
    private static final int INVENTORY = 0x20;

    @TempDir
    Path spools;

    private final MmReader dock = new MmReader();
    private final MmReader shelf = new MmReader();
    private final List<Gen2Tag> tags = IntStream.range(0, 12)
            .mapToObj(n -> Gen2Tag.of("%024d".formatted(n)))
            .toList();
    private final Map<String, List<String>> expected = new TreeMap<>();
    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private KafkaTopicReader presence;

    @AfterEach
    void stopAll() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void neitherAKilledInstanceNorAGatewayOutageCausesAFalseEvent() throws Exception {
        TcpRelay network = closeAfterTest(new TcpRelay());
        LocalKafka kafka = closeAfterTest(LocalKafka.startedWithRelay(network.port()));
        network.forwardTo(kafka.relayedPort());
        Map<String, String> instance = Map.of(
                "role",
                "presence",
                "brokers",
                kafka.brokers(),
                "departAfter",
                DEPART_AFTER.toString(),
                "streams.session.timeout.ms",
                "6000",
                "streams.transaction.timeout.ms",
                "6000");
        ChildJvm instanceToKill = closeAfterTest(new ChildJvm("instance", SitePresenceApplication.class, instance));
        start(instance);
        startGateway(dock, "dock", kafka.brokers());
        startGateway(shelf, "shelf", "127.0.0.1:" + network.port());
        presence = closeAfterTest(new KafkaTopicReader(kafka.brokers(), "presence"));
        Admin admin = closeAfterTest(Admin.create(Map.of("bootstrap.servers", kafka.brokers())));

        add(dock, "arrived dock", tags.subList(0, 6));
        add(shelf, "arrived shelf", tags.subList(6, 12));
        awaitExpected();
        await().atMost(TIMEOUT)
                .until(
                        () -> partitionsPerInstance(admin),
                        partitionsPerInstance ->
                                partitionsPerInstance.size() == 2 && !partitionsPerInstance.contains(0L));
        assertThat(presence.records().stream().map(ConsumerRecord::partition).distinct())
                .hasSize(4);

        // Kill one Streams instance, then move and remove tags before the other instance has taken over its Kafka
        // partitions. The surviving instance must still report these moves and departures.
        instanceToKill.kill();
        move(dock, shelf, "moved shelf", tags.subList(0, 2));
        move(shelf, dock, "moved dock", tags.subList(6, 8));
        remove(dock, "departed dock", tags.subList(2, 3));
        remove(shelf, "departed shelf", tags.subList(8, 9));
        awaitExpected();
        await().atMost(TIMEOUT).until(() -> partitionsPerInstance(admin).equals(List.of(4L)));

        // Cut the shelf gateway's network, so that its reads collect in its spool. Tag 3 then moves from the dock to
        // the shelf. The topology must wait for the spooled reads, or it would wrongly report that tag 3 has departed.
        network.cut(true);
        move(dock, shelf, "moved shelf", tags.subList(3, 4));
        move(shelf, dock, "moved dock", tags.subList(9, 10));
        remove(shelf, "departed shelf", tags.subList(10, 11));
        add(shelf, "arrived shelf", tags.subList(2, 3));
        int before = presence.records().size();
        awaitReading(DEPART_AFTER.multipliedBy(2));
        remove(shelf, "departed shelf", tags.subList(2, 3));
        assertThat(presence.records()).hasSize(before);
        network.cut(false);
        awaitExpected();

        // Finally, remove all tags and wait for their departures. This also catches any unexpected event that is still
        // on its way: each tag's events arrive in order, so such an event arrives before the tag's departure.
        remove(dock, "departed dock", dock.tags());
        remove(shelf, "departed shelf", shelf.tags());
        awaitExpected();
    }

    private void add(MmReader reader, String event, List<? extends SimulatedTag> tagGroup) {
        reader.add(tagGroup.toArray(SimulatedTag[]::new));
        expect(event, tagGroup);
    }

    private void remove(MmReader reader, String event, List<? extends SimulatedTag> tagGroup) {
        reader.remove(tagGroup.toArray(SimulatedTag[]::new));
        expect(event, tagGroup);
    }

    private void move(MmReader from, MmReader to, String event, List<Gen2Tag> tagGroup) {
        add(to, event, tagGroup);
        from.remove(tagGroup.toArray(SimulatedTag[]::new));
    }

    private void expect(String event, List<? extends SimulatedTag> tagGroup) {
        tagGroup.forEach(tag ->
                expected.computeIfAbsent(tag.id(), id -> new ArrayList<>()).add(event));
    }

    private void awaitExpected() {
        await().atMost(TIMEOUT).untilAsserted(() -> {
            Map<String, List<String>> seen = new TreeMap<>();
            for (ConsumerRecord<String, String> record : presence.records()) {
                TagEvent event = TagEvent.fromJson(record.value());
                seen.computeIfAbsent(record.key(), id -> new ArrayList<>()).add(event.type() + " " + event.zone());
            }
            assertThat(seen).isEqualTo(expected);
        });
    }

    /**
     * Waits until both readers have been polled for at least the given time. The time is derived from the number of
     * inventories, which are at least 200 ms apart.
     */
    private void awaitReading(Duration time) {
        for (MmReader reader : List.of(dock, shelf)) {
            reader.clearRequests();
        }
        await().atMost(TIMEOUT)
                .until(() -> Stream.of(dock, shelf)
                        .allMatch(reader -> reader.requests(INVENTORY).size() > time.toMillis() / 200));
    }

    /** Returns, for each Streams instance, how many partitions of the repartitioned inventory rounds it is assigned. */
    private static List<Long> partitionsPerInstance(Admin admin) throws Exception {
        return admin
                .describeConsumerGroups(List.of("rfid-presence"))
                .all()
                .get()
                .get("rfid-presence")
                .members()
                .stream()
                .map(member -> member.assignment().topicPartitions().stream()
                        .filter(partition -> partition.topic().contains("slices"))
                        .count())
                .toList();
    }

    private void startGateway(MmReader reader, String name, String brokers) {
        start(Map.of(
                "role",
                "gateway",
                "brokers",
                brokers,
                "spool",
                spools.toString(),
                "readers",
                closeAfterTest(reader.serveTcp()).uri() + "?timeout=30s&readerName=" + name));
    }

    private void start(Map<String, String> properties) {
        Main main = SitePresenceApplication.application();
        properties.forEach(main::addOverrideProperty);
        closeAfterTest(main::stop);
        main.start();
    }

    private <T extends AutoCloseable> T closeAfterTest(T started) {
        running.push(started);
        return started;
    }
}
