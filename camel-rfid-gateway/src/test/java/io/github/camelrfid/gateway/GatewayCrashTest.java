package io.github.camelrfid.gateway;

import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static io.github.camelrfid.gateway.testing.SiteFixture.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.gateway.testing.GatewayJvm;
import io.github.camelrfid.gateway.testing.ServerProcess;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.WebhookServer;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Kills a gateway again and again while tags move, a reader stores reads, and outputs fail. The system property
 * {@code gatewayKills} sets the number of kills.
 */
@Tag("slow")
class GatewayCrashTest {
    private static final int KILLS = Integer.getInteger("gatewayKills", 2);
    private static final int MOVING_TAGS = 20;
    private static final int FIRST_STORED_SERIAL = 1000;

    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    private final Random random = new Random(18);
    private final Map<String, SohReader> zones =
            new TreeMap<>(Map.of("dock", new SohReader(), "shelf", new SohReader()));
    private final SohReader recorder = new SohReader().readContinuously(true);
    private final List<Gen2Tag> tags =
            IntStream.range(0, MOVING_TAGS).mapToObj(n -> Gen2Tag.of(epc(n))).toList();
    private final Set<String> stored = new TreeSet<>();

    @Test
    void everyOutputGetsEveryEventInOrderAndThePresentTagsAreRight() throws Exception {
        WebhookServer steady = site.closeAfterTest(new WebhookServer());
        WebhookServer flaky = site.closeAfterTest(new WebhookServer());
        site.read("""
                defaults: {emit: presence, departAfter: 300ms, delay: 20}
                readers: {dock: '%s', shelf: '%s', recorder: '%s?source=database&emit=reads'}
                outputs: {steady: '%s', flaky: '%s', stock: 'jdbc:sqlite:stock.db', archive: 'file:events'}
                """.formatted(
                serve(zones.get("dock")), serve(zones.get("shelf")), serve(recorder), steady.url(), flaky.url()));
        String database = "jdbc:sqlite:" + site.path("stock.db").toUri() + "?busy_timeout=30000";
        ServerProcess gateway = site.closeAfterTest(GatewayJvm.start(site.path("site.yaml")));
        assertThatThrownBy(() -> Gateway.start(SiteFile.read(site.path("site.yaml"))))
                .hasMessageContaining("Another gateway is using the dataDirectory");

        for (int kill = 0; kill < KILLS; kill++) {
            try (Connection blocker = DriverManager.getConnection(database);
                    Statement statement = blocker.createStatement()) {
                int status = kill % 2 == 0 ? 503 : 200;
                flaky.statusOfBody = body -> status;
                if (status == 200) {
                    statement.execute("BEGIN IMMEDIATE");
                }
                int killAt = steady.requests.size() + 5 + random.nextInt(25);
                awaitUntil(() -> {
                    moveAndStoreTags();
                    return steady.requests.size() >= killAt;
                });
                gateway.kill();
            }
            moveAndStoreTags();
            gateway.start();
        }
        flaky.statusOfBody = body -> 200;

        SiteFixture.awaitValue(
                () -> Set.copyOf(query(database, "SELECT tag_id, zone FROM rfid_present_tags")), presentTags()::equals);
        // Compare tag ids instead of event ids. After a kill, the gateway can fetch a read from the reader's memory
        // again, and that read then gets a new event id.
        awaitSame(() -> query(database, "SELECT tag_id FROM rfid_events WHERE type = 'read'"), () -> stored);
        for (Callable<List<RfidEvent>> output :
                List.<Callable<List<RfidEvent>>>of(steady::accepted, flaky::accepted, this::archived)) {
            awaitSame(() -> tagsOfReads(output.call()), () -> stored);
            awaitSame(
                    () -> output.call().stream()
                            .filter(event -> event.type() != EventType.READ)
                            .map(RfidEvent::eventId)
                            .toList(),
                    () -> query(database, "SELECT event_id FROM rfid_events WHERE type <> 'read'"));
        }
        for (List<RfidEvent> events : List.of(steady.accepted(), flaky.accepted(), archived())) {
            assertThat(replayPresence(events)).isEqualTo(presentTags());
        }
        assertThat(flaky.requests).anyMatch(request -> request.status() == 503);
        System.out.println(KILLS + " kills, " + Set.copyOf(archived()).size() + " events, none lost");
    }

    private static void awaitSame(Callable<Collection<String>> actual, Callable<Collection<String>> expected) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(
                        () -> assertThat(new TreeSet<>(actual.call())).isEqualTo(new TreeSet<>(expected.call())));
    }

    private String serve(SohReader reader) {
        return site.closeAfterTest(reader.serveTcp()).uri();
    }

    private void moveAndStoreTags() {
        Gen2Tag tag = tags.get(random.nextInt(tags.size()));
        zones.values().forEach(reader -> reader.remove(tag));
        int place = random.nextInt(3);
        if (place < 2) {
            zones.get(place == 0 ? "dock" : "shelf").add(tag);
        }
        String id = epc(FIRST_STORED_SERIAL + stored.size());
        stored.add(id);
        recorder.store(Gen2Tag.of(id));
    }

    private Set<String> presentTags() {
        return zones.entrySet().stream()
                .flatMap(zone -> zone.getValue().tags().stream().map(tag -> tag.id() + "|" + zone.getKey()))
                .collect(Collectors.toSet());
    }

    private static Set<String> tagsOfReads(List<RfidEvent> events) {
        return events.stream()
                .filter(event -> event.type() == EventType.READ)
                .map(event -> ((TagEvent) event).tagId().toString())
                .collect(Collectors.toSet());
    }

    private List<RfidEvent> archived() throws IOException {
        List<RfidEvent> events = new ArrayList<>();
        try (Stream<Path> files = Files.list(site.path("events"))) {
            for (Path file : files.sorted().toList()) {
                String text = Files.readString(file);
                text.substring(0, text.lastIndexOf('\n') + 1)
                        .lines()
                        .map(RfidEvent::fromJson)
                        .forEach(events::add);
            }
        }
        return events;
    }

    /**
     * Applies the presence events in order, without duplicates, and returns the tags that remain present. Checks that
     * each move or departure starts in the zone in which the tag's previous event left it.
     */
    private static Set<String> replayPresence(List<RfidEvent> events) {
        Map<TagId, String> present = new HashMap<>();
        for (RfidEvent event : new LinkedHashSet<>(events)) {
            TagEvent tag = (TagEvent) event;
            if (tag.type() == EventType.DEPARTED) {
                assertThat(present.remove(tag.tagId())).as(tag.toJson()).isEqualTo(tag.zone());
            } else if (tag.type() != EventType.READ) {
                assertThat(present.put(tag.tagId(), tag.zone()))
                        .as(tag.toJson())
                        .isEqualTo(tag.fromZone());
            }
        }
        return present.entrySet().stream()
                .map(tag -> tag.getKey() + "|" + tag.getValue())
                .collect(Collectors.toSet());
    }
}
