package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.epcs;
import static io.github.camelrfid.testing.Rig.tags;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
import io.github.camelrfid.testing.Sink.Verdict;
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

class DatabaseTest {
    private static final int READ_DATABASE = 0x06;

    @RegisterExtension
    final Rig rig = new Rig();

    private final SohReader reader = new SohReader().readContinuously(true);

    private String uri() {
        return rig.tcp(reader) + "?source=database&delay=20";
    }

    private static boolean removes(Request request) {
        return request.code() == READ_DATABASE && request.data().endsWith("01");
    }

    /** Runs just before the reader carries out its first removal. */
    private void beforeRemoval(Runnable action) {
        AtomicBoolean first = new AtomicBoolean(true);
        reader.onRequest(request -> {
            if (removes(request) && first.getAndSet(false)) {
                action.run();
            }
        });
    }

    private void awaitEmpty() {
        until(() -> reader.database().isEmpty());
        reader.clearRequests();
        until(() -> !reader.requests(READ_DATABASE).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "serial"})
    void oldestFirstEachRecordComesOnceAndInOrderWithinOnePoll(String link) {
        reader.store(tags(0, 1050));
        Inbox inbox = rig.consume(
                (link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader)) + "?source=database&delay=3600000");
        until(() -> reader.database().isEmpty());
        assertThat(inbox.ids()).isEqualTo(epcs(0, 1050));
        assertThat(reader.requests(0x08)).isEmpty();
    }

    @Test
    void newestFirstEachRecordComesOnce() {
        reader.newestFirst(true).store(tags(0, 250));
        Inbox inbox = rig.consume(uri());
        awaitEmpty();
        assertThat(inbox.ids()).containsExactlyInAnyOrderElementsOf(epcs(0, 250));
    }

    @Test
    void newestFirstWhatArrivesJustBeforeARemovalIsNotLostAlsoWhenRecordsRepeat() {
        Gen2Tag still = Gen2Tag.of(SGTIN);
        reader.newestFirst(true).store(Gen2Tag.of(epc(1)), still);
        beforeRemoval(() -> reader.store(still));
        Inbox inbox = rig.consume(uri());
        awaitEmpty();
        assertThat(inbox.ids()).containsExactly(SGTIN, epc(1), SGTIN, epc(1));
    }

    @Test
    void whatOverwritesTheRingBetweenReadingAndRemovalIsNotLost() {
        reader.databaseCapacity(10).store(tags(0, 10));
        beforeRemoval(() -> reader.store(tags(10, 14)));
        Inbox inbox = rig.consume(uri());
        awaitEmpty();
        assertThat(reader.overwritten()).isEqualTo(4);
        assertThat(inbox.ids()).isEqualTo(epcs(0, 14));
    }

    @Test
    void aFailedExchangeKeepsItsRecordAndAllLaterOnesAndIsRetriedWithBackoff() {
        reader.store(tags(0, 150));
        Sink sink = new Sink(event -> Sink.idOf(event).equals(epc(30)) ? Verdict.FAIL : Verdict.COMPLETE);
        long start = System.nanoTime();
        rig.consume(uri(), sink::endOf);
        until(() -> sink.started().size() >= 35);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(50 + 100 + 200 + 400));
        assertThat(reader.database()).isEqualTo(epcs(30, 150));
        assertThat(Set.copyOf(sink.started())).hasSize(31);
        sink.open();
        awaitEmpty();
        assertThat(sink.completedIds()).isEqualTo(epcs(0, 150));
    }

    @Test
    void aHandledFailureCountsAsDone() {
        reader.store(tags(0, 5));
        rig.consume(
                uri(),
                route -> route.errorHandler(new DeadLetterChannelBuilder("mock:dead"))
                        .throwException(new IOException("poison")));
        awaitEmpty();
        assertThat(rig.context().getEndpoint("mock:dead", MockEndpoint.class).getReceivedCounter())
                .isEqualTo(5);
    }

    @Test
    void aRollbackKeepsTheRecord() {
        reader.store(tags(0, 1));
        AtomicInteger tries = new AtomicInteger();
        rig.consume(uri(), route -> route.process(exchange -> exchange.setRollbackOnly(tries.incrementAndGet() < 3)));
        awaitEmpty();
        assertThat(tries).hasValue(3);
    }

    @Test
    void anAsynchronousRouteHasBoundedExchangesAndNothingIsRemovedBeforeTheyEnd() {
        reader.store(tags(0, 50));
        Sink sink = new Sink(Verdict.HOLD);
        rig.consume(uri() + "&maxInFlight=20", sink::endOf);
        until(() -> sink.held() >= 20);
        assertThat(reader.database()).hasSize(50);
        assertThat(sink.held()).isEqualTo(20);
        sink.open();
        awaitEmpty();
        assertThat(sink.completedIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 50));
    }

    @Test
    void anEarlyExchangeThatFailsLateKeepsTheRecordsOfThoseThatCompletedAfterIt() {
        reader.store(tags(0, 10));
        Sink sink = new Sink(event -> Sink.idOf(event).equals(epc(4)) ? Verdict.HOLD : Verdict.COMPLETE);
        rig.consume(uri(), sink::endOf);
        until(() -> sink.completed().size() == 9);
        sink.release(Verdict.FAIL);
        until(() -> sink.held() == 1);
        assertThat(reader.database()).isEqualTo(epcs(4, 10));
        sink.open();
        awaitEmpty();
        assertThat(sink.completedIds()).containsAll(epcs(0, 10));
    }

    @Test
    void theRouteMayUseItsOwnReader() {
        reader.store(tags(0, 3));
        String link = rig.tcp(reader);
        List<Object> results = new CopyOnWriteArrayList<>();
        rig.consume(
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
        Inbox inbox = rig.consume(uri() + "&ids=" + epc(250));
        awaitEmpty();
        assertThat(inbox.ids()).containsExactly(epc(250));
    }

    @Test
    void aRoundThatFailsKeepsAllItsRecords() {
        reader.store(tags(0, 130));
        Sink sink = new Sink(Verdict.FAIL);
        rig.consume(uri() + "&emit=rounds", sink::endOf);
        until(() -> sink.started().size() >= 2);
        assertThat(reader.database()).hasSize(130);
        sink.open();
        awaitEmpty();
        assertThat(sink.completed().stream()
                        .flatMap(round -> ((TagRound) round).tags().stream())
                        .map(Sink::idOf))
                .containsExactlyElementsOf(epcs(0, 130));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void presenceFromTheDatabaseLosesNoArrivalToAFailingRoute(boolean spooled, @TempDir Path folder) {
        reader.store(tags(0, 2)).store(tags(0, 2));
        Sink sink = new Sink(Verdict.FAIL);
        rig.consume(
                uri() + "&emit=presence&departAfter=200ms" + (spooled ? "&spoolDirectory=" + folder : ""), sink::endOf);
        until(() -> sink.started().size() >= 3);
        sink.open();
        until(() -> sink.completed().size() == 4);
        assertThat(sink.completed().stream()
                        .collect(Collectors.groupingBy(
                                Sink::idOf, Collectors.mapping(RfidEvent::type, Collectors.toList()))))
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
        Inbox inbox = rig.consume(uri() + "&timeout=500ms");
        awaitEmpty();
        assertThat(reader.faultCount()).isEqualTo(1);
        assertThat(inbox.ids().stream().distinct()).containsExactlyElementsOf(epcs(0, 250));
    }

    @Test
    void aRemovalThatNeverArrivedRepeatsItsRecordsUnderNewIds() {
        reader.store(tags(0, 3));
        beforeRemoval(() -> reader.inject(Fault.ignore()));
        Inbox inbox = rig.consume(uri() + "&timeout=500ms");
        awaitEmpty();
        assertThat(inbox.events()).hasSize(6).doesNotHaveDuplicates();
    }

    @Test
    void aLateReplyToARemovalStillGivesWhatOnlyItHolds() {
        reader.newestFirst(true).store(tags(0, 3));
        beforeRemoval(() -> reader.store(Gen2Tag.of(SGTIN)).inject(Fault.late()));
        rig.consume(uri() + "&timeout=500ms").first(SGTIN);
    }

    @Test
    void readingAndRemovingAreNeverNeighboursSoADoubledReplyAnswersNeither() {
        reader.store(tags(0, 250));
        reader.inject(Fault.doubled().always());
        Inbox inbox = rig.consume(uri());
        until(() -> reader.database().isEmpty());
        List<Request> requests = reader.requests();
        for (int i = 1; i < requests.size(); i++) {
            if (removes(requests.get(i)) || removes(requests.get(i - 1))) {
                assertThat(requests.get(i).code())
                        .isNotEqualTo(requests.get(i - 1).code());
            }
        }
        until(() -> inbox.ids().containsAll(epcs(0, 250)));
    }

    @Test
    void aLineThatDamagesEveryLongReplyIsStillDrained() {
        reader.store(tags(0, 60));
        reader.onRequest(request -> {
            if (request.code() == READ_DATABASE && Integer.parseInt(request.data(), 0, 2, 16) > 30) {
                reader.inject(Fault.corrupt());
            }
        });
        Inbox inbox = rig.consume(uri() + "&timeout=300ms");
        until(() -> reader.database().isEmpty());
        assertThat(inbox.ids()).containsAll(epcs(0, 60));
    }

    @Test
    void aReaderWithoutContinuousModeGetsOneErrorThatNamesTheFixAndIsNotChanged() {
        reader.readContinuously(false);
        rig.consume(uri());
        until(() -> reader.requests(READ_DATABASE).size() >= 3);
        assertThat(rig.logs().problems()).singleElement().asString().contains("continuousMode", "setConfig");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aStopInTheMiddleRemovesWhatWasCompletedAndNoMore() throws Exception {
        reader.store(tags(0, 250));
        Sink sink = new Sink(event -> Sink.idOf(event).equals(epc(130)) ? Verdict.HOLD : Verdict.COMPLETE);
        Inbox route = rig.consume(uri() + "&maxInFlight=1", sink::endOf);
        until(() -> sink.held() == 1);
        CompletableFuture<Void> stop = rig.stopGracefully(route);
        sink.open();
        stop.get();
        assertThat(sink.completedIds()).isEqualTo(epcs(0, 131));
        assertThat(reader.database()).isEqualTo(epcs(131, 250));
    }

    @Test
    void aStopHandsOverWhatWasRemovedWithoutHavingBeenRead() throws Exception {
        reader.newestFirst(true).store(tags(0, 1));
        beforeRemoval(() -> reader.store(Gen2Tag.of(SGTIN)));
        Sink sink = new Sink(event -> Sink.idOf(event).equals(SGTIN) ? Verdict.FAIL : Verdict.COMPLETE);
        Inbox route = rig.consume(rig.tcp(reader) + "?source=database&delay=3600000", sink::endOf);
        until(() -> sink.started().size() == 2);
        sink.open();
        rig.context().getRouteController().stopRoute(route.routeId());
        assertThat(sink.completedIds()).containsExactly(epc(0), SGTIN);
    }

    @Test
    void aStopHandsOverADepartureThatWaitsBesideRecords() throws Exception {
        reader.store(Gen2Tag.of(SGTIN));
        AtomicInteger others = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == READ_DATABASE && !removes(request)) {
                reader.store(Gen2Tag.of(epc(others.incrementAndGet())));
            }
        });
        Sink sink = new Sink(event -> event.type() == EventType.DEPARTED ? Verdict.FAIL : Verdict.COMPLETE);
        Inbox route = rig.consume(uri() + "&emit=presence&departAfter=200ms", sink::endOf);
        until(() -> sink.started().stream().anyMatch(event -> event.type() == EventType.DEPARTED));
        rig.suspend(route).get();
        sink.open();
        rig.context().getRouteController().stopRoute(route.routeId());
        assertThat(sink.completed()).anyMatch(event -> event.type() == EventType.DEPARTED);
    }

    @Test
    void aForcedStopRemovesNothingThatIsInFlight() throws Exception {
        reader.store(tags(0, 10));
        Sink sink = new Sink(Verdict.HOLD);
        Inbox route = rig.consume(uri(), sink::endOf);
        until(() -> sink.held() == 10);
        rig.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        until(() -> reader.openLinks() == 0);
        sink.release(Verdict.FAIL);
        assertThat(reader.database()).hasSize(10);
    }
}
