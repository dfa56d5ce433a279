package io.github.camelrfid.examples.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.examples.support.TopicReader;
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

/** Two gateways with a reader each, two instances, and twelve tags, which is some in each partition. */
class SiteTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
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
    private TopicReader presence;

    @AfterEach
    void stopAll() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void neitherAKilledInstanceNorAGatewaysOutageMakesAFalseEvent() throws Exception {
        Relay network = keep(new Relay());
        LocalKafka kafka = keep(LocalKafka.startedWithRelay(network.port()));
        network.passTo(kafka.relayedPort());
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
        ChildJvm doomed = keep(new ChildJvm("instance", Site.class, instance));
        start(instance);
        startGateway(dock, "dock", kafka.brokers());
        startGateway(shelf, "shelf", "127.0.0.1:" + network.port());
        presence = keep(new TopicReader(kafka.brokers(), "presence"));
        Admin admin = keep(Admin.create(Map.of("bootstrap.servers", kafka.brokers())));

        add(dock, "arrived dock", tags.subList(0, 6));
        add(shelf, "arrived shelf", tags.subList(6, 12));
        awaitExpected();
        await().atMost(PATIENCE).until(() -> shares(admin), shares -> shares.size() == 2 && !shares.contains(0L));
        assertThat(presence.records().stream().map(ConsumerRecord::partition).distinct())
                .hasSize(4);

        // Until the other takes over, some partitions stand still while tags stay, swap places and leave.
        doomed.kill();
        move(dock, shelf, "moved shelf", tags.subList(0, 2));
        move(shelf, dock, "moved dock", tags.subList(6, 8));
        remove(dock, "departed dock", tags.subList(2, 3));
        remove(shelf, "departed shelf", tags.subList(8, 9));
        awaitExpected();
        await().atMost(PATIENCE).until(() -> shares(admin).equals(List.of(4L)));

        // The shelf's gateway reads on into its spool. Only its backlog tells that tag 3 is still on the site.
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

        // Whatever false event was still on its way would come before these.
        remove(dock, "departed dock", dock.tags());
        remove(shelf, "departed shelf", shelf.tags());
        awaitExpected();
    }

    private void add(MmReader reader, String event, List<? extends SimulatedTag> some) {
        reader.add(some.toArray(SimulatedTag[]::new));
        expect(event, some);
    }

    private void remove(MmReader reader, String event, List<? extends SimulatedTag> some) {
        reader.remove(some.toArray(SimulatedTag[]::new));
        expect(event, some);
    }

    private void move(MmReader from, MmReader to, String event, List<Gen2Tag> some) {
        add(to, event, some);
        from.remove(some.toArray(SimulatedTag[]::new));
    }

    private void expect(String event, List<? extends SimulatedTag> some) {
        some.forEach(tag ->
                expected.computeIfAbsent(tag.id(), id -> new ArrayList<>()).add(event));
    }

    private void awaitExpected() {
        await().atMost(PATIENCE).untilAsserted(() -> {
            Map<String, List<String>> seen = new TreeMap<>();
            for (ConsumerRecord<String, String> record : presence.records()) {
                TagEvent event = TagEvent.fromJson(record.value());
                seen.computeIfAbsent(record.key(), id -> new ArrayList<>()).add(event.type() + " " + event.zone());
            }
            assertThat(seen).isEqualTo(expected);
        });
    }

    /** Counted in rounds, which are at least 200 ms apart. */
    private void awaitReading(Duration time) {
        for (MmReader reader : List.of(dock, shelf)) {
            reader.clearRequests();
        }
        await().atMost(PATIENCE)
                .until(() -> Stream.of(dock, shelf)
                        .allMatch(reader -> reader.requests(INVENTORY).size() > time.toMillis() / 200));
    }

    /** For each instance, how many partitions of the tags it has. */
    private static List<Long> shares(Admin admin) throws Exception {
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
                keep(reader.serveTcp()).uri() + "?timeout=30s&readerName=" + name));
    }

    private void start(Map<String, String> properties) {
        Main main = Site.application();
        properties.forEach(main::addOverrideProperty);
        keep(main::stop);
        main.start();
    }

    private <T extends AutoCloseable> T keep(T started) {
        running.push(started);
        return started;
    }
}
