package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.PresenceAssertions.assertNoNewEvents;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static io.github.camelrfid.testing.PresenceAssertions.eventsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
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
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code presenceDirectory} from simulated readers to the route. */
@Tag("slow")
class PresencePersistenceTest {
    private static final Duration LONGER_THAN_A_DEPARTURE = Duration.ofMillis(700);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final Gen2Tag stays = Gen2Tag.of(epc(1)).antenna(1);
    private final Gen2Tag leaves = Gen2Tag.of(epc(2)).antenna(1);
    private final Gen2Tag moves = Gen2Tag.of(epc(3)).antenna(1);

    private String stored() {
        return "?emit=presence&departAfter=300ms&delay=10&presenceDirectory=" + folder.resolve("tags");
    }

    private String member(String name, String zone) {
        return stored() + "&presenceGroup=site&readerName=" + name + "&zone=" + zone;
    }

    private void stop(EventCollector... routes) throws Exception {
        for (EventCollector route : routes) {
            fixture.context().getRouteController().stopRoute(route.routeId());
        }
    }

    private void awaitConfirmed(EventCollector route, int events) {
        route.awaitAtLeast(events);
        awaitUntil(() -> fixture.healthDetail(route, "presenceBacklog") == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&spoolDirectory=SPOOL", "&source=push", "&readerName=renamed"})
    void aRestartReportsOnlyWhatHasChanged(String option) throws Exception {
        MmReader reader = new MmReader()
                .holdOffSeconds(0)
                .readContinuously(option.contains("push"))
                .add(stays, leaves, moves);
        String uri = fixture.serveTcp(reader) + stored() + "&zones=1:dock,2:shelf"
                + option.replace("SPOOL", folder.resolve("spool").toString());
        EventCollector before = fixture.consume(uri.replace("renamed", "original"));
        awaitConfirmed(before, 3);
        stop(before);

        reader.remove(leaves);
        reader.add(Gen2Tag.of(epc(4)).antenna(1));
        moves.antenna(2);
        EventCollector after = fixture.consume(uri);

        awaitEvents(after, epc(2), "departed dock");
        awaitEvents(after, epc(3), "moved shelf");
        awaitEvents(after, epc(4), "arrived dock");
        assertNoNewEvents(after, Duration.ofMillis(400));
        assertThat(after.events()).hasSize(3);
        assertThat(after.awaitFirst(epc(3)).fromZone()).isEqualTo("dock");
        assertThat(after.awaitFirst(epc(2)).firstSeen())
                .isBeforeOrEqualTo(before.awaitFirst(epc(2)).time());
    }

    @Test
    void readsOfAStandingTagWriteNothingButAStopSavesTheirCount() throws Exception {
        MmReader reader = new MmReader().add(leaves);
        String uri = fixture.serveTcp(reader) + stored() + "&zone=dock";
        EventCollector before = fixture.consume(uri);
        awaitConfirmed(before, 1);
        Path log = folder.resolve("tags/presence.db-wal");
        byte[][] written = {Files.readAllBytes(log)};
        CamelRfidExtension.await().during(Duration.ofMillis(400)).until(() -> {
            byte[] earlier = written[0];
            written[0] = Files.readAllBytes(log);
            return Arrays.equals(earlier, written[0]);
        });
        int polls = reader.requests(0x20).size();
        awaitUntil(() -> reader.requests(0x20).size() > polls + 20);
        assertThat(log).hasBinaryContent(written[0]);
        stop(before);

        reader.clear();

        assertThat(fixture.consume(uri).awaitFirst(epc(2)).readCount()).isGreaterThan(20);
    }

    @Test
    void aFailedEventIsRetriedWithItsIdAlsoAfterARestartAndHoldsBackOnlyItsOwnTag() throws Exception {
        MmReader reader = new MmReader().add(leaves);
        String uri = fixture.serveTcp(reader) + stored() + "&zone=dock&exceptionHandler=#reported";
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(epc(2)) ? Action.FAIL : Action.COMPLETE);
        EventCollector before = fixture.consume(uri, sink::appendTo);
        awaitUntil(() -> sink.started().size() >= 2);
        reader.remove(leaves);
        reader.add(stays);
        awaitEvents(before, epc(1), "arrived dock");
        awaitUntil(() -> fixture.healthDetail(before, "trackedTags") == 1
                && fixture.healthDetail(before, "presenceBacklog") == 2);
        stop(before);

        EventCollector after = fixture.consume(uri);

        awaitEvents(after, epc(2), "arrived dock", "departed dock");
        assertThat(sink.started().stream().distinct())
                .containsExactly(after.events().get(0), before.events().get(0));
        assertThat(after.events()).hasSize(2);
    }

    @Test
    void aTagsEventsKeepTheirOrderAcrossTheRoutesOfAGroup() {
        MmReader dock = new MmReader().add(moves);
        MmReader shelf = new MmReader();
        ControllableSink slow = new ControllableSink(Action.HOLD);
        fixture.consume(fixture.serveTcp(dock) + member("a", "dock"), slow::appendTo);
        EventCollector fromShelf = fixture.consume(fixture.serveTcp(shelf) + member("b", "shelf"));
        awaitUntil(() -> slow.heldCount() == 1);

        shelf.add(Gen2Tag.of(epc(3)).rssiDbm(-30));
        awaitUntil(() -> fixture.healthDetail(fromShelf, "presenceBacklog") == 2);
        assertNoNewEvents(fromShelf, Duration.ofMillis(200));
        slow.completeAll();

        awaitEvents(fromShelf, epc(3), "moved shelf");
    }

    @Test
    void readersThatStartLateOrAreOfflineCauseNoDepartures() throws Exception {
        MmReader left = new MmReader().add(stays, moves);
        MmReader right = new MmReader();
        MmReader shelf = new MmReader().add(leaves);
        String leftUri = fixture.serveTcp(left) + member("left", "dock");
        String rightUri = fixture.serveTcp(right) + member("right", "dock");
        String shelfUri = fixture.serveTcp(shelf) + member("shelf", "shelf");
        EventCollector[] before = {fixture.consume(leftUri), fixture.consume(rightUri), fixture.consume(shelfUri)};
        awaitConfirmed(before[0], 2);
        awaitConfirmed(before[2], 1);
        stop(before);

        left.clear();
        right.add(stays).powerOff();
        shelf.remove(leaves);
        shelf.add(moves);
        EventCollector fromLeft = fixture.consume(leftUri);
        EventCollector fromRight = fixture.consume(rightUri);
        assertNoNewEvents(fromLeft, LONGER_THAN_A_DEPARTURE);
        EventCollector fromShelf = fixture.consume(shelfUri);
        awaitUntil(() -> shelf.openLinks() == 1);
        right.powerOn();

        awaitEvents(fromShelf, epc(3), "moved shelf");
        awaitEvents(fromShelf, epc(2), "departed shelf");
        assertThat(fromLeft.events()).isEmpty();
        assertThat(fromRight.events()).isEmpty();
    }

    @Test
    void theTagsOfAReaderThatHasNotYetConnectedToTheHostStay() throws Exception {
        int port = CamelRfidExtension.freePort();
        String uri = "rfid:mm:listen:127.0.0.1:" + port + stored();
        MmReader dock = new MmReader().add(stays, leaves);
        EventCollector before = fixture.consume(uri);
        try (AutoCloseable connection = dock.dial(port, "127.0.0.1")) {
            awaitConfirmed(before, 2);
            stop(before);
        }
        dock.remove(leaves);

        EventCollector after = fixture.consume(uri);
        assertNoNewEvents(after, LONGER_THAN_A_DEPARTURE);
        fixture.closeAfterTest(dock.dial(port, "127.0.0.1"));

        awaitEvents(after, epc(2), "departed 127.0.0.1");
        assertThat(after.events()).hasSize(1);
    }

    @Test
    void aRouteThatRestartsInARunningGroupKeepsItsTags() throws Exception {
        MmReader dock = new MmReader().add(stays, leaves);
        EventCollector fromDock = fixture.consume(fixture.serveTcp(dock) + member("a", "dock"));
        fixture.consume(fixture.serveTcp(new MmReader()) + member("b", "shelf"));
        awaitConfirmed(fromDock, 2);

        stop(fromDock);
        dock.remove(leaves);
        fixture.context().getRouteController().startRoute(fromDock.routeId());

        awaitEvents(fromDock, epc(2), "arrived dock", "departed dock");
        assertThat(eventsOf(fromDock, epc(1))).containsExactly("arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&presenceGroup=site&zones=2:shelf"})
    void aRecordLeavesTheReadersDatabaseOnlyOnceItsTransitionIsStored(String group) throws Exception {
        SohReader reader = new SohReader().readContinuously(true);
        reader.store(leaves);
        Path copy = Files.createDirectory(folder.resolve("copy"));
        reader.onRequest(request -> {
            if (request.code() == 0x06 && request.data().endsWith("01")) {
                List.of("presence.db", "presence.db-wal").forEach(name -> copyFromStore(name, copy));
            }
        });
        String options = "&source=database&zone=dock";
        ControllableSink failing = new ControllableSink(Action.FAIL);
        fixture.consume(
                fixture.serveTcp(reader) + stored() + options + group + "&exceptionHandler=#reported",
                failing::appendTo);
        awaitUntil(() -> reader.database().isEmpty()
                && Files.exists(copy.resolve("presence.db-wal"))
                && !failing.started().isEmpty());
        reader.powerOff();

        EventCollector fromCopy = fixture.consume(fixture.serveTcp(new SohReader().readContinuously(true))
                + "?emit=presence&departAfter=300ms&presenceDirectory=" + copy + options);

        awaitEvents(fromCopy, epc(2), "arrived dock", "departed dock");
        RfidEvent arrival = fromCopy.events(TagEvent.class).get(0);
        assertThat(failing.started()).contains(arrival);
    }

    private void copyFromStore(String name, Path directory) {
        try {
            Path temporary = Files.copy(folder.resolve("tags").resolve(name), directory.resolve("part"));
            Files.move(temporary, directory.resolve(name));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aDeletedStoreIsReportedAndEventsAreStillDelivered() throws IOException {
        MmReader reader = new MmReader();
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + stored() + "&zone=dock&exceptionHandler=#reported");

        Files.delete(folder.resolve("tags/presence.db"));
        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        reader.add(stays);

        assertThat(fixture.reportedFailures().get(0)).hasMessageContaining("deleted, moved or replaced while in use");
        awaitEvents(route, epc(1), "arrived dock");
    }

    @Test
    void whileTheStoreCannotBeWrittenTheRouteIsNotReadyAndNothingIsDeliveredOrLost() {
        MmReader reader = new MmReader().add(leaves);
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + stored() + "&zone=dock");
        HealthCheck check =
                ((HealthCheckAware) fixture.context().getRoute(route.routeId()).getConsumer()).getHealthCheck();
        awaitConfirmed(route, 1);

        try (SqliteConnection other = SqliteConnection.openForWriting(folder.resolve("tags/presence.db"))) {
            other.executeScript("PRAGMA busy_timeout = 30000; BEGIN IMMEDIATE");
            reader.add(stays);
            awaitUntil(() -> check.call().getMessage().orElse("").contains("cannot use presence.db"));
            reader.remove(leaves);
            assertNoNewEvents(route, Duration.ofMillis(400));
        }

        awaitEvents(route, epc(1), "arrived dock");
        awaitEvents(route, epc(2), "arrived dock", "departed dock");
        assertThat(check.call().getState()).isEqualTo(HealthCheck.State.UP);
    }

    @Test
    void aDirectoryBelongsToOneGroupAndAGroupHasOneDirectory() {
        fixture.consume("rfid:mm:sim:a" + member("a", "dock"));

        assertThatThrownBy(() -> fixture.consume("rfid:mm:sim:b" + stored()))
                .hasStackTraceContaining("is in use by another presence group");
        assertThatThrownBy(() -> fixture.consume("rfid:mm:sim:c?emit=presence&departAfter=300ms&presenceGroup=site"))
                .hasStackTraceContaining("has presenceDirectory=" + folder.resolve("tags"));
    }
}
