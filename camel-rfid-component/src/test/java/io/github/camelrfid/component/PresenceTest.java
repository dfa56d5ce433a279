package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.PresenceAssertions;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code emit=presence} from a simulated reader to the route. */
class PresenceTest {
    private static final String PRESENCE = "?emit=presence&departAfter=300ms&delay=10";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).antenna(1).rssiDbm(-60);

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void aTagArrivesMovesAndDeparts(String protocol) {
        SimulatedReader reader =
                InventorySourceTest.uhf(protocol).add(tag, Gen2Tag.of(OTHER_EPC).rssiDbm(-80));
        Queue<Object> fromZones = new ConcurrentLinkedQueue<>();
        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + PRESENCE + "&zones=1:dock, 2:shelf&minRssi=-70&arriveAfterReads=1",
                route -> route.process(
                        exchange -> fromZones.add(exchange.getMessage().getHeader(RfidConstants.FROM_ZONE, "none"))));
        awaitEvents(collector, SGTIN, "arrived dock");

        tag.antenna(2).rssiDbm(-40);
        awaitEvents(collector, SGTIN, "arrived dock", "moved shelf");
        reader.remove(tag);
        awaitEvents(collector, SGTIN, "arrived dock", "moved shelf", "departed shelf");

        List<TagEvent> events = collector.events(TagEvent.class);
        assertThat(collector.tagIds()).containsOnly(SGTIN);
        assertThat(fromZones).containsExactly("none", "dock", "none");
        assertThat(events.get(2).firstSeen()).isEqualTo(events.get(0).time());
        assertThat(events.get(2).lastSeen())
                .isBeforeOrEqualTo(events.get(2).time().minusMillis(300));
        assertThat(events.get(2).readCount()).isGreaterThan(1);
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void theZoneDefaultsToTheReaderNameAndArriveAfterReadsDelaysTheArrival() {
        Iso15693Tag hfTag = Iso15693Tag.icode(ISO15693_UID);
        RrhfReader reader = new RrhfReader().add(hfTag);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader)
                + "?emit=presence&departAfter=300ms&delay=0&readerName=desk&arriveAfterReads=4");

        awaitEvents(collector, ISO15693_UID, "arrived desk");
        reader.remove(hfTag);

        awaitEvents(collector, ISO15693_UID, "arrived desk", "departed desk");
        assertThat(collector.events(TagEvent.class).get(1).readCount()).isGreaterThanOrEqualTo(4);
    }

    @Test
    void aGroupSpansProtocolsAndSendsEachEventOnceToTheRouteOfItsReader() {
        SohReader dock = new SohReader().add(tag);
        MmReader shelf = new MmReader().holdOffSeconds(0).readContinuously(true);
        String group = "?emit=presence&presenceGroup=site&departAfter=2s";
        EventCollector fromShelf = fixture.consume(fixture.serveTcp(shelf) + group + "&readerName=shelf&source=push");
        EventCollector fromDock = fixture.consume(fixture.serveTcp(dock) + group + "&readerName=dock&delay=10");
        EventCollector alone = fixture.consume(fixture.serveTcp(dock) + PRESENCE + "&readerName=dock");
        awaitEvents(fromDock, SGTIN, "arrived dock");
        awaitEvents(alone, SGTIN, "arrived dock");

        shelf.add(Gen2Tag.of(SGTIN).rssiDbm(-40));
        awaitEvents(fromShelf, SGTIN, "moved shelf");
        dock.clear();
        shelf.clear();

        awaitEvents(fromShelf, SGTIN, "moved shelf", "departed shelf");
        awaitEvents(fromDock, SGTIN, "arrived dock");
        awaitEvents(alone, SGTIN, "arrived dock", "departed dock");
    }

    @Test
    void aDepartureDetectedByAnotherReaderGoesToTheRouteOfTheTagsZone() {
        MmReader dock = new MmReader().add(tag);
        MmReader shelf = new MmReader();
        EventCollector fromDock =
                fixture.consume(fixture.serveTcp(dock) + PRESENCE + "&presenceGroup=site&readerName=dock");
        awaitEvents(fromDock, SGTIN, "arrived dock");
        shelf.add(Gen2Tag.of(SGTIN).rssiDbm(-62));
        EventCollector fromShelf =
                fixture.consume(fixture.serveTcp(shelf) + PRESENCE + "&presenceGroup=site&readerName=shelf");
        awaitUntil(() -> shelf.requests(0x20).size() > 2);

        shelf.powerOff();
        shelf.clear();
        dock.clear();
        PresenceAssertions.assertNoNewEvents(fromDock, Duration.ofSeconds(1));
        shelf.powerOn();

        awaitEvents(fromDock, SGTIN, "arrived dock", "departed dock");
        assertThat(fromShelf.events()).isEmpty();
    }

    @Test
    void aStoppedRouteLeavesItsGroupWithoutDeparturesAndMayJoinAgain() throws Exception {
        MmReader dock = new MmReader().add(tag);
        MmReader shelf = new MmReader().add(Gen2Tag.of(OTHER_EPC));
        EventCollector fromDock =
                fixture.consume(fixture.serveTcp(dock) + PRESENCE + "&presenceGroup=site&readerName=dock");
        EventCollector fromShelf =
                fixture.consume(fixture.serveTcp(shelf) + PRESENCE + "&presenceGroup=site&readerName=shelf");
        awaitEvents(fromDock, SGTIN, "arrived dock");
        awaitEvents(fromShelf, OTHER_EPC, "arrived shelf");

        fixture.context().getRouteController().stopRoute(fromDock.routeId());
        PresenceAssertions.assertNoNewEvents(fromShelf, Duration.ofMillis(600));
        fixture.context().getRouteController().startRoute(fromDock.routeId());

        awaitEvents(fromDock, SGTIN, "arrived dock", "arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void readersOnOneListeningPortShareTheirPresenceState(String source) {
        int port = CamelRfidExtension.freePort();
        EventCollector collector = fixture.consume("rfid:mm:listen:127.0.0.1:" + port
                + "?emit=presence&departAfter=2s&source=" + source + "&readerNames=127.0.0.2:dock,127.0.0.3:shelf");
        MmReader dock = new MmReader().holdOffSeconds(0).readContinuously(true).add(tag);
        MmReader shelf = new MmReader().holdOffSeconds(0).readContinuously(true);
        fixture.closeAfterTest(dock.dial(port, "127.0.0.2"));
        fixture.closeAfterTest(shelf.dial(port, "127.0.0.3"));
        awaitEvents(collector, SGTIN, "arrived dock");

        shelf.add(Gen2Tag.of(SGTIN).rssiDbm(-40));
        awaitEvents(collector, SGTIN, "arrived dock", "moved shelf");
        dock.clear();
        shelf.clear();

        awaitEvents(collector, SGTIN, "arrived dock", "moved shelf", "departed shelf");
    }

    @Test
    void aTagThatIsPushedOnceArrivesInItsStrongestZoneWithoutAFurtherRead() {
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader)
                + "?emit=presence&source=push&departAfter=1h&heartbeat=1h&zones=1:dock,2:shelf");
        awaitUntil(() -> !reader.requests(0x34).isEmpty());

        reader.push(tag, Gen2Tag.of(SGTIN).antenna(2).rssiDbm(-40));

        awaitEvents(collector, SGTIN, "arrived shelf");
    }

    @Test
    void aTagThatIsReadJustBeforeAStopStillArrives() throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector collector = fixture.consume(fixture.serveTcp(reader)
                + "?emit=presence&source=push&departAfter=1h&heartbeat=1h&zones=1:dock,2:shelf");
        awaitUntil(() -> !reader.requests(0x34).isEmpty());

        reader.push(tag);
        awaitUntil(() -> fixture.healthDetail(collector, "trackedTags") == 1);
        fixture.stopGracefully(collector).get();

        awaitEvents(collector, SGTIN, "arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void aTagThatWasHardlyReadWaitsUpToMaxDepartAfter(String source) {
        MmReader reader = new MmReader().readContinuously(source.equals("push"));
        EventCollector collector = fixture.consume(fixture.serveTcp(reader)
                + "?emit=presence&departAfter=200ms&maxDepartAfter=700ms&delay=10&zone=dock&source=" + source);
        awaitUntil(() -> !reader.requests().isEmpty());

        reader.push(tag);

        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
        TagEvent departure = collector.events(TagEvent.class).get(1);
        assertThat(departure.lastSeen()).isBeforeOrEqualTo(departure.time().minusMillis(600));
    }

    @Test
    void pushedReadsOfAPolledReaderCountForPresence() {
        MmReader reader = new MmReader();
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + PRESENCE + "&zone=gate");
        awaitUntil(() -> reader.openLinks() == 1);

        reader.push(tag);

        awaitEvents(collector, SGTIN, "arrived gate", "departed gate");
    }

    @Test
    void aTagInTheDatabaseDoesNotDepartWhileItsNextReadWaitsInTheBacklog() {
        SohReader reader = new SohReader().readContinuously(true);
        Gen2Tag filler = Gen2Tag.of(OTHER_EPC);
        reader.store(tag);
        IntStream.range(0, 800).forEach(n -> reader.store(filler));
        reader.store(tag);
        reader.inject(Fault.delay(Duration.ofMillis(60)).on(0x06).times(16));

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + PRESENCE + "&source=database&zone=dock");

        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
        assertThat(collector
                        .awaitFirst(
                                TagEvent.class,
                                event -> event.readCount() != null
                                        && event.tagId().equals(TagId.of(SGTIN)))
                        .readCount())
                .isEqualTo(2);
        assertThat(reader.database()).isEmpty();
    }

    @Test
    void readsBeyondMaxTagsAreReportedAndNewTagsAreAcceptedOnceThereIsRoom() {
        MmReader reader = new MmReader().add(tag);
        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + PRESENCE + "&zone=dock&maxTags=1&exceptionHandler=#reported");
        awaitEvents(collector, SGTIN, "arrived dock");

        reader.add(Gen2Tag.of(OTHER_EPC));
        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0))
                .isInstanceOf(ReadsDroppedException.class)
                .hasMessageContaining("Raise maxTags");
        assertThat(collector.tagIds()).containsExactly(SGTIN);
        reader.remove(tag);

        awaitEvents(collector, OTHER_EPC, "arrived dock");
    }

    @Test
    void moreSimultaneousDeparturesThanTheQueueHoldsAreAllDelivered() {
        MmReader reader = new MmReader().holdOffSeconds(0).readContinuously(true);
        EventCollector collector =
                fixture.consume(fixture.serveTcp(reader) + "?emit=presence&source=push&departAfter=2s&queueSize=100");
        awaitUntil(() -> !reader.requests(0x34).isEmpty());

        reader.push(IntStream.range(0, 15_000).mapToObj(n -> Gen2Tag.of(epc(n))).toArray(Gen2Tag[]::new));

        assertThat(collector.awaitAtLeast(30_000))
                .filteredOn(event -> event.type() == EventType.DEPARTED)
                .hasSize(15_000);
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void anAntennaWithoutAZoneLogsOneWarning() {
        MmReader reader = new MmReader().add(tag.antenna(3));

        EventCollector collector =
                fixture.consume(fixture.serveTcp(reader) + PRESENCE + "&zones=1:dock&readerName=door");

        awaitEvents(collector, SGTIN, "arrived door");
        awaitUntil(() -> reader.requests(0x20).size() > 3);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("antenna 3, which is not in zones");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mm:sim?emit=presence&repeatAfter=1s        | repeatAfter cannot be combined with emit=presence
            mm:sim?zone=dock                           | zone applies only with emit=presence
            mm:sim?emit=rounds&departAfter=1s          | departAfter applies only with emit=presence
            rrhf:sim?emit=presence&zones=1:dock        | do not report. Use zone
            mm:sim?emit=presence&zones=dock            | 'dock' is not in the form antenna:zone
            mm:sim?emit=presence&zones=dock:1          | 'dock' is not an antenna number
            mm:sim?emit=presence&zones=1:a,1:b         | antenna 1 is listed twice
            mm:sim?emit=presence&zone=                 | zone must not be empty
            mm:sim?emit=presence&departAfter=0         | departAfter must be from 1 ms
            mm:sim?emit=presence&arriveAfterReads=0    | arriveAfterReads must be at least 1
            mm:sim?emit=presence&moveMarginDb=-1       | moveMarginDb must be at least 0
            mm:sim?emit=presence&maxTags=0             | maxTags must be at least 1
            """)
    void anInvalidOptionIsRejectedWithItsName(String uri, String message) {
        assertThatThrownBy(() -> fixture.consume("rfid:" + uri)).hasStackTraceContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shelf&departAfter=5s      | presenceGroup 'site' has departAfter=3s, but this endpoint has 5s
            shelf&arriveAfterReads=2  | has arriveAfterReads=1, but this endpoint has 2
            shelf&moveMarginDb=2.5    | has moveMarginDb=6.0, but this endpoint has 2.5
            shelf&maxTags=5           | has maxTags=1000000, but this endpoint has 5
            dock                      | Give each its own readerName
            """)
    void anEndpointThatConflictsWithItsGroupIsRejectedAndTheGroupKeepsWorking(String nameAndRule, String message) {
        EventCollector first = fixture.consume("rfid:mm:sim:dock?emit=presence&presenceGroup=site");

        assertThatThrownBy(() ->
                        fixture.consume("rfid:soh:sim?emit=presence&presenceGroup=site&readerName=" + nameAndRule))
                .hasStackTraceContaining(message);

        Simulator.mm("dock").add(Gen2Tag.of(OTHER_EPC));
        awaitEvents(first, OTHER_EPC, "arrived dock");
    }

    @Test
    void repeatAfterOnTheComponentDoesNotApplyToPresence() {
        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setRepeatAfter(Duration.ofHours(1));

        EventCollector collector = fixture.consume("rfid:mm:sim:dock?emit=presence&arriveAfterReads=3&delay=1");

        awaitEvents(collector, SGTIN, "arrived dock");
    }
}
