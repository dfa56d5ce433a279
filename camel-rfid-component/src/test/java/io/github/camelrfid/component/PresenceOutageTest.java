package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import io.github.camelrfid.testing.PresenceAssertions;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.camel.spi.RouteController;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that the time in which a reader is not reading does not count towards a tag's {@code departAfter} timeout. Most
 * tests remove the tag when the outage begins, and expect its departure only after the outage.
 */
@Tag("slow")
class PresenceOutageTest {
    private static final String PRESENCE = "?emit=presence&zone=dock&departAfter=1s&delay=10";
    private static final Duration OUTAGE = Duration.ofMillis(1800);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().holdOffSeconds(0).add(Gen2Tag.of(SGTIN));

    private EventCollector consumeUntilArrival(String uri) {
        reader.readContinuously(uri.contains("source=push"));
        EventCollector collector = fixture.consume(uri);
        awaitEvents(collector, SGTIN, "arrived dock");
        return collector;
    }

    private void assertDepartsOnlyAfter(EventCollector collector, Runnable endOutage) {
        reader.clear();
        PresenceAssertions.assertNoNewEvents(collector, OUTAGE);
        Instant outageEnd = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        endOutage.run();
        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
        assertThat(collector
                        .awaitFirst(TagEvent.class, event -> event.type() == EventType.DEPARTED)
                        .time())
                .isAfterOrEqualTo(outageEnd);
    }

    @ParameterizedTest
    @CsvSource({"inventory,tcp", "push,tcp", "push,serial"})
    void aPowerCutCausesNoDeparture(String source, String link) {
        EventCollector collector =
                consumeUntilArrival((link.equals("tcp") ? fixture.serveTcp(reader) : fixture.serveSerial(reader))
                        + PRESENCE + "&source=" + source);

        reader.powerOff();

        assertDepartsOnlyAfter(collector, reader::powerOn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aTagThatStaysWhileTheReaderIsSilentHasNoEvent(String source) {
        EventCollector collector = consumeUntilArrival(fixture.serveTcp(reader) + PRESENCE + "&source=" + source);

        reader.silent(true);
        PresenceAssertions.assertNoNewEvents(collector, OUTAGE);
        reader.silent(false);
        reader.add(Gen2Tag.of(OTHER_EPC));

        awaitEvents(collector, OTHER_EPC, "arrived dock");
        PresenceAssertions.assertNoNewEvents(collector, Duration.ofMillis(500));
        awaitEvents(collector, SGTIN, "arrived dock");
    }

    static Stream<Fault> failures() {
        return Stream.of(Fault.refuse(0x20), Fault.drop(), Fault.corrupt());
    }

    @ParameterizedTest
    @MethodSource("failures")
    void failingPollsCauseNoDeparture(Fault failure) {
        EventCollector collector = consumeUntilArrival(fixture.serveTcp(reader) + PRESENCE + "&timeout=200ms");

        reader.inject(failure.on(0x20).always());

        assertDepartsOnlyAfter(collector, reader::clearFaults);
    }

    @Test
    void aSlowInventoryThatMissesATagCausesNoDeparture() {
        EventCollector collector = consumeUntilArrival(fixture.serveTcp(reader) + PRESENCE + "&timeout=30s");
        AtomicInteger rounds = new AtomicInteger();
        reader.onRequest(request -> {
            int round = rounds.incrementAndGet();
            if (round == 1) {
                reader.clear();
                reader.inject(Fault.delay(OUTAGE));
            } else if (round == 3) {
                reader.add(Gen2Tag.of(SGTIN));
            }
        });

        awaitUntil(() -> rounds.get() > 5);

        assertThat(reader.faultCount()).isEqualTo(1);
        awaitEvents(collector, SGTIN, "arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aSuspendedRouteCausesNoDeparture(String source) throws Exception {
        EventCollector collector = consumeUntilArrival(fixture.serveTcp(reader) + PRESENCE + "&source=" + source);
        RouteController routes = fixture.context().getRouteController();

        routes.suspendRoute(collector.routeId());

        assertDepartsOnlyAfter(
                collector,
                () -> assertThatCode(() -> routes.resumeRoute(collector.routeId()))
                        .doesNotThrowAnyException());
    }

    @Test
    void backPressureFromAnotherRouteCausesNoDeparture() {
        String uri = fixture.serveTcp(reader);
        EventCollector collector = consumeUntilArrival(uri + PRESENCE + "&source=push&ids=" + SGTIN);
        Semaphore gate = new Semaphore(0);
        fixture.consume(
                uri + "?source=push&queueSize=1",
                route -> route.process(exchange -> {
                    gate.acquire();
                    gate.release();
                }));
        try {
            awaitUntil(gate::hasQueuedThreads);
            reader.push(Gen2Tag.of(epc(1)), Gen2Tag.of(epc(2)));

            assertDepartsOnlyAfter(collector, gate::release);
        } finally {
            gate.release();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aLongOperationCausesNoDeparture(String source) throws Exception {
        String uri = fixture.serveTcp(reader);
        EventCollector collector = consumeUntilArrival(uri + PRESENCE + "&source=" + source);
        reader.inject(Fault.delay(OUTAGE.multipliedBy(2)).on(0x21));
        OperationClient client = OperationClient.allowingAll(fixture, uri + "?timeout=30s");
        Future<Map<String, Object>> read = CompletableFuture.supplyAsync(
                () -> client.call("read", "{'tagId':'%s','bank':'user','offset':0,'count':1}", SGTIN));
        awaitUntil(() -> reader.faultCount() == 1);

        assertDepartsOnlyAfter(collector, () -> {});

        assertThat(read.get()).containsEntry("data", "0000");
    }

    @Test
    void aReaderInTheWrongModeCausesNoDeparture() {
        EventCollector collector = consumeUntilArrival(fixture.serveTcp(reader) + PRESENCE + "&source=push");

        reader.readContinuously(false);

        assertDepartsOnlyAfter(collector, () -> reader.readContinuously(true));
        assertThat(fixture.logs().containing("workMode is not active")).hasSize(1);
    }

    @Test
    void aReaderThatPausesAfterAnotherRoutesCommandsCausesNoDeparture() throws Exception {
        String uri = fixture.serveTcp(reader);
        EventCollector collector = consumeUntilArrival(uri + PRESENCE + "&source=push");

        fixture.consume(uri + "?delay=100");

        PresenceAssertions.assertNoNewEvents(collector, OUTAGE.multipliedBy(2));
    }

    @Test
    void aQuietReaderIsProbedOnlyWhileItHasTags() {
        Iso15693Tag tag = Iso15693Tag.icode(ISO15693_UID);
        SimulatedReader hfReader = new RrhfReader().add(tag).readContinuously(true);
        EventCollector collector = fixture.consume(fixture.serveTcp(hfReader) + PRESENCE + "&source=push&heartbeat=0");
        awaitEvents(collector, ISO15693_UID, "arrived dock");

        hfReader.remove(tag);
        awaitEvents(collector, ISO15693_UID, "arrived dock", "departed dock");
        int probes = hfReader.requests().size();
        PresenceAssertions.assertNoNewEvents(collector, OUTAGE);

        TagEvent departed = collector.events(TagEvent.class).get(1);
        assertThat(departed.lastSeen()).isBeforeOrEqualTo(departed.time().minusSeconds(1));
        assertThat(hfReader.requests()).hasSize(probes);
    }

    @ParameterizedTest
    @CsvSource({"5,1", "1,0"})
    void aHoldOffLongerThanDepartAfterLogsOneWarning(int holdOffSeconds, int warnings) {
        reader.holdOffSeconds(holdOffSeconds).readContinuously(true);

        fixture.consume(fixture.serveTcp(reader) + "?emit=presence&source=push&heartbeat=100ms");

        awaitUntil(() -> reader.requests(0x34).size() >= 3);
        assertThat(fixture.logs().warningsAndErrors())
                .hasSize(warnings)
                .allMatch(line -> line.contains("hold-off of up to 5s")
                        && line.contains("to 15s or more, shorten holdOffSeconds"));
    }
}
