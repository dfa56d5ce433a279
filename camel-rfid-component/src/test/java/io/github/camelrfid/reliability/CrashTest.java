package io.github.camelrfid.reliability;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Kills a gateway without warning, again and again. {@code -Dkills=200} is the long mode. */
class CrashTest {
    private static final int KILLS = Integer.getInteger("kills", 20);
    private static final int PUSHED_TAGS = 2000;
    private static final int ANTENNAS = 32;
    private static final int STRONGEST_RSSI_DBM = -20;
    private static final int LONGEST_LINE = 100;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final SohReader direct = new SohReader().readContinuously(true);
    private final SohReader spooled = new SohReader().readContinuously(true);
    private final MmReader pushing = new MmReader().readContinuously(true);
    private final Map<SohReader, Integer> stored = new HashMap<>(Map.of(direct, 0, spooled, 0));
    private int pushed;
    private int cutFrames;

    /** The indexes of the pushed reads that were sent on each link. */
    private final Map<Long, BitSet> pushedOnLink = new HashMap<>();

    /** What the gateway's journal says of one try. The number is a pushed read's place among those of its tag, which its antenna and RSSI spell. */
    private record Line(String route, boolean done, String eventId, String tagId, int number) {
        static Line of(String text) {
            String[] words = text.split(" ", -1);
            return new Line(words[0], words[1].equals("done"), words[2], words[3], Integer.parseInt(words[4]));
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
                new SpooledChangeCrashScenario(fixture, folder, new SohReader(), new RrhfReader()));
        Object[] arguments = Stream.concat(
                        Stream.of(
                                folder, fixture.serveTcp(direct), fixture.serveTcp(spooled), fixture.serveTcp(pushing)),
                        changes.stream().map(SpooledChangeCrashScenario::argument))
                .toArray();
        File journal = Files.createFile(folder.resolve("journal")).toFile();

        for (int kill = 0; kill < KILLS; kill++) {
            try (ChildJvm gateway = new ChildJvm(folder, 96, Gateway.class, arguments)) {
                if (kill % 4 == 0) {
                    // While the spools are made or recovered.
                    gateway.awaitLine("starting");
                    long moment = System.nanoTime() + random.nextLong(TimeUnit.MILLISECONDS.toNanos(400));
                    gateway.awaitUntil(() -> System.nanoTime() - moment > 0);
                } else {
                    gateway.awaitLine("started");
                    if (kill % 2 == 1) {
                        // Writes start later than reads. This wait makes the kill interrupt a steady flow of writes.
                        changes.forEach(scenario -> scenario.awaitWrite(gateway));
                    }
                    long moment = journal.length() + random.nextInt(3000 * LONGEST_LINE);
                    gateway.awaitUntil(() -> {
                        changes.forEach(SpooledChangeCrashScenario::supply);
                        return supply(cuts) && journal.length() > moment;
                    });
                }
                // A write that was in progress at a kill is logged as an error, because its outcome is unknown.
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
        check(Files.readAllLines(journal.toPath()).stream()
                .filter(line -> line.endsWith(" ."))
                .map(Line::of)
                .collect(Collectors.groupingBy(Line::route)));
        for (SpooledChangeCrashScenario scenario : changes) {
            scenario.verify();
        }
    }

    private boolean supply(Random cuts) {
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
                frames.writeBytes(MmFrames.cutRead(cuts));
                cutFrames++;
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

    /** A kill loses the reads that are still on the line, so only a gap among the reads of one link is a lost frame. */
    private void checkCutFrames(List<Line> lines) {
        List<String> tags = CamelRfidExtension.epcs(0, PUSHED_TAGS);
        Map<String, Integer> indexes =
                IntStream.range(0, PUSHED_TAGS).boxed().collect(Collectors.toMap(tags::get, n -> n));
        assertThat(lines.stream().map(Line::tagId).filter(id -> !indexes.containsKey(id)))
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
                "CrashTest: %d cut pushes, %d cut replies%n", cutFrames, direct.faultCount() + spooled.faultCount());
    }

    private void check(Map<String, List<Line>> journal) {
        for (String route : List.of("direct", "spooled")) {
            List<String> done = journal.get(route).stream()
                    .filter(Line::done)
                    .map(Line::tagId)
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

        checkCutFrames(journal.get("pushed"));

        // An exchange starts only for a committed event.
        Map<List<Object>, String> eventIds = new HashMap<>();
        Set<String> done = new HashSet<>();
        Map<String, Integer> latest = new HashMap<>();
        for (Line line : journal.get("pushed")) {
            assertThat(eventIds.computeIfAbsent(List.of(line.tagId(), line.number()), read -> line.eventId()))
                    .isEqualTo(line.eventId());
            if (line.done() && done.add(line.eventId())) {
                assertThat(line.number())
                        .as("the order of %s", line.tagId())
                        .isGreaterThan(latest.getOrDefault(line.tagId(), -1));
                latest.put(line.tagId(), line.number());
            }
        }
        assertThat(eventIds.values().stream().filter(id -> !done.contains(id)))
                .as("lost by pushed")
                .isEmpty();
        long again = journal.get("pushed").stream().filter(Line::done).count() - done.size();
        System.out.printf("CrashTest: pushed: %d committed, %d delivered again%n", done.size(), again);
    }

    /** Three routes that sometimes fail, and note each try in a journal that a kill does not undo. */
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
                    uris.forEach((name, uri) -> CamelRfidExtension.withoutIoErrorLogs(routes.from(uri))
                            .process(exchange -> note(journal, name, exchange)));
                    Stream.of(arguments).skip(4).forEach(route -> SpooledChangeCrashScenario.addRoute(routes, route));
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

        private static void note(OutputStream journal, String route, Exchange exchange) throws IOException {
            TagEvent event = exchange.getMessage().getBody(TagEvent.class);
            boolean fails = ThreadLocalRandom.current().nextInt(route.equals("direct") ? 500 : 20) == 0;
            int number = event.antenna() + ANTENNAS * (STRONGEST_RSSI_DBM - event.rssiDbm());
            // A line that a kill cuts short lacks its dot.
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
