package io.github.camelrfid.reliability;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import io.github.camelrfid.testing.MmFrames;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheckAware;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a gateway JVM repeatedly, and checks that no event committed to the spool is lost and that no tag write is sent
 * twice. The gateway delivers batches after two of every three starts, and single events after the third. Use
 * {@code -Dkills=200} for a long run.
 */
@Tag("slow")
class CrashTest {
    private static final int KILLS = Integer.getInteger("kills", 20);
    private static final int PUSHED_TAGS = 2000;
    private static final int ANTENNAS = 32;
    private static final int STRONGEST_RSSI_DBM = -20;
    private static final int LONGEST_LINE = 100;
    private static final int BATCHED_ARGUMENT = 4;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final SohReader direct = new SohReader().readContinuously(true);
    private final SohReader spooled = new SohReader().readContinuously(true);
    private final MmReader pushing = new MmReader().readContinuously(true);
    private final Map<SohReader, Integer> stored = new HashMap<>(Map.of(direct, 0, spooled, 0));
    private int pushed;
    private int truncatedFrames;

    /** The indexes of the pushed reads that were sent on each link. */
    private final Map<Long, BitSet> pushedOnLink = new HashMap<>();

    /**
     * One attempt to deliver an event, parsed from a line of the file that the child JVM writes.
     *
     * @param number for a pushed read, which of the tag's reads this is. The test encodes this number in the read's
     *     antenna and RSSI
     */
    private record Attempt(String route, boolean done, String eventId, String tagId, int number) {
        static Attempt of(String text) {
            String[] words = text.split(" ", -1);
            return new Attempt(words[0], words[1].equals("done"), words[2], words[3], Integer.parseInt(words[4]));
        }
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void noCommittedEventIsLostAndNoChangeIsSentTwice() throws Exception {
        long seed = Long.getLong("seed", new SecureRandom().nextLong());
        System.out.println("CrashTest: -Dseed=" + seed + " -Dkills=" + KILLS);
        Random random = new Random(seed);
        Random cuts = new Random(random.nextLong());
        direct.inject(Fault.cut().randomly(0.05, random.nextLong()));
        spooled.inject(Fault.cut().randomly(0.05, random.nextLong()));
        List<SpooledChangeCrashScenario> changes = List.of(
                new SpooledChangeCrashScenario(fixture, folder, new MmReader(), new SohReader()),
                new SpooledChangeCrashScenario(fixture, folder, new SohReader(), new MmReader()),
                new SpooledChangeCrashScenario(fixture, folder, new SohReader(), new RrhfReader()),
                new SpooledChangeCrashScenario(
                        fixture, folder, new LlrpReader(), new LlrpReader().variants(LlrpReader.Variant.IMPINJ)));
        Object[] arguments = Stream.concat(
                        Stream.of(
                                folder,
                                fixture.serveTcp(direct),
                                fixture.serveTcp(spooled),
                                fixture.serveTcp(pushing),
                                false),
                        changes.stream().map(SpooledChangeCrashScenario::argument))
                .toArray();
        File journal = Files.createFile(folder.resolve("journal")).toFile();

        for (int kill = 0; kill < KILLS; kill++) {
            arguments[BATCHED_ARGUMENT] = kill % 3 != 2;
            try (ChildJvm gateway = new ChildJvm(folder, 96, Gateway.class, arguments)) {
                if (kill % 4 == 0) {
                    // Kill the JVM during its startup, while it creates or recovers its spools.
                    gateway.awaitLine("starting");
                    long killAt = System.nanoTime() + random.nextLong(TimeUnit.MILLISECONDS.toNanos(400));
                    gateway.awaitUntil(() -> System.nanoTime() - killAt > 0);
                } else {
                    gateway.awaitLine("started");
                    if (kill % 2 == 1) {
                        // A restarted gateway needs some time to send its first tag write. Wait for that write, so that
                        // the kill has a chance to interrupt a write.
                        changes.forEach(scenario -> scenario.awaitWrite(gateway));
                    }
                    long killAt = journal.length() + random.nextInt(3000 * LONGEST_LINE);
                    gateway.awaitUntil(() -> {
                        changes.forEach(SpooledChangeCrashScenario::supply);
                        return supplyReads(cuts) && journal.length() > killAt;
                    });
                }
                // Only one error is expected in the log: "Not sending write". It reports a write that an earlier kill
                // interrupted, and whose outcome is therefore unknown.
                assertThat(gateway.output().lines().filter(line -> !line.contains("Not sending write")))
                        .noneMatch(line -> line.contains("ERROR") || line.contains("Dropped"));
            }
        }
        try (ChildJvm gateway = new ChildJvm(folder, 96, Gateway.class, arguments)) {
            gateway.awaitUntil(() -> direct.database().isEmpty()
                    && spooled.database().isEmpty()
                    && changes.stream().allMatch(SpooledChangeCrashScenario::isSourceEmpty));
            gateway.finish();
        }
        verifyDeliveries(Files.readAllLines(journal.toPath()).stream()
                .filter(line -> line.endsWith(" ."))
                .map(Attempt::of)
                .collect(Collectors.groupingBy(Attempt::route)));
        for (SpooledChangeCrashScenario scenario : changes) {
            scenario.verify();
        }
    }

    private boolean supplyReads(Random cuts) {
        stored.replaceAll((reader, count) -> {
            int more = reader.database().size() < 200 ? 100 : 0;
            reader.store(CamelRfidExtension.tags(count, count + more));
            return count + more;
        });
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        int first = pushed;
        long link = pushing.totalLinks();
        for (int end = pushed + (pushing.openLinks() > 0 ? 50 : 0); pushed < end; pushed++) {
            int number = pushed / PUSHED_TAGS;
            if (cuts.nextInt(10) == 0) {
                frames.writeBytes(MmFrames.truncatedRead(cuts));
                truncatedFrames++;
            }
            frames.writeBytes(MmFrames.read(
                    CamelRfidExtension.epc(pushed % PUSHED_TAGS),
                    number % ANTENNAS,
                    STRONGEST_RSSI_DBM - number / ANTENNAS));
        }
        pushing.send(frames.toByteArray());
        if (link == pushing.totalLinks()) {
            pushedOnLink.computeIfAbsent(link, key -> new BitSet()).set(first, pushed);
        }
        return true;
    }

    /**
     * Checks that every delivered tag was really pushed by the reader, and that no read is lost. Reads that are still
     * in the socket when the JVM is killed cannot be saved. The test therefore looks only for gaps: a missing read
     * between two delivered reads of the same connection.
     */
    private void verifyPushedFrames(List<Attempt> lines) {
        List<String> tags = CamelRfidExtension.epcs(0, PUSHED_TAGS);
        Map<String, Integer> indexes =
                IntStream.range(0, PUSHED_TAGS).boxed().collect(Collectors.toMap(tags::get, n -> n));
        assertThat(lines.stream().map(Attempt::tagId).filter(id -> !indexes.containsKey(id)))
                .as("invented tags")
                .isEmpty();
        BitSet committed = new BitSet();
        lines.forEach(line -> committed.set(line.number() * PUSHED_TAGS + indexes.get(line.tagId())));
        assertThat(committed.length()).as("the last read").isLessThanOrEqualTo(pushed);
        pushedOnLink.forEach((link, sent) -> {
            BitSet arrived = (BitSet) sent.clone();
            arrived.and(committed);
            assertThat(sent.stream()
                            .dropWhile(n -> !arrived.get(n))
                            .filter(n -> n < arrived.length() && !arrived.get(n)))
                    .as("whole frames lost on link %d", link)
                    .isEmpty();
        });
        System.out.printf(
                "CrashTest: %d cut pushes, %d cut replies%n",
                truncatedFrames, direct.faultCount() + spooled.faultCount());
    }

    private void verifyDeliveries(Map<String, List<Attempt>> journal) {
        for (String route : List.of("direct", "spooled")) {
            List<String> done = journal.get(route).stream()
                    .filter(Attempt::done)
                    .map(Attempt::tagId)
                    .toList();
            Set<String> distinct = Set.copyOf(done);
            List<String> records = CamelRfidExtension.epcs(0, stored.get(route.equals("direct") ? direct : spooled));
            assertThat(records.stream().filter(id -> !distinct.contains(id)))
                    .as("lost by %s", route)
                    .isEmpty();
            assertThat(distinct.size()).isEqualTo(records.size());
            System.out.printf(
                    "CrashTest: %s: %d records, %d delivered again%n",
                    route, records.size(), done.size() - records.size());
        }

        verifyPushedFrames(journal.get("pushed"));

        // An exchange starts only after its event is committed to the spool, so every attempt for the same read must
        // have the same event id.
        Map<List<Object>, String> eventIds = new HashMap<>();
        Set<String> done = new HashSet<>();
        Map<String, Integer> latestNumber = new HashMap<>();
        for (Attempt line : journal.get("pushed")) {
            assertThat(eventIds.computeIfAbsent(List.of(line.tagId(), line.number()), read -> line.eventId()))
                    .isEqualTo(line.eventId());
            if (line.done() && done.add(line.eventId())) {
                assertThat(line.number())
                        .as("the order of %s", line.tagId())
                        .isGreaterThan(latestNumber.getOrDefault(line.tagId(), -1));
                latestNumber.put(line.tagId(), line.number());
            }
        }
        assertThat(eventIds.values().stream().filter(id -> !done.contains(id)))
                .as("lost by pushed")
                .isEmpty();
        long redelivered = journal.get("pushed").stream().filter(Attempt::done).count() - done.size();
        System.out.printf("CrashTest: pushed: %d committed, %d delivered again%n", done.size(), redelivered);
    }

    /** The gateway application. Its routes fail at random, and record each attempt in a file that survives a kill. */
    static final class Gateway {
        public static void main(String[] arguments) throws Exception {
            Path folder = Path.of(arguments[0]);
            Map<String, String> uris = new LinkedHashMap<>();
            uris.put("spooled", arguments[2] + "?source=database&delay=5&spoolDirectory=" + folder.resolve("a"));
            uris.put("pushed", arguments[3] + "?source=push&spoolDirectory=" + folder.resolve("b"));
            uris.put("direct", arguments[1] + "?source=database&delay=5");
            try (OutputStream journal =
                            new FileOutputStream(folder.resolve("journal").toFile(), true);
                    CamelContext context = new DefaultCamelContext()) {
                context.disableJMX();
                context.start();
                System.out.println("starting");
                RouteBuilder.addRoutes(context, routes -> {
                    boolean batched = Boolean.parseBoolean(arguments[BATCHED_ARGUMENT]);
                    uris.forEach((name, uri) -> FaultScenario.forEachEvent(
                                    routes.from(uri + FaultScenario.batchOptions(batched)), batched, true)
                            .process(exchange -> recordAttempt(journal, name, exchange)));
                    Stream.of(arguments)
                            .skip(BATCHED_ARGUMENT + 1)
                            .forEach(route -> SpooledChangeCrashScenario.addRoute(routes, route, batched));
                });
                System.out.println("started");
                ChildJvm.awaitParent();
                CamelRfidExtension.awaitUntil(() -> context.getRoutes().stream()
                        .map(route -> ((HealthCheckAware) route.getConsumer())
                                .getHealthCheck()
                                .call()
                                .getDetails())
                        .allMatch(details ->
                                details.getOrDefault("rfid.spoolDepth", 0L).equals(0L)));
            }
        }

        private static void recordAttempt(OutputStream journal, String route, Exchange exchange) throws IOException {
            TagEvent event = exchange.getMessage().getBody(TagEvent.class);
            boolean fails = ThreadLocalRandom.current().nextInt(route.equals("direct") ? 500 : 20) == 0;
            int number = event.antenna() + ANTENNAS * (STRONGEST_RSSI_DBM - event.rssiDbm());
            // Each logged line ends with a dot, so that a line that was truncated when the JVM was killed can be
            // recognized.
            journal.write(String.join(
                            " ",
                            "\n" + route,
                            fails ? "failed" : "done",
                            event.eventId(),
                            event.tagId().toString(),
                            String.valueOf(number),
                            ".")
                    .getBytes(US_ASCII));
            if (fails) {
                throw new IOException("the sink is down");
            }
        }
    }
}
