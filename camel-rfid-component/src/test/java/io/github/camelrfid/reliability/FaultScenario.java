package io.github.camelrfid.reliability;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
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

/** One reader under faults, and the books that are kept of it. One thread takes its steps. */
abstract class FaultScenario {
    static final Duration TIMEOUT = Duration.ofMillis(100);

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

    /** Only decimal digits, which no family takes for the start of a frame. */
    static String epc(int n) {
        return "%024d".formatted(n);
    }

    /** Each of these strikes so many of the reader's requests. */
    void injectFaults(double each, Fault... more) {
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
                        Stream.of(more))
                .forEach(fault -> reader.inject(fault.randomly(each, random.nextLong())));
    }

    /** Starts a route that now and then fails. */
    void consume(CamelRfidExtension fixture, String uri, double failing) {
        fixture.consume(
                uri,
                route -> CamelRfidExtension.withoutIoErrorLogs(route)
                        .process(exchange -> {
                            String id = exchange.getMessage()
                                    .getBody(TagEvent.class)
                                    .tagId()
                                    .toString();
                            if (!faultsStopped && routeRandom.nextDouble() < failing) {
                                failed.add(id);
                                throw new IOException("the sink is down");
                            }
                            completed.add(id);
                            completions.incrementAndGet();
                        })
                        .stop());
    }

    /** The options that every endpoint on its link has. */
    String linkUri(CamelRfidExtension fixture) {
        return fixture.serveTcp(reader) + "?readerName=" + name + "&timeout=" + TIMEOUT.toMillis() + "&linkTimeout=1s";
    }

    long faultCount() {
        return reader.faultCount();
    }

    /** Gives the component some work, and returns within seconds. */
    abstract void step() throws InterruptedException;

    /** After the last fault: waits for all that must still come, checks the books, and adds them to the totals. */
    abstract void verify(Map<String, Long> totals);

    static void addTotal(Map<String, Long> totals, String name, long count) {
        totals.merge(name, count, Long::sum);
    }

    @Override
    public String toString() {
        return name;
    }
}
