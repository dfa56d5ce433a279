package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.builder.DeadLetterChannelBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@code source=database}, which removes a record from a soh reader's tag database only after the route has
 * processed it.
 */
class DatabaseSourceTest {
    private static final int READ_DATABASE = 0x06;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final SohReader reader = new SohReader().readContinuously(true);

    private String uri() {
        return fixture.serveTcp(reader) + "?source=database&delay=20";
    }

    private static boolean isRemoval(Request request) {
        return request.code() == READ_DATABASE && request.data().endsWith("01");
    }

    /** Runs the action just before the reader executes the first request to remove stored reads from its memory. */
    private void beforeRemoval(Runnable action) {
        AtomicBoolean first = new AtomicBoolean(true);
        reader.onRequest(request -> {
            if (isRemoval(request) && first.getAndSet(false)) {
                action.run();
            }
        });
    }

    private void awaitEmpty() {
        awaitUntil(() -> reader.database().isEmpty());
        reader.clearRequests();
        awaitUntil(() -> !reader.requests(READ_DATABASE).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void anOldestFirstDatabaseIsDeliveredOnceAndInOrderWithinOnePoll(String link) {
        reader.store(tags(0, 1050));
        EventCollector collector =
                fixture.consume((link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader))
                        + "?source=database&delay=3600000");
        awaitUntil(() -> reader.database().isEmpty());
        assertThat(collector.tagIds()).isEqualTo(epcs(0, 1050));
        assertThat(reader.requests(0x08)).isEmpty();
    }

    @Test
    void aNewestFirstDatabaseIsDeliveredOnce() {
        reader.newestFirst(true).store(tags(0, 250));
        EventCollector collector = fixture.consume(uri());
        awaitEmpty();
        assertThat(collector.tagIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 250));
    }

    @Test
    void aDuplicateRecordThatArrivesJustBeforeANewestFirstRemovalIsNotLost() {
        Gen2Tag stationary = Gen2Tag.of(SGTIN);
        reader.newestFirst(true).store(Gen2Tag.of(epc(1)), stationary);
        beforeRemoval(() -> reader.store(stationary));
        EventCollector collector = fixture.consume(uri());
        awaitEmpty();
        assertThat(collector.tagIds()).containsExactly(SGTIN, epc(1), SGTIN, epc(1));
    }

    @Test
    void recordsThatOverwriteAFullDatabaseBetweenReadAndRemovalAreNotLost() {
        reader.databaseCapacity(10).store(tags(0, 10));
        beforeRemoval(() -> reader.store(tags(10, 14)));
        EventCollector collector = fixture.consume(uri());
        awaitEmpty();
        assertThat(reader.overwritten()).isEqualTo(4);
        assertThat(collector.tagIds()).isEqualTo(epcs(0, 14));
    }

    @Test
    void aFailedExchangeKeepsItsRecordAndAllLaterRecordsAndIsRetriedWithBackoff() {
        reader.store(tags(0, 150));
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(epc(30)) ? Action.FAIL : Action.COMPLETE);
        long start = System.nanoTime();
        fixture.consume(uri(), sink::appendTo);
        awaitUntil(() -> sink.started().size() >= 35);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(50 + 100 + 200 + 400));
        assertThat(reader.database()).isEqualTo(epcs(30, 150));
        assertThat(Set.copyOf(sink.started())).hasSize(31);
        sink.completeAll();
        awaitEmpty();
        assertThat(sink.completedTagIds()).isEqualTo(epcs(0, 150));
    }

    @Test
    void aHandledFailureCountsAsDone() {
        reader.store(tags(0, 5));
        fixture.consume(
                uri(),
                route -> route.errorHandler(new DeadLetterChannelBuilder("mock:dead"))
                        .throwException(new IOException("poison")));
        awaitEmpty();
        assertThat(fixture.context()
                        .getEndpoint("mock:dead", MockEndpoint.class)
                        .getReceivedCounter())
                .isEqualTo(5);
    }

    @Test
    void aRollbackKeepsTheRecord() {
        reader.store(tags(0, 1));
        AtomicInteger attempts = new AtomicInteger();
        fixture.consume(
                uri(), route -> route.process(exchange -> exchange.setRollbackOnly(attempts.incrementAndGet() < 3)));
        awaitEmpty();
        assertThat(attempts).hasValue(3);
    }

    @Test
    void anAsynchronousRouteObeysMaxInFlightAndNoRecordIsRemovedEarly() {
        reader.store(tags(0, 50));
        ControllableSink sink = new ControllableSink(Action.HOLD);
        fixture.consume(uri() + "&maxInFlight=20", sink::appendTo);
        awaitUntil(() -> sink.heldCount() >= 20);
        assertThat(reader.database()).hasSize(50);
        assertThat(sink.heldCount()).isEqualTo(20);
        sink.completeAll();
        awaitEmpty();
        assertThat(sink.completedTagIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 50));
    }

    @Test
    void aLateFailureAlsoKeepsTheLaterRecordsWhoseExchangesCompleted() {
        reader.store(tags(0, 10));
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(epc(4)) ? Action.HOLD : Action.COMPLETE);
        fixture.consume(uri(), sink::appendTo);
        awaitUntil(() -> sink.completed().size() == 9);
        sink.release(Action.FAIL);
        awaitUntil(() -> sink.heldCount() == 1);
        assertThat(reader.database()).isEqualTo(epcs(4, 10));
        sink.completeAll();
        awaitEmpty();
        assertThat(sink.completedTagIds()).containsAll(epcs(0, 10));
    }

    @Test
    void theRouteMayUseItsOwnReader() {
        reader.store(tags(0, 3));
        String link = fixture.serveTcp(reader);
        List<Object> results = new CopyOnWriteArrayList<>();
        fixture.consume(
                link + "?source=database&delay=20",
                route -> route.enrich(link + "?operation=info", (event, result) -> {
                    results.add(
                            result.getMessage().getBody(OperationResult.class).get("firmware"));
                    return event;
                }));
        awaitEmpty();
        assertThat(results).hasSize(3).doesNotContainNull();
    }

    @Test
    void filteredRecordsAreRemovedToo() {
        reader.store(tags(0, 300));
        EventCollector collector = fixture.consume(uri() + "&ids=" + epc(250));
        awaitEmpty();
        assertThat(collector.tagIds()).containsExactly(epc(250));
    }

    @Test
    void aRoundThatFailsKeepsAllItsRecords() {
        reader.store(tags(0, 130));
        ControllableSink sink = new ControllableSink(Action.FAIL);
        fixture.consume(uri() + "&emit=rounds", sink::appendTo);
        awaitUntil(() -> sink.started().size() >= 2);
        assertThat(reader.database()).hasSize(130);
        sink.completeAll();
        awaitEmpty();
        assertThat(sink.completed().stream()
                        .flatMap(round -> ((TagRound) round).tags().stream())
                        .map(ControllableSink::tagIdOf))
                .containsExactlyElementsOf(epcs(0, 130));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailingRouteLosesNoPresenceEventFromTheDatabase(boolean spooled, @TempDir Path folder) {
        reader.store(tags(0, 2)).store(tags(0, 2));
        ControllableSink sink = new ControllableSink(Action.FAIL);
        fixture.consume(
                uri() + "&emit=presence&departAfter=200ms" + (spooled ? "&spoolDirectory=" + folder : ""),
                sink::appendTo);
        awaitUntil(() -> sink.started().size() >= 3);
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 4);
        assertThat(sink.completed().stream()
                        .collect(Collectors.groupingBy(
                                ControllableSink::tagIdOf, Collectors.mapping(RfidEvent::type, Collectors.toList()))))
                .hasSize(2)
                .allSatisfy((id, types) -> assertThat(types).containsExactly(EventType.ARRIVED, EventType.DEPARTED));
        assertThat(reader.database()).isEmpty();
    }

    static Stream<Fault> lostReplies() {
        return Stream.of(Fault.drop(), Fault.corrupt(), Fault.truncate(), Fault.disconnect(), Fault.restart());
    }

    @ParameterizedTest
    @MethodSource("lostReplies")
    void aRemovalWhoseReplyIsLostIsNotSentAgain(Fault fault) {
        reader.store(tags(0, 250));
        beforeRemoval(() -> reader.inject(fault));
        EventCollector collector = fixture.consume(uri() + "&timeout=500ms");
        awaitEmpty();
        assertThat(reader.faultCount()).isEqualTo(1);
        assertThat(collector.tagIds().stream().distinct()).containsExactlyElementsOf(epcs(0, 250));
    }

    @Test
    void aRemovalThatTheReaderIgnoredRepeatsItsRecordsWithNewEventIds() {
        reader.store(tags(0, 3));
        beforeRemoval(() -> reader.inject(Fault.ignore()));
        EventCollector collector = fixture.consume(uri() + "&timeout=500ms");
        awaitEmpty();
        assertThat(collector.events()).hasSize(6).doesNotHaveDuplicates();
    }

    @Test
    void aLateReplyToARemovalStillDeliversItsUnreadRecords() {
        reader.newestFirst(true).store(tags(0, 3));
        beforeRemoval(() -> reader.store(Gen2Tag.of(SGTIN)).inject(Fault.late()));
        fixture.consume(uri() + "&timeout=500ms").awaitFirst(SGTIN);
    }

    @Test
    void anotherCommandSeparatesReadAndRemovalSoADuplicatedReplyIsHarmless() {
        reader.store(tags(0, 250));
        reader.inject(Fault.doubled().always());
        EventCollector collector = fixture.consume(uri());
        awaitUntil(() -> reader.database().isEmpty());
        List<Request> requests = reader.requests();
        for (int i = 1; i < requests.size(); i++) {
            if (isRemoval(requests.get(i)) || isRemoval(requests.get(i - 1))) {
                assertThat(requests.get(i).code())
                        .isNotEqualTo(requests.get(i - 1).code());
            }
        }
        awaitUntil(() -> collector.tagIds().containsAll(epcs(0, 250)));
    }

    @Test
    void theDatabaseIsDrainedAlthoughEveryLongReplyIsCorrupted() {
        reader.store(tags(0, 60));
        reader.onRequest(request -> {
            if (request.code() == READ_DATABASE && Integer.parseInt(request.data(), 0, 2, 16) > 30) {
                reader.inject(Fault.corrupt());
            }
        });
        EventCollector collector = fixture.consume(uri() + "&timeout=300ms");
        awaitUntil(() -> reader.database().isEmpty());
        assertThat(collector.tagIds()).containsAll(epcs(0, 60));
    }

    @Test
    void aReaderWithoutContinuousModeGetsOneErrorThatNamesTheFixAndIsNotChanged() {
        reader.readContinuously(false);
        fixture.consume(uri());
        awaitUntil(() -> reader.requests(READ_DATABASE).size() >= 3);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("continuousMode", "setConfig");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aStopRemovesOnlyTheCompletedRecords() throws Exception {
        reader.store(tags(0, 250));
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(epc(130)) ? Action.HOLD : Action.COMPLETE);
        EventCollector route = fixture.consume(uri() + "&maxInFlight=1", sink::appendTo);
        awaitUntil(() -> sink.heldCount() == 1);
        CompletableFuture<Void> stop = fixture.stopGracefully(route);
        sink.completeAll();
        stop.get();
        assertThat(sink.completedTagIds()).isEqualTo(epcs(0, 131));
        assertThat(reader.database()).isEqualTo(epcs(131, 250));
    }

    @Test
    void aStopDeliversARecordThatWasRemovedBeforeItWasRead() throws Exception {
        reader.newestFirst(true).store(tags(0, 1));
        beforeRemoval(() -> reader.store(Gen2Tag.of(SGTIN)));
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(SGTIN) ? Action.FAIL : Action.COMPLETE);
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + "?source=database&delay=3600000", sink::appendTo);
        awaitUntil(() -> sink.started().size() == 2);
        sink.completeAll();
        fixture.context().getRouteController().stopRoute(route.routeId());
        assertThat(sink.completedTagIds()).containsExactly(epc(0), SGTIN);
    }

    @Test
    void aStopDeliversAPendingDeparture() throws Exception {
        reader.store(Gen2Tag.of(SGTIN));
        AtomicInteger others = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == READ_DATABASE && !isRemoval(request)) {
                reader.store(Gen2Tag.of(epc(others.incrementAndGet())));
            }
        });
        ControllableSink sink =
                new ControllableSink(event -> event.type() == EventType.DEPARTED ? Action.FAIL : Action.COMPLETE);
        EventCollector route = fixture.consume(uri() + "&emit=presence&departAfter=200ms", sink::appendTo);
        awaitUntil(() -> sink.started().stream().anyMatch(event -> event.type() == EventType.DEPARTED));
        fixture.suspend(route).get();
        sink.completeAll();
        fixture.context().getRouteController().stopRoute(route.routeId());
        assertThat(sink.completed()).anyMatch(event -> event.type() == EventType.DEPARTED);
    }

    @Test
    void aForcedStopRemovesNothingThatIsInFlight() throws Exception {
        reader.store(tags(0, 10));
        ControllableSink sink = new ControllableSink(Action.HOLD);
        EventCollector route = fixture.consume(uri(), sink::appendTo);
        awaitUntil(() -> sink.heldCount() == 10);
        fixture.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        awaitUntil(() -> reader.openLinks() == 0);
        sink.release(Action.FAIL);
        assertThat(reader.database()).hasSize(10);
    }
}
