package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.epcs;
import static io.github.camelrfid.testing.Rig.patiently;
import static io.github.camelrfid.testing.Rig.tags;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
import io.github.camelrfid.testing.Sink.Verdict;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static List<String> ownThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.contains("Rfid") || name.contains("rfid://"))
                .toList();
    }

    private static long descriptors() throws IOException {
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            return open.count();
        }
    }

    @ParameterizedTest
    @CsvSource({"tcp,inventory,true", "tcp,inventory,false", "tcp,push,true", "serial,inventory,true"})
    void startingAndStoppingAHundredTimesLeavesNothingBehind(String link, String source, boolean powered)
            throws Exception {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "descriptors are counted through /proc");
        MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));
        String uri = link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader);
        if (!powered) {
            reader.powerOff();
        }
        Inbox inbox = rig.consume(uri + "?linkEvents=true&source=" + source);
        RouteController routes = rig.context().getRouteController();
        inbox.atLeast(1);
        routes.stopRoute(inbox.routeId());
        long before = descriptors();

        for (int i = 0; i < 100; i++) {
            inbox.clear();
            routes.startRoute(inbox.routeId());
            // Most stops come at once, and so meet the link in any state.
            if (i % 10 == 0 && source.equals("inventory")) {
                inbox.atLeast(1);
            }
            routes.stopRoute(inbox.routeId());
        }

        patiently().untilAsserted(() -> {
            assertThat(ownThreads()).isEmpty();
            assertThat(descriptors()).isLessThanOrEqualTo(before + 2);
        });
    }

    @Test
    void pushingReadersNeedNoThreadOfTheirOwn() {
        List<MmReader> readers = Stream.generate(() -> new MmReader().readContinuously(true))
                .limit(60)
                .toList();
        readers.forEach(reader -> rig.consume(rig.tcp(reader) + "?source=push&heartbeat=0"));

        until(() -> readers.stream().allMatch(reader -> !reader.requests(0x34).isEmpty()));

        until(() -> ownThreads().size() <= Runtime.getRuntime().availableProcessors() + 1);
    }

    @Test
    void aStopDoesNotWaitForAReaderThatNeverAnswers() throws Exception {
        SohReader reader = new SohReader();
        reader.inject(Fault.drop().on(0x18));
        Inbox inbox = rig.consume(rig.tcp(reader) + "?timeout=1h");
        until(() -> !reader.requests(0x18).isEmpty());

        assertThat(rig.context().getRouteController().stopRoute(inbox.routeId(), 30, TimeUnit.SECONDS, true))
                .isTrue();

        until(() -> ownThreads().isEmpty() && reader.openLinks() == 0);
        assertThat(rig.logs().problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"push,false", "push,true", "inventory,false", "inventory,true"})
    void aConsumerThatAPolicySuspendedGoesOnWhenItsRouteIsStarted(String source, boolean spooled, @TempDir Path folder)
            throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=" + source + (spooled ? "&spoolDirectory=" + folder : ""));
        RouteController routes = rig.context().getRouteController();
        until(() -> reader.openLinks() == 1);
        ServiceHelper.suspendService(rig.context().getRoute(inbox.routeId()).getConsumer());
        reader.push(tags(0, 10));

        routes.startRoute(inbox.routeId());
        reader.push(tags(10, 20));

        inbox.first(epc(19));
        routes.stopRoute(inbox.routeId());
        assertThat(inbox.ids()).isEqualTo(epcs(0, 20));
        until(() -> ownThreads().isEmpty() && reader.openLinks() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aStopThatIsGivenUpLeavesTheRouteAsItWas(String source) throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        Sink sink = new Sink(Verdict.HOLD);
        Inbox inbox = rig.consume(rig.tcp(reader) + "?maxInFlight=1&source=" + source, sink::endOf);
        RouteController routes = rig.context().getRouteController();
        until(() -> reader.openLinks() == 1);
        reader.push(tags(0, 10));
        until(() -> rig.measure(inbox, "queueDepth") == 9);

        assertThat(routes.stopRoute(inbox.routeId(), 500, TimeUnit.MILLISECONDS, true))
                .isFalse();
        reader.push(tags(10, 20));

        until(() -> rig.measure(inbox, "queueDepth") == 19);
        sink.open();
        routes.stopRoute(inbox.routeId());
        assertThat(sink.completedIds()).isEqualTo(epcs(0, 20));
        until(() -> ownThreads().isEmpty() && reader.openLinks() == 0);
    }

    @ParameterizedTest
    @CsvSource({"inventory,false", "inventory,true", "database,false"})
    void aRouteThatInterruptsItsThreadHarmsNoOtherExchange(String source, boolean spooled, @TempDir Path folder) {
        SohReader reader = new SohReader();
        if (source.equals("database")) {
            reader.readContinuously(true).store(tags(0, 10));
        } else {
            reader.add(tags(0, 10));
        }
        List<Boolean> interrupted = new CopyOnWriteArrayList<>();

        Inbox inbox = rig.consume(
                rig.tcp(reader) + "?repeatCount=1&source=" + source + (spooled ? "&spoolDirectory=" + folder : ""),
                route -> route.process(exchange -> {
                    interrupted.add(Thread.currentThread().isInterrupted());
                    Thread.currentThread().interrupt();
                }));

        inbox.atLeast(10);
        assertThat(interrupted).hasSize(10).containsOnly(false);
        until(() -> reader.database().isEmpty());
    }

    @Test
    void aRouteNeverRunsOnAnIoThread() {
        Set<String> threads = ConcurrentHashMap.newKeySet();
        MmReader reader =
                new MmReader().add(Gen2Tag.of(SGTIN)).holdOffSeconds(0).readContinuously(true);

        rig.consume(
                        rig.tcp(reader) + "?source=push",
                        route -> route.process(
                                exchange -> threads.add(Thread.currentThread().getName())))
                .atLeast(3);

        assertThat(threads).isNotEmpty().allMatch(name -> name.contains("RfidWorker"));
    }
}
