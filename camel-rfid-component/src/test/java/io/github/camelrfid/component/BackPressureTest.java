package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests what a consumer does when its route is slower than the reader, and what happens to queued events on a suspend
 * or stop.
 */
@Tag("slow")
class BackPressureTest {

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().readContinuously(true);
    private final ControllableSink sink = new ControllableSink(Action.HOLD);

    private EventCollector startPushRoute(String link, String options) {
        EventCollector route =
                fixture.consume(link + "?source=push&exceptionHandler=#reported&" + options, sink::appendTo);
        MmFrames.awaitPushSetup(reader);
        return route;
    }

    private List<ReadsDroppedException> drops() {
        return fixture.reportedFailures().stream()
                .filter(ReadsDroppedException.class::isInstance)
                .map(ReadsDroppedException.class::cast)
                .toList();
    }

    private long dropped() {
        return drops().stream().mapToLong(ReadsDroppedException::count).sum();
    }

    @Test
    void aFullQueuePausesATcpLinkAndItsHeartbeatAndLosesNothing() throws Exception {
        EventCollector route = startPushRoute(fixture.serveTcp(reader), "queueSize=100&maxInFlight=10&heartbeat=1s");
        CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> reader.send(MmFrames.reads(0, 60_000)));
        awaitUntil(() -> fixture.healthDetail(route, "holding") == 1);
        int requestsBefore = reader.requests().size();
        CamelRfidExtension.await()
                .during(Duration.ofMillis(1500))
                .until(() -> reader.requests().size() == requestsBefore);
        assertThat(sink.heldCount()).isEqualTo(10);
        assertThat(fixture.healthDetail(route, "queueDepth")).isLessThan(10_100);

        sink.completeAll();
        pushing.get();
        awaitUntil(() -> sink.completed().size() == 60_000);
        assertThat(sink.started().stream().map(ControllableSink::tagIdOf).toList())
                .isEqualTo(epcs(0, 60_000));
        assertThat(fixture.reportedFailures()).isEmpty();
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @Test
    void oneFreeSlotIsUsedWhileAllOtherExchangesHang() {
        List<String> blockedIds = epcs(0, 9);
        ControllableSink partlyBlocked = new ControllableSink(
                event -> blockedIds.contains(ControllableSink.tagIdOf(event)) ? Action.HOLD : Action.COMPLETE);
        fixture.consume(fixture.serveTcp(reader) + "?source=push&maxInFlight=10", route -> {
            route.threads(1);
            partlyBlocked.appendTo(route);
        });
        MmFrames.awaitPushSetup(reader);

        reader.push(tags(0, 100));

        awaitUntil(() -> partlyBlocked.completed().size() == 91);
        assertThat(partlyBlocked.heldCount()).isEqualTo(9);
        partlyBlocked.completeAll();
    }

    @Test
    void aCommandReceivesItsReplyOnAPausedLink() {
        String link = fixture.serveTcp(reader);
        EventCollector route = startPushRoute(link, "queueSize=10&maxInFlight=1");
        reader.push(tags(0, 50));
        awaitUntil(() -> fixture.healthDetail(route, "holding") == 1);
        reader.push(tags(50, 100));
        assertThat(fixture.context()
                        .createProducerTemplate()
                        .requestBody(link + "?operation=info", null, OperationResult.class))
                .containsKey("firmware");
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 100);
    }

    @Test
    void aSerialLinkCannotBePausedSoExcessReadsAreDroppedAndCountedExactly() {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        EventCollector route = startPushRoute(fixture.serveSerial(reader), "queueSize=100&maxInFlight=1");
        reader.send(MmFrames.reads(0, 1));
        awaitUntil(() -> sink.heldCount() == 1);
        for (int from = 1; from < 12_001; from += 100) {
            reader.send(MmFrames.reads(from, from + 100));
        }
        awaitUntil(() -> dropped() == 1900);
        assertThat(fixture.healthDetail(route, "dropped")).isEqualTo(1900);
        assertThat(drops()).allSatisfy(drop -> {
            assertThat(drop.from()).isBetween(before, drop.to());
            assertThat(drop).hasMessageContainingAll("queueSize", "spoolDirectory");
        });
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 10_101);
        assertThat(sink.completedTagIds()).isEqualTo(epcs(0, 10_101));
    }

    @Test
    void aFullQueueSkipsPollsAndDropsNothing() {
        SohReader polled = new SohReader().add(tags(0, 30));
        EventCollector route = fixture.consume(
                fixture.serveTcp(polled) + "?delay=1&queueSize=50&maxInFlight=1&exceptionHandler=#reported",
                sink::appendTo);
        awaitUntil(() -> fixture.healthDetail(route, "holding") == 1);
        CamelRfidExtension.await()
                .during(Duration.ofMillis(300))
                .until(() -> polled.requests(0x18).size() == 2);
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() > 120);
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @Test
    void aFailedExchangeGoesToCamelsErrorHandlingAndIsNotRepeated() {
        startPushRoute(fixture.serveTcp(reader), "maxInFlight=1");
        reader.push(tags(0, 2));
        awaitUntil(() -> sink.heldCount() == 1);
        sink.release(Action.FAIL);
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 1);
        assertThat(sink.started()).hasSize(2);
        assertThat(fixture.reportedFailures()).singleElement().isInstanceOf(IOException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void aSuspendDeliversTheQueuedReadsAndAResumeDeliversTheLaterReads(String link) throws Exception {
        EventCollector route = startPushRoute(
                link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader), "maxInFlight=5");
        reader.push(tags(0, 50));
        awaitUntil(() -> fixture.healthDetail(route, "queueDepth") == 45);
        CompletableFuture<Void> suspending = fixture.suspend(route);
        reader.push(tags(50, 80));
        sink.completeAll();
        suspending.get();
        assertThat(sink.completed()).hasSize(50);

        fixture.context().getRouteController().resumeRoute(route.routeId());
        awaitUntil(() -> sink.completed().size() == 80);
        assertThat(sink.started().stream().map(ControllableSink::tagIdOf)).containsExactlyElementsOf(epcs(0, 80));
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aGracefulStopDeliversTheQueuedReads(String source) throws Exception {
        EventCollector route = fixture.consume(
                fixture.serveTcp(reader) + "?maxInFlight=5&exceptionHandler=#reported&source=" + source,
                sink::appendTo);
        awaitUntil(() -> reader.openLinks() == 1);
        reader.push(tags(0, 500));
        awaitUntil(() -> fixture.healthDetail(route, "queueDepth") == 495);
        CompletableFuture<Void> stopping = fixture.stopGracefully(route);
        sink.completeAll();
        stopping.get();
        assertThat(sink.completedTagIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 500));
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @Test
    void stoppingTheContextDeliversTheQueuedReadsToASlowSynchronousRoute() {
        EventCollector route = fixture.consume(
                fixture.serveTcp(reader) + "?source=push",
                steps -> steps.delay(2).syncDelayed());
        awaitUntil(() -> reader.openLinks() == 1);
        reader.push(tags(0, 300));
        awaitUntil(() -> fixture.healthDetail(route, "reads") == 300);
        fixture.context().stop();
        assertThat(route.tagIds()).isEqualTo(epcs(0, 300));
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aForcedStopReportsTheUndeliveredReadsAsDropped(String source) throws Exception {
        EventCollector route = fixture.consume(
                fixture.serveTcp(reader) + "?maxInFlight=5&exceptionHandler=#reported&source=" + source,
                sink::appendTo);
        awaitUntil(() -> reader.openLinks() == 1);
        reader.push(tags(0, 500));
        awaitUntil(() -> fixture.healthDetail(route, "queueDepth") == 495);
        fixture.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        awaitUntil(() -> dropped() == 495);
        sink.completeAll();
        assertThat(sink.started()).hasSize(5);
    }
}
