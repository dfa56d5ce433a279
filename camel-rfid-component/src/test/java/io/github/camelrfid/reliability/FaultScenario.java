package io.github.camelrfid.reliability;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.camel.builder.Builder;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;

/**
 * One part of {@link FaultTest}: a simulated reader with injected faults, a route, and a record of what the route
 * received. A single thread calls {@link #step}.
 */
abstract class FaultScenario {
    static final Duration TIMEOUT = Duration.ofMillis(100);

    /** The suffix that marks the name of a scenario whose route receives its events in batches. */
    static final String BATCHED = "-batched";

    final Random random;
    final SimulatedReader reader;
    final Set<String> completed = ConcurrentHashMap.newKeySet();
    final Set<String> failed = ConcurrentHashMap.newKeySet();
    final AtomicLong completions = new AtomicLong();
    volatile boolean faultsStopped;
    private final String name;
    private final Random routeRandom;

    FaultScenario(String name, SimulatedReader reader, long seed) {
        this.name = name;
        this.reader = reader;
        this.random = new Random(seed);
        this.routeRandom = new Random(random.nextLong());
    }

    /** Returns an EPC of decimal digits, which cannot be mistaken for the start of a frame in any protocol. */
    static String epc(int n) {
        return "%024d".formatted(n);
    }

    /**
     * Injects the faults that all scenarios use, plus the given faults. Each fault affects a request with the given
     * probability. For an LLRP reader the probability is divided by three, because a tag write takes about three times
     * as many requests as in the other protocols.
     */
    void injectFaults(double probability, Fault... additional) {
        double perRequest = reader instanceof LlrpReader ? probability / 3 : probability;
        Stream.concat(
                        Stream.of(
                                Fault.ignore(),
                                Fault.drop(),
                                Fault.late(),
                                Fault.delay(TIMEOUT.multipliedBy(3).dividedBy(2)),
                                Fault.doubled(),
                                Fault.split(),
                                Fault.corrupt(),
                                Fault.cut(),
                                Fault.disconnect(),
                                Fault.restart()),
                        Stream.of(additional))
                .forEach(fault -> reader.inject(fault.randomly(perRequest, random.nextLong())));
    }

    /** Starts a route that fails a random share of its exchanges. */
    void consume(CamelRfidExtension fixture, String uri, double failureRate) {
        fixture.consume(uri + batchOptions(isBatched()), route -> {
            forEachEvent(route, isBatched(), false).process(exchange -> {
                String id =
                        exchange.getMessage().getBody(TagEvent.class).tagId().toString();
                if (!faultsStopped && routeRandom.nextDouble() < failureRate) {
                    failed.add(id);
                    throw new IOException("the sink is down");
                }
                completed.add(id);
                completions.incrementAndGet();
            });
            route.stop();
        });
    }

    boolean isBatched() {
        return name.endsWith(BATCHED);
    }

    static String batchOptions(boolean batched) {
        return batched ? "&batchSize=8" : "";
    }

    /**
     * Returns the place in the route at which a test adds the steps that handle one event. Without batches, that is the
     * route itself. With batches, it is a {@code split} step that this method adds. If one event fails there, the whole
     * batch fails.
     */
    static ProcessorDefinition<?> forEachEvent(RouteDefinition route, boolean batched, boolean stopOnException) {
        CamelRfidExtension.withoutIoErrorLogs(route);
        return batched ? route.split(Builder.body()).stopOnException(stopOnException) : route;
    }

    /**
     * Makes the simulated reader available over TCP, and returns an endpoint URI for it. The URI contains the options
     * that must be the same for all endpoints of this reader.
     */
    String linkUri(CamelRfidExtension fixture) {
        return fixture.serveTcp(reader) + "?readerName=" + name + "&timeout=" + TIMEOUT.toMillis() + "&linkTimeout=1s"
                + shortInventories(reader);
    }

    /**
     * Returns a URI option that shortens each inventory to 10 ms if the reader is an LLRP reader. Otherwise returns an
     * empty string.
     */
    static String shortInventories(SimulatedReader reader) {
        return reader instanceof LlrpReader ? "&inventoryTime=10ms" : "";
    }

    long faultCount() {
        return reader.faultCount();
    }

    /** Generates some traffic, such as reads or commands. This method must return within a few seconds. */
    abstract void step() throws InterruptedException;

    /**
     * Waits for the remaining events after the faults have stopped, checks the results, and adds the counts to the
     * totals.
     */
    abstract void verify(Map<String, Long> totals);

    static void addTotal(Map<String, Long> totals, String name, long count) {
        totals.merge(name, count, Long::sum);
    }

    @Override
    public String toString() {
        return name;
    }
}
