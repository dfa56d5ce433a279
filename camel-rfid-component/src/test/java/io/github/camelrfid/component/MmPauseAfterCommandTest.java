package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import io.github.camelrfid.testing.PresenceAssertions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests mm readers in active mode, which stop reading for a while after each command. Some models do not support the
 * command that resumes reading.
 */
@Tag("slow")
class MmPauseAfterCommandTest {
    private static final int RESUME = 0x34;
    private static final int BASE_PARAMETERS = 0x81;
    private static final String PUSH = "?source=push&timeout=500ms";
    private static final String PRESENCE = PUSH + "&emit=presence&zone=dock&departAfter=600ms";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().readContinuously(true).pauseAfterCommandSeconds(1);

    private void refuseResume() {
        reader.inject(Fault.refuse(0x0E).on(RESUME).always());
    }

    private List<String> warnings() {
        return fixture.logs().containing("pauseAfterCommandSeconds");
    }

    private void awaitWarning() {
        awaitUntil(() -> !warnings().isEmpty());
    }

    private void awaitProbes(int count) {
        int before = reader.requests(BASE_PARAMETERS).size();
        awaitUntil(() -> reader.requests(BASE_PARAMETERS).size() >= before + count);
    }

    @Test
    void heartbeatsWaitForThePauseToEndAndLogOneWarning() {
        reader.lacking(RESUME);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + PUSH + "&heartbeat=300ms");
        awaitWarning();
        reader.clearRequests();

        awaitProbes(1);
        reader.add(Gen2Tag.of(SGTIN));

        collector.awaitFirst(SGTIN);
        assertThat(reader.requests(RESUME)).isEmpty();
        assertThat(warnings()).singleElement().asString().contains("for 1s", "to 0", "heartbeat=0");
    }

    @Test
    void aDeadReaderOnAnOpenLinkIsStillNoticed() {
        refuseResume();
        fixture.consume(fixture.serveTcp(reader) + PUSH + "&heartbeat=200ms");
        awaitWarning();

        reader.silent(true);

        awaitUntil(() -> !fixture.logs().containing("is unavailable").isEmpty());
    }

    @Test
    void aProducerOnTcpSendsNoHeartbeats() {
        refuseResume();
        String uri = fixture.serveTcp(reader);
        OperationClient.allowingAll(fixture, uri + "?heartbeat=100ms").call("info");
        EventCollector collector = fixture.consume(uri + PUSH + "&heartbeat=0");
        awaitProbes(1);
        awaitUntil(() -> !reader.isPausedAfterCommand());
        reader.clearRequests();

        PresenceAssertions.assertNoNewEvents(collector, Duration.ofMillis(700));

        assertThat(reader.requests()).isEmpty();
        assertThat(warnings()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePauseAfterTheFirstProbeCausesNoDepartureAndTheLastTagStillDeparts(boolean refuses) {
        if (refuses) {
            refuseResume();
        } else {
            reader.lacking(RESUME);
        }
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + PRESENCE);
        awaitWarning();
        Gen2Tag tag = Gen2Tag.of(SGTIN);
        reader.add(tag).push(tag);
        awaitEvents(collector, SGTIN, "arrived dock");

        PresenceAssertions.assertNoNewEvents(collector, Duration.ofSeconds(2));
        reader.clear();

        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
        assertThat(warnings()).hasSize(1);
    }

    @Test
    void operationsCauseNoDeparture() {
        refuseResume();
        String uri = fixture.serveTcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        EventCollector collector = fixture.consume(uri + PRESENCE);
        OperationClient client = OperationClient.allowingAll(fixture, uri);
        awaitEvents(collector, SGTIN, "arrived dock");

        for (int operation = 0; operation < 3; operation++) {
            client.call("info");
            PresenceAssertions.assertNoNewEvents(collector, Duration.ofMillis(700));
        }

        reader.add(Gen2Tag.of(OTHER_EPC));
        awaitEvents(collector, OTHER_EPC, "arrived dock");
        awaitEvents(collector, SGTIN, "arrived dock");
    }

    @Test
    void twoPresenceConsumersShareTheirProbes() {
        refuseResume();
        String uri = fixture.serveTcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        List<EventCollector> collectors =
                List.of(fixture.consume(uri + PRESENCE), fixture.consume(uri + PRESENCE + "&heartbeat=1h"));
        awaitWarning();
        reader.add(Gen2Tag.of(OTHER_EPC));
        collectors.forEach(collector -> awaitEvents(collector, OTHER_EPC, "arrived dock"));

        reader.clear();

        collectors.forEach(collector -> awaitEvents(collector, OTHER_EPC, "arrived dock", "departed dock"));
    }

    @Test
    void pollingAReaderThatAlsoHasAPushConsumerLogsAWarning() {
        refuseResume();
        String uri = fixture.serveTcp(reader);
        fixture.consume(uri + "?delay=20");
        fixture.consume(uri + PUSH);

        awaitWarning();

        assertThat(warnings()).hasSize(1);
    }

    @Test
    void aReaderThatIsStillPushingIsNotProbedAfterAReconnect() {
        refuseResume();
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + PRESENCE.replace("600ms", "1h"));
        awaitWarning();
        reader.add(Gen2Tag.of(SGTIN));
        awaitEvents(collector, SGTIN, "arrived dock");
        AtomicInteger commands = new AtomicInteger();
        reader.onRequest(request -> commands.incrementAndGet());

        reader.disconnect();
        awaitUntil(() -> reader.totalLinks() == 2);
        reader.add(Gen2Tag.of(OTHER_EPC));
        awaitEvents(collector, OTHER_EPC, "arrived dock");
        PresenceAssertions.assertNoNewEvents(collector, Duration.ofMillis(300));

        assertThat(commands).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReaderThatResumesOrHasNoPauseLogsNoWarning(boolean resumes) {
        if (!resumes) {
            reader.pauseAfterCommandSeconds(0);
            refuseResume();
        }
        fixture.consume(fixture.serveTcp(reader) + PUSH + "&heartbeat=100ms");

        awaitProbes(3);

        assertThat(warnings()).isEmpty();
    }

    @Test
    void pauseReadingCausesNoDeparture() {
        String uri = fixture.serveTcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        EventCollector collector = fixture.consume(uri + PRESENCE);
        OperationClient client = OperationClient.allowingAll(fixture, uri);
        awaitEvents(collector, SGTIN, "arrived dock");

        client.call("pauseReading");
        awaitProbes(4);
        awaitEvents(collector, SGTIN, "arrived dock");

        reader.clear();
        client.call("resumeReading");
        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
    }
}
