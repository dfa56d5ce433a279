package io.github.camelrfid.reliability;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/**
 * One of the routes in the JVM that {@link CrashTest} kills repeatedly. The route has a spool, writes a tag for each
 * event, and often fails after the write. The simulated readers run in the test's own JVM, so their lists of received
 * requests survive each kill.
 */
final class SpooledChangeCrashScenario {
    private static final int MAX_BACKLOG = 100;

    private final SimulatedReader source;
    private final RouteTagWriteChecker checker;
    private final String name;
    private final Path log;
    private final String argument;
    private int events;

    SpooledChangeCrashScenario(CamelRfidExtension fixture, Path folder, SimulatedReader source, SimulatedReader writer)
            throws IOException {
        this.source = source.readContinuously(true);
        checker = new RouteTagWriteChecker(writer);
        name = "writes by " + writer.protocol();
        log = Files.createFile(folder.resolve("writes-" + writer.protocol()));
        String sourceUri = fixture.serveTcp(source)
                + (source instanceof SohReader ? "?source=database&delay=5" : "?source=push")
                + "&spoolDirectory=" + folder.resolve("spool-" + writer.protocol());
        argument = String.join(
                "|",
                sourceUri,
                fixture.serveTcp(writer) + "?timeout=5s" + FaultScenario.shortInventories(writer),
                log.toString());
    }

    /** Returns the command-line argument that the gateway passes to {@link #addRoute}. */
    String argument() {
        return argument;
    }

    /** Adds the route. This method runs in the gateway's JVM. */
    static void addRoute(RouteBuilder routes, String argument, boolean batched) {
        String[] parts = argument.split("\\|", -1);
        Path log = Path.of(parts[2]);
        RouteDefinition route = routes.from(parts[0] + FaultScenario.batchOptions(batched));
        RouteTagWriteChecker.addWrite(route, batched, parts[1], exchange -> append(log, "started", exchange))
                .process(exchange -> {
                    append(log, RouteTagWriteChecker.isWritten(exchange) ? "written" : "unknown", exchange);
                    if (ThreadLocalRandom.current().nextInt(4) == 0) {
                        append(log, "failed", exchange);
                        throw new IOException("the sink is down");
                    }
                    append(log, "delivered", exchange);
                });
    }

    /** Appends a line that ends with a dot, so that a line truncated by a kill can be recognized. */
    private static void append(Path log, String step, Exchange exchange) throws IOException {
        String line = "\n" + step + " " + RouteTagWriteChecker.eventNumber(exchange) + " .";
        Files.writeString(log, line, US_ASCII, StandardOpenOption.APPEND);
    }

    /**
     * Makes the source reader produce one more read for the route. Does nothing if the route is not connected, or if it
     * has too many earlier reads left to process.
     */
    void supply() {
        if (source.openLinks() == 0 || events - checker.highestSent() > MAX_BACKLOG) {
            return;
        }
        Gen2Tag tag = Gen2Tag.of(FaultScenario.epc(events++));
        if (source instanceof SohReader database) {
            database.store(tag);
        } else {
            source.push(tag);
        }
    }

    /** Produces reads for the route until the route has sent one more tag write. */
    void awaitWrite(ChildJvm gateway) {
        int before = checker.sentCount();
        gateway.awaitUntil(() -> {
            supply();
            return checker.sentCount() > before;
        });
    }

    boolean isSourceEmpty() {
        return !(source instanceof SohReader database) || database.database().isEmpty();
    }

    /** Checks the writes and the deliveries after the gateway's last run. */
    void verify() throws IOException {
        List<String> lines = Files.readAllLines(log);
        // A soh reader stores its reads, so every read must be delivered. Other readers push their reads, and a kill
        // loses the reads that have not reached the spool. For those readers, expect only the events for which the
        // route has logged "started", because such events were already in the spool.
        Set<Integer> expected = source instanceof SohReader
                ? IntStream.range(0, events).boxed().collect(Collectors.toSet())
                : eventsAt("started", lines);
        assertThat(eventsAt("delivered", lines)).as("events of %s", name).isEqualTo(expected);
        checker.verify(name, eventsAt("written", lines));
        System.out.printf(
                "CrashTest: %s: %d events, %d sent, %d failed after the write, %d with an unknown outcome%n",
                name,
                expected.size(),
                checker.sentCount(),
                eventsAt("failed", lines).size(),
                eventsAt("unknown", lines).size());
    }

    private static Set<Integer> eventsAt(String step, List<String> lines) {
        return lines.stream()
                .filter(line -> line.startsWith(step + " ") && line.endsWith(" ."))
                .map(line -> Integer.valueOf(line.split(" ", -1)[1]))
                .collect(Collectors.toSet());
    }
}
