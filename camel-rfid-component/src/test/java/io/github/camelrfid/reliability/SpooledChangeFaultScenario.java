package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.MmFrames;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;

/**
 * Tests that a route with a spool does not repeat a tag write when an event is retried. The route writes a tag for each
 * event, and a step after the write often fails. Faults are injected into the reader that writes the tags. If the
 * events come from another reader's database, that reader gets faults too, so some of its records are fetched twice.
 */
final class SpooledChangeFaultScenario extends FaultScenario {
    private static final int MAX_OPEN_EVENTS = 8;

    private final SimulatedReader source;
    private final RouteTagWriteChecker checker;
    private final Random failures;
    private final Semaphore freeSlots = new Semaphore(MAX_OPEN_EVENTS);
    private final Set<Integer> delivered = ConcurrentHashMap.newKeySet();
    private final Set<Integer> written = ConcurrentHashMap.newKeySet();
    private final AtomicLong failuresAfterWrite = new AtomicLong();
    private int events;

    SpooledChangeFaultScenario(
            CamelRfidExtension fixture,
            String name,
            SimulatedReader source,
            SimulatedReader writer,
            String spoolOption,
            long seed) {
        super(name, writer, seed);
        this.source = source.readContinuously(true);
        checker = new RouteTagWriteChecker(writer);
        failures = new Random(random.nextLong());
        injectFaults(0.01, Fault.refuse(), Fault.forgetWrite());
        String options = "?source=push";
        if (source instanceof SohReader) {
            options = "?source=database&delay=5&linkTimeout=1s&timeout=" + TIMEOUT.toMillis();
            source.inject(
                    Fault.ignore().randomly(0.02, random.nextLong()),
                    Fault.drop().randomly(0.02, random.nextLong()));
        }
        String writerUri = linkUri(fixture);
        fixture.consume(
                fixture.serveTcp(source) + options + "&exceptionHandler=#drops" + spoolOption
                        + batchOptions(isBatched()),
                route -> {
                    RouteTagWriteChecker.addWrite(route, isBatched(), writerUri, exchange -> {})
                            .process(this::afterWrite);
                    route.stop();
                });
        if (source instanceof MmReader pushing) {
            MmFrames.awaitPushSetup(pushing);
        }
    }

    private void afterWrite(Exchange exchange) throws IOException {
        int number = RouteTagWriteChecker.eventNumber(exchange);
        if (RouteTagWriteChecker.isWritten(exchange)) {
            written.add(number);
        }
        if (failuresAfterWrite.get() == 0 || (!faultsStopped && failures.nextInt(3) == 0)) {
            failuresAfterWrite.incrementAndGet();
            throw new IOException("the sink is down");
        }
        if (delivered.add(number)) {
            freeSlots.release();
        }
    }

    @Override
    void step() throws InterruptedException {
        if (freeSlots.tryAcquire(1, TimeUnit.SECONDS)) {
            Gen2Tag tag = Gen2Tag.of(epc(events++));
            if (source instanceof SohReader database) {
                database.store(tag);
            } else {
                source.push(tag);
            }
        }
    }

    @Override
    void verify(Map<String, Long> totals) {
        source.clearFaults();
        CamelRfidExtension.await()
                .untilAsserted(() -> assertThat(IntStream.range(0, events).filter(n -> !delivered.contains(n)))
                        .as("undelivered events of %s", this)
                        .isEmpty());
        CamelRfidExtension.awaitUntil(() ->
                !(source instanceof SohReader database) || database.database().isEmpty());
        checker.verify(toString(), written);
        addTotal(totals, "spooled changes: events", events);
        addTotal(totals, "spooled changes: sent", checker.sentCount());
        addTotal(totals, "spooled changes: route failed after the write", failuresAfterWrite.get());
    }
}
