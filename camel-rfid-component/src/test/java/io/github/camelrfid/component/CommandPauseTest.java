package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.until;
import static io.github.camelrfid.testing.Story.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Story;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An active mm reader stops reading after each command, and some models cannot be told to resume. */
class CommandPauseTest {
    private static final int RESUME = 0x34;
    private static final int BASE_PARAMETERS = 0x81;
    private static final String PUSH = "?source=push&timeout=500ms";
    private static final String PRESENCE = PUSH + "&emit=presence&zone=dock&departAfter=600ms";

    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader = new MmReader().readContinuously(true).pauseAfterCommandSeconds(1);

    private void refuseResume() {
        reader.inject(Fault.refuse(0x0E).on(RESUME).always());
    }

    private List<String> warnings() {
        return rig.logs().containing("pauseAfterCommandSeconds");
    }

    private void awaitWarning() {
        until(() -> !warnings().isEmpty());
    }

    private void awaitProbes(int count) {
        int before = reader.requests(BASE_PARAMETERS).size();
        until(() -> reader.requests(BASE_PARAMETERS).size() >= before + count);
    }

    @Test
    void heartbeatsWaitForThePauseToEndAndAreWarnedOfOnce() {
        reader.lacking(RESUME);
        Inbox inbox = rig.consume(rig.tcp(reader) + PUSH + "&heartbeat=300ms");
        awaitWarning();
        reader.clearRequests();

        awaitProbes(1);
        reader.add(Gen2Tag.of(SGTIN));

        inbox.first(SGTIN);
        assertThat(reader.requests(RESUME)).isEmpty();
        assertThat(warnings()).singleElement().asString().contains("for 1s", "to 0", "heartbeat=0");
    }

    @Test
    void aDeadReaderOnAnOpenLinkIsStillNoticed() {
        refuseResume();
        rig.consume(rig.tcp(reader) + PUSH + "&heartbeat=200ms");
        awaitWarning();

        reader.silent(true);

        until(() -> !rig.logs().containing("is unavailable").isEmpty());
    }

    @Test
    void aProducerOnTcpSendsNoHeartbeats() {
        refuseResume();
        String uri = rig.tcp(reader);
        Desk.open(rig, uri + "?heartbeat=100ms").ask("info");
        Inbox inbox = rig.consume(uri + PUSH + "&heartbeat=0");
        awaitProbes(1);
        until(() -> !reader.isPausedAfterCommand());
        reader.clearRequests();

        Story.standsStill(inbox, Duration.ofMillis(700));

        assertThat(reader.requests()).isEmpty();
        assertThat(warnings()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePauseAfterTheFirstProbeIsNoAbsenceAndALastTagStillDeparts(boolean refuses) {
        if (refuses) {
            refuseResume();
        } else {
            reader.lacking(RESUME);
        }
        Inbox inbox = rig.consume(rig.tcp(reader) + PRESENCE);
        awaitWarning();
        Gen2Tag tag = Gen2Tag.of(SGTIN);
        reader.add(tag).push(tag);
        expect(inbox, SGTIN, "arrived dock");

        Story.standsStill(inbox, Duration.ofSeconds(2));
        reader.clear();

        expect(inbox, SGTIN, "arrived dock", "departed dock");
        assertThat(warnings()).hasSize(1);
    }

    @Test
    void operationsAreNoAbsence() {
        refuseResume();
        String uri = rig.tcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        Inbox inbox = rig.consume(uri + PRESENCE);
        Desk desk = Desk.open(rig, uri);
        expect(inbox, SGTIN, "arrived dock");

        for (int operation = 0; operation < 3; operation++) {
            desk.ask("info");
            Story.standsStill(inbox, Duration.ofMillis(700));
        }

        reader.add(Gen2Tag.of(OTHER));
        expect(inbox, OTHER, "arrived dock");
        expect(inbox, SGTIN, "arrived dock");
    }

    @Test
    void twoPresenceConsumersShareTheirProbes() {
        refuseResume();
        String uri = rig.tcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        List<Inbox> inboxes = List.of(rig.consume(uri + PRESENCE), rig.consume(uri + PRESENCE + "&heartbeat=1h"));
        awaitWarning();
        reader.add(Gen2Tag.of(OTHER));
        inboxes.forEach(inbox -> expect(inbox, OTHER, "arrived dock"));

        reader.clear();

        inboxes.forEach(inbox -> expect(inbox, OTHER, "arrived dock", "departed dock"));
    }

    @Test
    void pollsBesideAConsumerOfPushedReadsAreWarnedOf() {
        refuseResume();
        String uri = rig.tcp(reader);
        rig.consume(uri + "?delay=20");
        rig.consume(uri + PUSH);

        awaitWarning();

        assertThat(warnings()).hasSize(1);
    }

    @Test
    void aReaderThatIsStillPushingIsNotProbedAfterAReconnect() {
        refuseResume();
        Inbox inbox = rig.consume(rig.tcp(reader) + PRESENCE.replace("600ms", "1h"));
        awaitWarning();
        reader.add(Gen2Tag.of(SGTIN));
        expect(inbox, SGTIN, "arrived dock");
        AtomicInteger commands = new AtomicInteger();
        reader.onRequest(request -> commands.incrementAndGet());

        reader.disconnect();
        until(() -> reader.totalLinks() == 2);
        reader.add(Gen2Tag.of(OTHER));
        expect(inbox, OTHER, "arrived dock");
        Story.standsStill(inbox, Duration.ofMillis(300));

        assertThat(commands).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReaderThatResumesOrHasNoPauseIsNotWarnedOf(boolean resumes) {
        if (!resumes) {
            reader.pauseAfterCommandSeconds(0);
            refuseResume();
        }
        rig.consume(rig.tcp(reader) + PUSH + "&heartbeat=100ms");

        awaitProbes(3);

        assertThat(warnings()).isEmpty();
    }

    @Test
    void pauseReadingIsNoAbsence() {
        String uri = rig.tcp(reader);
        reader.add(Gen2Tag.of(SGTIN));
        Inbox inbox = rig.consume(uri + PRESENCE);
        Desk desk = Desk.open(rig, uri);
        expect(inbox, SGTIN, "arrived dock");

        desk.ask("pauseReading");
        awaitProbes(4);
        expect(inbox, SGTIN, "arrived dock");

        reader.clear();
        desk.ask("resumeReading");
        expect(inbox, SGTIN, "arrived dock", "departed dock");
    }
}
