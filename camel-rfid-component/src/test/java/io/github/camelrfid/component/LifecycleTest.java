package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.await;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.camel.spi.RouteController;
import org.apache.camel.support.service.ServiceHelper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that starting, suspending and stopping routes leaves no threads or connections behind and loses no reads. */
@Tag("slow")
class LifecycleTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private static List<String> componentThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.contains("Rfid") || name.contains("rfid://"))
                .toList();
    }

    private static long openFileDescriptors() throws IOException {
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            return open.count();
        }
    }

    @ParameterizedTest
    @CsvSource({"tcp,inventory,true", "tcp,inventory,false", "tcp,push,true", "serial,inventory,true"})
    void aHundredRestartsLeakNoThreadsOrFileDescriptors(String link, String source, boolean powered) throws Exception {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "descriptors are counted through /proc");
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        String uri = link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader);
        if (!powered) {
            reader.powerOff();
        }
        EventCollector collector = fixture.consume(uri + "?linkEvents=true&source=" + source);
        RouteController routes = fixture.context().getRouteController();
        collector.awaitAtLeast(1);
        routes.stopRoute(collector.routeId());
        long before = openFileDescriptors();

        for (int i = 0; i < 100; i++) {
            collector.clear();
            routes.startRoute(collector.routeId());
            // Only a few iterations wait for an event. The others stop the route right after starting it, so the stop
            // can come before, while or after the component connects to the reader.
            if (i % 10 == 0 && source.equals("inventory")) {
                collector.awaitAtLeast(1);
            }
            routes.stopRoute(collector.routeId());
        }

        await().untilAsserted(() -> {
            assertThat(componentThreads()).isEmpty();
            assertThat(openFileDescriptors()).isLessThanOrEqualTo(before + 2);
        });
    }

    @Test
    void pushingReadersNeedNoThreadOfTheirOwn() {
        List<MmReader> readers = Stream.generate(() -> new MmReader().readContinuously(true))
                .limit(60)
                .toList();
        readers.forEach(reader -> fixture.consume(fixture.serveTcp(reader) + "?source=push&heartbeat=0"));

        awaitUntil(
                () -> readers.stream().allMatch(reader -> !reader.requests(0x34).isEmpty()));

        int eventLoops = Math.max(8, Runtime.getRuntime().availableProcessors());
        awaitUntil(() -> componentThreads().size() <= eventLoops + 1);
    }

    @Test
    void aStopDoesNotWaitForAReaderThatNeverAnswers() throws Exception {
        SohReader reader = new SohReader();
        reader.inject(Fault.drop().on(0x18));
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?timeout=1h");
        awaitUntil(() -> !reader.requests(0x18).isEmpty());

        assertThat(fixture.context().getRouteController().stopRoute(collector.routeId(), 30, TimeUnit.SECONDS, true))
                .isTrue();

        awaitUntil(() -> componentThreads().isEmpty() && reader.openLinks() == 0);
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"push,false", "push,true", "inventory,false", "inventory,true"})
    void aConsumerThatARoutePolicySuspendedContinuesWhenItsRouteIsStarted(
            String source, boolean spooled, @TempDir Path folder) throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + "?source=" + source + (spooled ? "&spoolDirectory=" + folder : ""));
        RouteController routes = fixture.context().getRouteController();
        awaitUntil(() -> reader.openLinks() == 1);
        ServiceHelper.suspendService(
                fixture.context().getRoute(collector.routeId()).getConsumer());
        reader.push(tags(0, 10));

        routes.startRoute(collector.routeId());
        reader.push(tags(10, 20));

        collector.awaitFirst(epc(19));
        routes.stopRoute(collector.routeId());
        assertThat(collector.tagIds()).isEqualTo(epcs(0, 20));
        awaitUntil(() -> componentThreads().isEmpty() && reader.openLinks() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void anAbortedStopLeavesTheRouteRunning(String source) throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        ControllableSink sink = new ControllableSink(Action.HOLD);
        EventCollector collector =
                fixture.consume(fixture.serveTcp(reader) + "?maxInFlight=1&source=" + source, sink::appendTo);
        RouteController routes = fixture.context().getRouteController();
        awaitUntil(() -> reader.openLinks() == 1);
        reader.push(tags(0, 10));
        awaitUntil(() -> fixture.healthDetail(collector, "queueDepth") == 9);

        assertThat(routes.stopRoute(collector.routeId(), 500, TimeUnit.MILLISECONDS, true))
                .isFalse();
        reader.push(tags(10, 20));

        awaitUntil(() -> fixture.healthDetail(collector, "queueDepth") == 19);
        sink.completeAll();
        routes.stopRoute(collector.routeId());
        assertThat(sink.completedTagIds()).isEqualTo(epcs(0, 20));
        awaitUntil(() -> componentThreads().isEmpty() && reader.openLinks() == 0);
    }

    @ParameterizedTest
    @CsvSource({"inventory,false", "inventory,true", "database,false"})
    void aRouteThatInterruptsItsThreadDoesNotAffectOtherExchanges(
            String source, boolean spooled, @TempDir Path folder) {
        SohReader reader = new SohReader();
        if (source.equals("database")) {
            reader.readContinuously(true).store(tags(0, 10));
        } else {
            reader.add(tags(0, 10));
        }
        List<Boolean> interrupted = new CopyOnWriteArrayList<>();

        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + "?repeatCount=1&source=" + source
                        + (spooled ? "&spoolDirectory=" + folder : ""),
                route -> route.process(exchange -> {
                    interrupted.add(Thread.currentThread().isInterrupted());
                    Thread.currentThread().interrupt();
                }));

        collector.awaitAtLeast(10);
        assertThat(interrupted).hasSize(10).containsOnly(false);
        awaitUntil(() -> reader.database().isEmpty());
    }

    @Test
    void aRouteNeverRunsOnAnIoThread() {
        Set<String> threads = ConcurrentHashMap.newKeySet();
        MmReader reader =
                new MmReader().add(Gen2Tag.of(SGTIN)).holdOffSeconds(0).readContinuously(true);

        fixture.consume(
                        fixture.serveTcp(reader) + "?source=push",
                        route -> route.process(
                                exchange -> threads.add(Thread.currentThread().getName())))
                .awaitAtLeast(3);

        assertThat(threads).isNotEmpty().allMatch(name -> name.contains("RfidWorker"));
    }
}
