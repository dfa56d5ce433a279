package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epc;
import static io.github.camelrfid.testing.Rig.until;
import static io.github.camelrfid.testing.Story.expect;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Story;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tag is taken away as each outage begins, so only a clock that stands keeps it from departing. */
class PresenceOutageTest {
    private static final String PRESENCE = "?emit=presence&zone=dock&departAfter=1s&delay=10";
    private static final Duration OUTAGE = Duration.ofMillis(1800);

    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader = new MmReader().holdOffSeconds(0).add(Gen2Tag.of(SGTIN));

    private Inbox arrived(String uri) {
        reader.readContinuously(uri.contains("source=push"));
        Inbox inbox = rig.consume(uri);
        expect(inbox, SGTIN, "arrived dock");
        return inbox;
    }

    private void departsOnlyAfter(Inbox inbox, Runnable mending) {
        reader.clear();
        Story.standsStill(inbox, OUTAGE);
        Instant mended = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        mending.run();
        expect(inbox, SGTIN, "arrived dock", "departed dock");
        assertThat(inbox.first(TagEvent.class, event -> event.type() == EventType.DEPARTED)
                        .time())
                .isAfterOrEqualTo(mended);
    }

    @ParameterizedTest
    @CsvSource({"inventory,tcp", "push,tcp", "push,serial"})
    void aPowerCutIsNoDeparture(String source, String link) {
        Inbox inbox =
                arrived((link.equals("tcp") ? rig.tcp(reader) : rig.serial(reader)) + PRESENCE + "&source=" + source);

        reader.powerOff();

        departsOnlyAfter(inbox, reader::powerOn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aTagThatStaysThroughASilenceOnAnOpenLinkHasNoEvent(String source) {
        Inbox inbox = arrived(rig.tcp(reader) + PRESENCE + "&source=" + source);

        reader.silent(true);
        Story.standsStill(inbox, OUTAGE);
        reader.silent(false);
        reader.add(Gen2Tag.of(OTHER));

        expect(inbox, OTHER, "arrived dock");
        Story.standsStill(inbox, Duration.ofMillis(500));
        expect(inbox, SGTIN, "arrived dock");
    }

    static Stream<Fault> failures() {
        return Stream.of(Fault.refuse(0x20), Fault.drop(), Fault.corrupt());
    }

    @ParameterizedTest
    @MethodSource("failures")
    void failingPollsAreNoDeparture(Fault failure) {
        Inbox inbox = arrived(rig.tcp(reader) + PRESENCE + "&timeout=200ms");

        reader.inject(failure.on(0x20).always());

        departsOnlyAfter(inbox, reader::clearFaults);
    }

    @Test
    void aSlowRoundThatMissesATagIsNoDeparture() {
        Inbox inbox = arrived(rig.tcp(reader) + PRESENCE + "&timeout=30s");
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

        until(() -> rounds.get() > 5);

        assertThat(reader.faultCount()).isEqualTo(1);
        expect(inbox, SGTIN, "arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aSuspendedRouteIsNoDeparture(String source) throws Exception {
        Inbox inbox = arrived(rig.tcp(reader) + PRESENCE + "&source=" + source);
        RouteController routes = rig.context().getRouteController();

        routes.suspendRoute(inbox.routeId());

        departsOnlyAfter(
                inbox,
                () -> assertThatCode(() -> routes.resumeRoute(inbox.routeId())).doesNotThrowAnyException());
    }

    @Test
    void aLinkThatAnotherRouteHoldsBackIsNoDeparture() {
        String uri = rig.tcp(reader);
        Inbox inbox = arrived(uri + PRESENCE + "&source=push&ids=" + SGTIN);
        Semaphore gate = new Semaphore(0);
        rig.consume(
                uri + "?source=push&queueSize=1",
                route -> route.process(exchange -> {
                    gate.acquire();
                    gate.release();
                }));
        try {
            until(gate::hasQueuedThreads);
            reader.push(Gen2Tag.of(epc(1)), Gen2Tag.of(epc(2)));

            departsOnlyAfter(inbox, gate::release);
        } finally {
            gate.release();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aLongOperationIsNoDeparture(String source) throws Exception {
        String uri = rig.tcp(reader);
        Inbox inbox = arrived(uri + PRESENCE + "&source=" + source);
        reader.inject(Fault.delay(OUTAGE.multipliedBy(2)).on(0x21));
        Desk desk = Desk.open(rig, uri + "?timeout=30s");
        Future<Map<String, Object>> read = CompletableFuture.supplyAsync(
                () -> desk.ask("read", "{'tagId':'%s','bank':'user','offset':0,'count':1}", SGTIN));
        until(() -> reader.faultCount() == 1);

        departsOnlyAfter(inbox, () -> {});

        assertThat(read.get()).containsEntry("data", "0000");
    }

    @Test
    void aReaderThatIsSwitchedToTheWrongModeIsNotReading() {
        Inbox inbox = arrived(rig.tcp(reader) + PRESENCE + "&source=push");

        reader.readContinuously(false);

        departsOnlyAfter(inbox, () -> reader.readContinuously(true));
        assertThat(rig.logs().containing("workMode is not active")).hasSize(1);
    }

    @Test
    void aReaderThatRestsAfterOthersCommandsIsNotReading() throws Exception {
        String uri = rig.tcp(reader);
        Inbox inbox = arrived(uri + PRESENCE + "&source=push");

        rig.consume(uri + "?delay=100");

        Story.standsStill(inbox, OUTAGE.multipliedBy(2));
    }

    @Test
    void aQuietReaderIsProbedOnlyWhileItHasTags() {
        Iso15693Tag label = Iso15693Tag.icode(LABEL);
        SimulatedReader desk = new RrhfReader().add(label).readContinuously(true);
        Inbox inbox = rig.consume(rig.tcp(desk) + PRESENCE + "&source=push&heartbeat=0");
        expect(inbox, LABEL, "arrived dock");

        desk.remove(label);
        expect(inbox, LABEL, "arrived dock", "departed dock");
        int probes = desk.requests().size();
        Story.standsStill(inbox, OUTAGE);

        TagEvent departed = inbox.events(TagEvent.class).get(1);
        assertThat(departed.lastSeen()).isBeforeOrEqualTo(departed.time().minusSeconds(1));
        assertThat(desk.requests()).hasSize(probes);
    }

    @ParameterizedTest
    @CsvSource({"5,1", "1,0"})
    void aHoldOffThatWouldFlapIsWarnedOfOnce(int holdOffSeconds, int warnings) {
        reader.holdOffSeconds(holdOffSeconds).readContinuously(true);

        rig.consume(rig.tcp(reader) + "?emit=presence&source=push&heartbeat=100ms");

        until(() -> reader.requests(0x34).size() >= 3);
        assertThat(rig.logs().problems())
                .hasSize(warnings)
                .allMatch(line -> line.contains("hold-off of up to 5s")
                        && line.contains("to 15s or more, shorten holdOffSeconds"));
    }
}
