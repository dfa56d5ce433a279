package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.epcs;
import static io.github.camelrfid.testing.Rig.tags;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
import io.github.camelrfid.testing.Sink.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackPressureTest {

    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader = new MmReader().readContinuously(true);
    private final Sink sink = new Sink(Verdict.HOLD);

    private Inbox pushedInto(String link, String options) {
        Inbox route = rig.consume(link + "?source=push&exceptionHandler=#reported&" + options, sink::endOf);
        MmFrames.awaitSetUp(reader);
        return route;
    }

    private List<ReadsDroppedException> drops() {
        return rig.reported().stream()
                .filter(ReadsDroppedException.class::isInstance)
                .map(ReadsDroppedException.class::cast)
                .toList();
    }

    private long dropped() {
        return drops().stream().mapToLong(ReadsDroppedException::count).sum();
    }

    @Test
    void aFullQueueHoldsATcpLinkBackWithItsHeartbeatPausedAndLosesNothing() throws Exception {
        Inbox route = pushedInto(rig.tcp(reader), "queueSize=100&maxInFlight=10&heartbeat=1s");
        CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> reader.send(MmFrames.reads(0, 60_000)));
        until(() -> rig.measure(route, "holding") == 1);
        int asked = reader.requests().size();
        Rig.patiently()
                .during(Duration.ofMillis(1500))
                .until(() -> reader.requests().size() == asked);
        assertThat(sink.held()).isEqualTo(10);
        assertThat(rig.measure(route, "queueDepth")).isLessThan(10_100);

        sink.open();
        pushing.get();
        until(() -> sink.completed().size() == 60_000);
        assertThat(sink.started().stream().map(Sink::idOf).toList()).isEqualTo(epcs(0, 60_000));
        assertThat(rig.reported()).isEmpty();
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @Test
    void oneFreeSlotIsUsedWhileAllOtherExchangesHang() {
        List<String> hanging = epcs(0, 9);
        Sink clogged = new Sink(event -> hanging.contains(Sink.idOf(event)) ? Verdict.HOLD : Verdict.COMPLETE);
        rig.consume(rig.tcp(reader) + "?source=push&maxInFlight=10", route -> {
            route.threads(1);
            clogged.endOf(route);
        });
        MmFrames.awaitSetUp(reader);

        reader.push(tags(0, 100));

        until(() -> clogged.completed().size() == 91);
        assertThat(clogged.held()).isEqualTo(9);
        clogged.open();
    }

    @Test
    void aCommandGetsItsReplyOverALinkThatIsHeldBack() {
        String link = rig.tcp(reader);
        Inbox route = pushedInto(link, "queueSize=10&maxInFlight=1");
        reader.push(tags(0, 50));
        until(() -> rig.measure(route, "holding") == 1);
        reader.push(tags(50, 100));
        assertThat(rig.context()
                        .createProducerTemplate()
                        .requestBody(link + "?operation=info", null, OperationResult.class))
                .containsKey("firmware");
        sink.open();
        until(() -> sink.completed().size() == 100);
    }

    @Test
    void aSerialLineCannotBeHeldBackSoWhatHasNoRoomIsDroppedAndCountedExactly() {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Inbox route = pushedInto(rig.serial(reader), "queueSize=100&maxInFlight=1");
        reader.send(MmFrames.reads(0, 1));
        until(() -> sink.held() == 1);
        for (int from = 1; from < 12_001; from += 100) {
            reader.send(MmFrames.reads(from, from + 100));
        }
        until(() -> dropped() == 1900);
        assertThat(rig.measure(route, "dropped")).isEqualTo(1900);
        assertThat(drops()).allSatisfy(drop -> {
            assertThat(drop.from()).isBetween(before, drop.to());
            assertThat(drop).hasMessageContainingAll("queueSize", "spoolDirectory");
        });
        sink.open();
        until(() -> sink.completed().size() == 10_101);
        assertThat(sink.completedIds()).isEqualTo(epcs(0, 10_101));
    }

    @Test
    void aFullQueueLeavesPollsOutAndDropsNothing() {
        SohReader polled = new SohReader().add(tags(0, 30));
        Inbox route = rig.consume(
                rig.tcp(polled) + "?delay=1&queueSize=50&maxInFlight=1&exceptionHandler=#reported", sink::endOf);
        until(() -> rig.measure(route, "holding") == 1);
        Rig.patiently()
                .during(Duration.ofMillis(300))
                .until(() -> polled.requests(0x18).size() == 2);
        sink.open();
        until(() -> sink.completed().size() > 120);
        assertThat(rig.reported()).isEmpty();
    }

    @Test
    void aFailedExchangeGoesToCamelsErrorHandlingAndIsNotRepeated() {
        pushedInto(rig.tcp(reader), "maxInFlight=1");
        reader.push(tags(0, 2));
        until(() -> sink.held() == 1);
        sink.release(Verdict.FAIL);
        sink.open();
        until(() -> sink.completed().size() == 1);
        assertThat(sink.started()).hasSize(2);
        assertThat(rig.reported()).singleElement().isInstanceOf(IOException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void aSuspendHandsOverWhatWasTakenAndAResumeBringsWhatCameSince(String link) throws Exception {
        Inbox route = pushedInto(link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader), "maxInFlight=5");
        reader.push(tags(0, 50));
        until(() -> rig.measure(route, "queueDepth") == 45);
        CompletableFuture<Void> suspending = rig.suspend(route);
        reader.push(tags(50, 80));
        sink.open();
        suspending.get();
        assertThat(sink.completed()).hasSize(50);

        rig.context().getRouteController().resumeRoute(route.routeId());
        until(() -> sink.completed().size() == 80);
        assertThat(sink.started().stream().map(Sink::idOf)).containsExactlyElementsOf(epcs(0, 80));
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aGracefulStopHandsOverWhatWasTaken(String source) throws Exception {
        Inbox route = rig.consume(
                rig.tcp(reader) + "?maxInFlight=5&exceptionHandler=#reported&source=" + source, sink::endOf);
        until(() -> reader.openLinks() == 1);
        reader.push(tags(0, 500));
        until(() -> rig.measure(route, "queueDepth") == 495);
        CompletableFuture<Void> stopping = rig.stopGracefully(route);
        sink.open();
        stopping.get();
        assertThat(sink.completedIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 500));
        assertThat(rig.reported()).isEmpty();
    }

    @Test
    void soDoesTheStopOfTheWholeContextWithASlowSynchronousRoute() {
        Inbox route = rig.consume(
                rig.tcp(reader) + "?source=push", steps -> steps.delay(2).syncDelayed());
        until(() -> reader.openLinks() == 1);
        reader.push(tags(0, 300));
        until(() -> rig.measure(route, "reads") == 300);
        rig.context().stop();
        assertThat(route.ids()).isEqualTo(epcs(0, 300));
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aForcedStopReportsWhatTheRouteNeverGot(String source) throws Exception {
        Inbox route = rig.consume(
                rig.tcp(reader) + "?maxInFlight=5&exceptionHandler=#reported&source=" + source, sink::endOf);
        until(() -> reader.openLinks() == 1);
        reader.push(tags(0, 500));
        until(() -> rig.measure(route, "queueDepth") == 495);
        rig.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        until(() -> dropped() == 495);
        sink.open();
        assertThat(sink.started()).hasSize(5);
    }
}
