package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.parameter;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.TcpServer;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests how the component connects to an LLRP reader, recovers from connection faults, and disconnects. */
@Tag("slow")
class LlrpConnectionTest extends LlrpEndpointTestBase {
    /** An AccessSpec that writes BEEF to the user memory of the next tag. */
    private static final String LEFTOVER_WRITE = parameter(
            207,
            "000000010000010000000000" + parameter(208, "010001")
                    + parameter(
                            209,
                            parameter(338, parameter(339, "60000000000000"))
                                    + parameter(342, "000100000000C000000001BEEF")));

    private void leaveWriteBehind() {
        reader.execute(LlrpTestMessages.message(40, 1, LEFTOVER_WRITE))
                .execute(LlrpTestMessages.message(42, 2, "00000001"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLeftoverAccessSpecIsDeletedAsSoonAsHeldReportsAreRequested(boolean refusesToDeleteAll) {
        leaveWriteBehind();
        if (refusesToDeleteAll) {
            reader.inject(Fault.refuse().on(MessageType.DELETE_ACCESSSPEC));
        }

        push("").awaitFirst(SGTIN);

        assertThat(reader.requests())
                .extracting(Request::code)
                .startsWith(MessageType.ENABLE_EVENTS_AND_REPORTS, MessageType.DELETE_ACCESSSPEC);
        assertThat(reader.accessSpecIds()).isEmpty();
        assertThat(reader.tagChanges()).isZero();
    }

    @Test
    void noInventoryStartsWhileALeftoverAccessSpecCanNeitherBeDeletedNorListed() {
        leaveWriteBehind();
        reader.inject(Fault.refuse()
                .on(MessageType.DELETE_ACCESSSPEC, MessageType.GET_ACCESSSPECS)
                .always());
        EventCollector route = push("");

        awaitUntil(() -> health(route).getMessage().orElse("").contains("refused DELETE_ACCESSSPEC"));
        assertThat(reader.requests(MessageType.ADD_ROSPEC)).isEmpty();

        reader.clearFaults();
        route.awaitFirst(SGTIN);
        assertThat(reader.tagChanges()).isZero();
    }

    @Test
    void aReaderThatDoesNotSupportAccessSpecsIsRead() {
        reader.inject(Fault.refuse(109)
                .on(MessageType.DELETE_ACCESSSPEC, MessageType.GET_ACCESSSPECS)
                .always());

        assertThat(push("").awaitFirst(SGTIN).type()).isEqualTo(EventType.READ);
    }

    @Test
    void oneRefusedKindOfEventDoesNotSwitchOffTheOthers() {
        reader.inject(Fault.refuse(101).on(MessageType.SET_READER_CONFIG).times(2));
        EventCollector route = push("inputEvents=true");
        route.awaitFirst(SGTIN);

        reader.input(2, true);

        assertThat(route.awaitFirst(InputEvent.class, any -> true).pin()).isEqualTo(2);
        assertThat(health(route).getDetails())
                .containsEntry(
                        "rfid.warning",
                        "The reader refused the setting for events about frequency hops (LLRP status 101)");
    }

    @Test
    void warningsThatNoLongerApplyAfterAnOutageLeaveTheHealthCheck() {
        reader.inject(Fault.refuse().on(MessageType.SET_READER_CONFIG).after(1));
        EventCollector route = push("linkEvents=true");
        route.awaitFirst(SGTIN);
        reader.antennaConnected(3, false);
        awaitUntil(() -> "Antenna 3 is unplugged. The reader refused the setting for keepalives (LLRP status 401)"
                .equals(health(route).getDetails().get("rfid.warning")));

        reader.powerOff();
        awaitOutage(route);
        reader.antennaConnected(3, true).powerOn();

        awaitUntil(() -> !health(route).getDetails().containsKey("rfid.warning"));
    }

    @Test
    void theRadioIsOffAfterTheLastEndpointHasStopped() {
        EventCollector route = push("readTid=true&linkEvents=true");
        route.awaitFirst(SGTIN);

        fixture.context().stop();

        assertThat(reader.roSpecIds()).isEmpty();
        assertThat(reader.accessSpecIds()).isEmpty();
        assertThat(reader.requests()).extracting(Request::code).last().isEqualTo(MessageType.CLOSE_CONNECTION);
        assertThat(reader.totalLinks()).isEqualTo(1);
        assertThat(route.events(LinkEvent.class)).hasSize(1);
        assertThat(route.tagIds()).hasSize((int) reader.sentReads());
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void theRadioIsOffWhileOnlyAProducerOrASuspendedRouteUsesTheReader() throws Exception {
        OperationClient.allowingAll(fixture, uri("inventoryTime=10ms")).call("inventory");
        EventCollector route = push("");
        route.awaitFirst(SGTIN);

        fixture.context().getRouteController().suspendRoute(route.routeId());
        awaitUntil(() -> !reader.isReading());
        fixture.context().getRouteController().resumeRoute(route.routeId());
        awaitUntil(reader::isReading);
        fixture.context().getRouteController().stopRoute(route.routeId());

        assertThat(reader.isReading()).isFalse();
        assertThat(reader.openLinks()).isEqualTo(1);
    }

    @Test
    void stoppingCutsALongPollShort() {
        fixture.consume(uri("inventoryTime=1m"));
        awaitUntil(reader::isReading);

        fixture.context().stop();

        assertThat(reader.requests(MessageType.STOP_ROSPEC)).hasSize(1);
        assertThat(reader.roSpecIds()).isEmpty();
    }

    @Test
    void theSimulatedTransportAndAReaderThatConnectsToTheHostAreRead() {
        int port = CamelRfidExtension.freePort();
        EventCollector listening =
                fixture.consume("rfid:llrp:listen:127.0.0.1:" + port + "?source=push&linkEvents=true");
        fixture.closeAfterTest(reader.dial(port));

        assertThat(listening.awaitFirst(SGTIN).reader()).isEqualTo("127.0.0.1");
        assertThat(fixture.consume("rfid:llrp:sim?source=push")
                        .awaitFirst(SGTIN)
                        .reader())
                .isEqualTo("llrp-sim");

        reader.disconnect();
        reader.add(Gen2Tag.of(OTHER_EPC));
        listening.awaitFirst(OTHER_EPC);
    }

    @Test
    void theInventoryStartsAgainAfterAPowerCut() {
        reader.variants(Variant.IMPINJ);
        EventCollector route = push("readTid=true&powerDbm=21&linkEvents=true");
        route.awaitFirst(SGTIN);

        reader.powerOff();
        awaitOutage(route);
        reader.add(Gen2Tag.of(OTHER_EPC)).powerOn();

        assertThat(route.awaitFirst(OTHER_EPC).tid()).isNotNull();
        assertThat(reader.powerDbm(1)).isEqualTo(21);
    }

    @Test
    void threeKeepalivePeriodsOfSilenceEndTheConnection() {
        EventCollector route = push("keepalive=200ms&heartbeat=0&linkEvents=true");
        awaitUntil(() -> !reader.requests(MessageType.KEEPALIVE_ACK).isEmpty());

        reader.silent(true);
        assertThat(awaitOutage(route)).contains("no message for 600", "three keepalive periods");
    }

    @Test
    void aReaderThatGreetsAndThenAnswersNothingIsUnavailable() {
        reader.inject(Fault.ignore().always());

        assertThat(awaitOutage(push("timeout=100ms&linkEvents=true")))
                .contains("does not answer")
                .endsWith("check its power and the network");
    }

    @Test
    void aReaderThatNeverAnswersOneStepOfTheSetupIsAFaultUntilItDoes() {
        reader.inject(Fault.ignore().on(MessageType.ADD_ROSPEC).always());
        EventCollector route = push("timeout=200ms");

        awaitUntil(() -> health(route).getMessage().orElse("").contains("Could not set up the inventory"));
        assertThat(health(route).getMessage().orElseThrow()).contains("no valid answer to ADD_ROSPEC");
        reader.clearFaults();

        route.awaitFirst(SGTIN);
        awaitUntil(() -> health(route).getState() == HealthCheck.State.UP);
    }

    @Test
    void aReaderThatIsTakenIsNamedAsSuchAndUsedOnceItIsFree() throws IOException {
        TcpServer server = fixture.closeAfterTest(reader.serveTcp());
        EventCollector route;
        try (Socket other = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            assertThat(other.getInputStream().read()).isEqualTo(4);

            route = fixture.consume(server.uri() + "?source=push&linkEvents=true");

            assertThat(awaitOutage(route)).contains("taken by another client");
            assertThat(route.events()).hasSize(1);
            assertThat(reader.requests()).isEmpty();
        }
        route.awaitFirst(SGTIN);

        try (Socket other = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            assertThat(other.getInputStream().read()).isEqualTo(4);
            awaitUntil(() -> !fixture.logs()
                    .containing("Another client tried to connect")
                    .isEmpty());
        }
        assertThat(route.events(LinkEvent.class)).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "A55A00098D01850D0A, does not speak LLRP",
        "5353482D322E302D4F70656E5353480D0A, does not speak LLRP",
        "043FFFFFFFFF00000000, length of 4294967295 bytes"
    })
    void anOperationOnAnotherKindOfDeviceFailsWithoutWaitingForTheLink(String greeting, String message)
            throws Exception {
        try (ServerSocket device = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            OperationClient client = OperationClient.allowingAll(
                    fixture, "rfid:llrp:tcp:127.0.0.1:" + device.getLocalPort() + "?linkTimeout=1h");
            CompletableFuture<?> result = CompletableFuture.runAsync(() -> client.call("inventory"));
            try (Socket host = device.accept()) {
                host.getOutputStream().write(Hex.parse(greeting));

                assertThatThrownBy(() -> result.get(60, TimeUnit.SECONDS))
                        .hasCauseInstanceOf(ReaderUnavailableException.class)
                        .hasMessageContaining(message);
            }
        }
    }

    @Test
    void aDeviceThatNeverSpeaksIsNamedAndSentNothing() throws IOException {
        try (ServerSocket device = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            EventCollector route = fixture.consume(
                    "rfid:llrp:tcp:127.0.0.1:" + device.getLocalPort() + "?source=push&timeout=200ms&linkEvents=true");
            try (Socket host = device.accept()) {
                assertThat(awaitOutage(route)).contains("sent no first message within 1s", "is an LLRP reader");
                assertThat(host.getInputStream().available()).isZero();
            }
        }
    }

    @Test
    void anInventoryThatTheReaderEndsByItselfIsStartedAgain() {
        EventCollector route = push("");
        route.awaitFirst(SGTIN);

        reader.execute(LlrpTestMessages.message(MessageType.DISABLE_ROSPEC, 1, "00000000"))
                .add(Gen2Tag.of(OTHER_EPC));

        route.awaitFirst(OTHER_EPC);
        assertThat(fixture.logs().containing("has ended its inventory by itself"))
                .hasSize(1);
    }

    @Test
    void aPollIsCompleteWithoutAnEndEventButNotAfterAnOverflow() {
        reader.inject(Fault.refuse().on(MessageType.SET_READER_CONFIG).always());
        EventCollector route = fixture.consume(uri("emit=rounds&inventoryTime=20ms&delay=1"));

        TagRound first = route.awaitFirst(TagRound.class, any -> true);

        assertThat(first.tags()).hasSize(1);
        assertThat(first.incomplete()).isFalse();
        assertThat(health(route).getDetails().get("rfid.warning"))
                .asString()
                .contains("refused the setting for events about inventories");
        awaitUntil(() -> {
            reader.send(Hex.parse(LlrpTestMessages.notification(1, parameter(251, ""))));
            return route.events(TagRound.class).stream().anyMatch(TagRound::incomplete);
        });
    }

    @Test
    void aBadHeaderInTheMiddleOfTheStreamCostsOnlyAReconnect() {
        EventCollector route = push("linkEvents=true");
        route.awaitFirst(SGTIN);

        reader.send(Hex.parse("043DFFFFFFFF"));
        assertThat(awaitOutage(route)).contains("4294967295");

        reader.add(Gen2Tag.of(OTHER_EPC));
        route.awaitFirst(OTHER_EPC);
    }
}
