package io.github.camelrfid.reliability;

import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that no presence event is lost when the application's JVM is killed repeatedly while tags come and go. At the
 * end, the delivered events must place each tag in the zone where it really is. The test has three readers: one with a
 * spool, and two that form a presence group without a spool. Use {@code -Dkills=200} for a long run.
 */
@Tag("slow")
class PresenceCrashTest {
    private static final int KILLS = Integer.getInteger("kills", 5);
    private static final int TAGS = 60;
    private static final List<String> TABLES = List.of("spooled", "group");

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final SohReader twoZones = new SohReader();
    private final MmReader dock = new MmReader();
    private final MmReader shelf = new MmReader().holdOffSeconds(0).readContinuously(true);
    private final Map<String, String> realZones = new HashMap<>();
    private final Map<String, Gen2Tag> tags = new HashMap<>();

    /** One event that a route received, as the gateway's JVM logged it in a file. */
    private record Delivery(String eventId, String type, String tagId, String zone, String fromZone) {
        /** Applies the event to a map from tag id to zone, and returns the zone that the map had for the tag before. */
        @Nullable
        String applyTo(Map<String, String> table) {
            return type.equals("departed") ? table.remove(tagId) : table.put(tagId, zone);
        }

        @Nullable
        String expectedEarlierZone() {
            return switch (type) {
                case "arrived" -> null;
                case "moved" -> fromZone;
                default -> zone;
            };
        }
    }

    @Test
    @Timeout(7200)
    void aTableBuiltFromTheEventsEndsEqualToTheRealTags() throws Exception {
        long seed = Long.getLong("seed", new SecureRandom().nextLong());
        System.out.println("PresenceCrashTest: -Dseed=" + seed + " -Dkills=" + KILLS);
        Random random = new Random(seed);
        Object[] arguments = {folder, fixture.serveTcp(twoZones), fixture.serveTcp(dock), fixture.serveTcp(shelf)};
        for (String table : TABLES) {
            Files.createFile(folder.resolve(table));
        }

        for (int kill = 0; kill < KILLS; kill++) {
            try (ChildJvm gateway = new ChildJvm(folder, 96, Gateway.class, arguments)) {
                // Every fourth kill happens during startup, while the gateway creates or restores its files of present
                // tags.
                boolean early = kill % 4 == 0;
                gateway.awaitLine(early ? "starting" : "started");
                long killAt = System.nanoTime() + random.nextLong(early ? 600_000_000L : 1_200_000_000L);
                long deliveredBytes = Files.size(folder.resolve("group"));
                gateway.awaitUntil(() -> {
                    moveATag(random);
                    return System.nanoTime() - killAt > 0
                            && (early || Files.size(folder.resolve("group")) > deliveredBytes);
                });
            }
            for (int i = 0; i < TAGS / 4; i++) {
                moveATag(random);
            }
        }

        try (ChildJvm gateway = new ChildJvm(folder, 96, Gateway.class, arguments)) {
            gateway.awaitLine("started");
            CamelRfidExtension.await().during(Duration.ofSeconds(1)).untilAsserted(() -> {
                for (String table : TABLES) {
                    assertThat(replay(table)).as(table).isEqualTo(realZones);
                }
            });
            gateway.finish();
        }
        for (String table : TABLES) {
            verifyNoTransitionIsMissing(table);
        }
    }

    private void moveATag(Random random) {
        String id = epc(random.nextInt(TAGS));
        Gen2Tag tag = tags.computeIfAbsent(id, Gen2Tag::of);
        List.<SimulatedReader>of(twoZones, dock, shelf).forEach(reader -> reader.remove(tag));
        realZones.remove(id);
        int antenna = random.nextInt(3);
        if (antenna > 0) {
            twoZones.add(tag.antenna(antenna));
            (antenna == 1 ? dock : shelf).add(tag);
            realZones.put(id, antenna == 1 ? "dock" : "shelf");
        }
    }

    private List<Delivery> deliveries(String table) throws IOException {
        return Files.readAllLines(folder.resolve(table)).stream()
                .filter(line -> line.endsWith(" ."))
                .map(line -> line.split(" ", -1))
                .map(words -> new Delivery(words[0], words[1], words[2], words[3], words[4]))
                .toList();
    }

    /** Builds a map from tag id to zone by applying the delivered events in order, including any duplicates. */
    private Map<String, String> replay(String table) throws IOException {
        Map<String, String> zones = new HashMap<>();
        deliveries(table).forEach(delivery -> delivery.applyTo(zones));
        return zones;
    }

    /**
     * Checks that no presence event is missing. For example, if one event moved a tag to zone A, the tag's next event
     * must be a move or a departure from zone A. Duplicate events are ignored.
     */
    private void verifyNoTransitionIsMissing(String table) throws IOException {
        List<Delivery> all = deliveries(table);
        List<Delivery> distinct = all.stream().distinct().toList();
        Map<String, String> zones = new HashMap<>();
        for (Delivery delivery : distinct) {
            assertThat(delivery.applyTo(zones)).as("%s: %s", table, delivery).isEqualTo(delivery.expectedEarlierZone());
        }
        assertThat(zones).as(table).isEqualTo(realZones);
        System.out.printf(
                "PresenceCrashTest: %s: %d events, %d repeated%n",
                table, distinct.size(), all.size() - distinct.size());
    }

    /**
     * The application that the test kills. Its routes sometimes fail, and some are slow, so that events are still being
     * delivered at each kill.
     */
    static final class Gateway {
        private Gateway() {}

        public static void main(String[] args) throws Exception {
            Path folder = Path.of(args[0]);
            String presence = "?emit=presence&departAfter=300ms&presenceDirectory=" + folder;
            String group = presence + "/group-tags&presenceGroup=site&readerName=";
            try (CamelContext context = new DefaultCamelContext()) {
                RouteBuilder.addRoutes(context, routes -> {
                    routes.errorHandler(routes.noErrorHandler());
                    routes.from(args[1] + presence + "/tags&delay=20&zones=1:dock,2:shelf&spoolDirectory=" + folder
                                    + "/spool")
                            .process(exchange -> append(folder.resolve("spooled"), exchange));
                    for (String uri :
                            List.of(args[2] + group + "dock&delay=20", args[3] + group + "shelf&source=push")) {
                        routes.from(uri)
                                .delay(5)
                                .syncDelayed()
                                .process(exchange -> append(folder.resolve("group"), exchange));
                    }
                });
                context.init();
                System.out.println("starting");
                context.start();
                System.out.println("started");
                ChildJvm.awaitParent();
            }
        }

        /** Appends a line that ends with a dot, so that a line truncated by a kill can be recognized. */
        private static void append(Path journal, Exchange exchange) throws IOException {
            if (ThreadLocalRandom.current().nextInt(10) == 0) {
                exchange.setRollbackOnly(true);
                return;
            }
            TagEvent event = exchange.getMessage().getBody(TagEvent.class);
            String line = "\n%s %s %s %s %s ."
                    .formatted(event.eventId(), event.type(), event.tagId(), event.zone(), event.fromZone());
            Files.writeString(journal, line, US_ASCII, StandardOpenOption.APPEND);
        }
    }
}
