package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.eventually;
import static io.github.camelrfid.simulator.LlrpToolkitClient.custom;
import static io.github.camelrfid.simulator.LlrpToolkitClient.message;
import static io.github.camelrfid.simulator.LlrpToolkitClient.parameter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.simulator.internal.SimulatorThreads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.llrp.ltk.generated.messages.GET_READER_CAPABILITIES_RESPONSE;
import org.llrp.ltk.generated.messages.GET_READER_CONFIG_RESPONSE;
import org.llrp.ltk.generated.parameters.TransmitPowerLevelTableEntry;

/** Tests an LLRP reader's connection, settings, report buffer and refusals. */
@Tag("slow")
class LlrpConnectionTest extends LlrpTestSupport {
    private static final String CONTINUOUS = roSpec(IMMEDIATE, NO_STOP, aiSpec(WITH_ROSPEC), EACH_READ);
    private static final String HOLD = parameter(226, "80");

    @Test
    void aSecondHostIsRefusedUntilTheFirstCloses() throws IOException {
        LlrpToolkitClient first = connect();
        LlrpToolkitClient second = open();
        assertThat(second.nextConnectionStatus()).isEqualTo(2);
        assertThat(second.readToEnd()).isEmpty();
        assertThat(first.nextConnectionStatus()).isEqualTo(4);

        assertThat(first.status(14)).isEqualTo("4/0");
        assertThat(first.readToEnd()).isEmpty();
        connect().call(26);
    }

    @Test
    void aReaderThatConnectsToAHostSpeaksFirstAndRefusesOthers() throws IOException {
        try (ServerSocket host = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Dialer dialer = reader.dial(host.getLocalPort());
                LlrpToolkitClient client = new LlrpToolkitClient(host.accept())) {
            assertThat(client.nextConnectionStatus()).isZero();
            assertThat(open().nextConnectionStatus()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "IMPINJ, 25882, 1, 1000, 81, 3000",
        "ZEBRA, 161, 0, 1000, 200, 3000",
        "POSES_AS_IMPINJ, 25882, 0, 0, 30, 3000",
        "REFUSES_HIGHEST_POWER, 0, 1, 500, 54, 3150",
        "FIXED_FREQUENCIES, 0, 0, 0, 30, 3000"
    })
    void eachMakeHasItsCapabilities(Variant variant, int vendor, int firstIndex, int least, int lastIndex, int greatest)
            throws IOException {
        GET_READER_CAPABILITIES_RESPONSE reply =
                connectTo(variant).query(GET_READER_CAPABILITIES_RESPONSE.class, 1, "00");
        assertThat(reply.getGeneralDeviceCapabilities()
                        .getDeviceManufacturerName()
                        .intValue())
                .isEqualTo(vendor);
        List<TransmitPowerLevelTableEntry> table =
                reply.getRegulatoryCapabilities().getUHFBandCapabilities().getTransmitPowerLevelTableEntryList();
        assertThat(Stream.of(table.get(0), table.get(table.size() - 1))
                        .map(entry -> entry.getIndex().intValue() + "="
                                + entry.getTransmitPowerValue().intValue()))
                .containsExactly(firstIndex + "=" + least, lastIndex + "=" + greatest);
    }

    @Test
    void settingsOutliveAConnectionUntilAFactoryReset() throws IOException {
        LlrpToolkitClient first = connectTo(Variant.ZEBRA);
        first.call(3, "00", gen2(parameter(336, "80 0020 00000000")), parameter(219, "0003 80"));
        first.call(20, CONTINUOUS);
        hangUp(first);
        reader.input(4, true).antennaConnected(2, false);

        LlrpToolkitClient second = connect();
        GET_READER_CONFIG_RESPONSE config = second.query(GET_READER_CONFIG_RESPONSE.class, 2, "0000 00 0000 0000");
        assertThat(config.getGPOWriteDataList())
                .extracting(port -> port.getGPOData().toBoolean())
                .containsExactly(false, false, true, false);
        assertThat(config.getGPIPortCurrentStateList())
                .extracting(port -> port.getState().intValue())
                .containsExactly(0, 0, 0, 1);
        assertThat(config.getAntennaPropertiesList())
                .extracting(port -> port.getAntennaConnected().toBoolean())
                .containsExactly(true, false, true, true);
        assertThat(config.getEventsAndReports()
                        .getHoldEventsAndReportsUponReconnect()
                        .toBoolean())
                .isTrue();
        assertThat(config.getCustomList()).hasSize(1);
        assertThat(reader.session(1)).isEqualTo(2);

        second.call(3, "80");
        assertThat(reader.isOutputOn(3)).isFalse();
        assertThat(reader.roSpecIds()).isEmpty();
    }

    @Test
    void aRefusedMessageHasNoEffect() throws IOException {
        assertThat(connect().status(3, "00", parameter(219, "0001 80"), parameter(219, "0005 80")))
                .isEqualTo("13/101");
        assertThat(reader.isOutputOn(1)).isFalse();
    }

    @Test
    void keepalivesAndExceptionsArrive() throws IOException {
        LlrpToolkitClient client = connect();
        client.call(3, "00", eventsOn(4), parameter(220, "01 0000000A"));
        reader.raiseException("Too hot");
        assertThat(client.nextEvent().getReaderExceptionEvent().getMessage().toString())
                .isEqualTo("Too hot");
        for (int count = 0; count < 5; count++) {
            assertThat(client.next(62)).hasSize(10);
        }
    }

    @Test
    void aZebraReaderClosesAfterThreeUnacknowledgedKeepalives() throws IOException {
        LlrpToolkitClient client = connectTo(Variant.ZEBRA);
        client.call(3, "00", parameter(220, "01 0000000A"));
        assertThat(client.nextEvent().getConnectionCloseEvent()).isNotNull();
        assertThat(client.skippedTypes()).containsExactly(62, 62, 62);
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void heldReportsWaitForMessage64AndEndWithAnOverflow() throws IOException {
        reader.reportCapacity(3)
                .execute(message(3, 1, "00", HOLD))
                .execute(message(20, 2, CONTINUOUS))
                .execute(message(24, 3, ID_1));
        eventually(() -> assertThat(reader.bufferedReads()).isEqualTo(3));

        LlrpToolkitClient client = connect();
        client.call(25, ID_1);
        assertThat(client.pendingTypes()).isEmpty();
        client.send(64);
        assertThat(client.pendingTypes()).containsExactly(61, 61, 61, 63);
        assertThat(client.nextEvent().getReportBufferOverflowErrorEvent()).isNotNull();
        assertThat(reader.sentReads()).isEqualTo(3);
    }

    @Test
    void reportsAreLostWithoutHoldOrWhenTheirSpecIsDeletedFirst() throws IOException {
        assertThat(reader.readContinuously(true).bufferedReads()).isZero();
        reader.execute(message(3, 1, "00", HOLD));
        eventually(() -> assertThat(reader.bufferedReads()).isPositive());

        LlrpToolkitClient client = connect();
        client.call(21, ALL);
        client.send(64);
        assertThat(client.pendingTypes()).isEmpty();
    }

    @Test
    void aHostThatDoesNotReadCausesAnOverflow() {
        CountDownLatch resume = new CountDownLatch(1);
        List<String> received = new CopyOnWriteArrayList<>();
        Host blocked = new Host() {
            @Override
            public void received(byte[] bytes) {
                received.add(HexStringTestClient.HEX.formatHex(bytes));
                SimulatorThreads.await(resume, Duration.ofSeconds(30));
            }

            @Override
            public void disconnected() {}
        };
        try (Attachment link = reader.reportCapacity(5).attach(blocked)) {
            eventually(() -> assertThat(received).isNotEmpty());
            reader.readContinuously(true);
            eventually(() -> assertThat(reader.bufferedReads()).isEqualTo(5));
            resume.countDown();
            eventually(() -> assertThat(received).anyMatch(hex -> hex.endsWith(parameter(251))));
        }
    }

    @Test
    void specsRefuseRequestsInTheWrongState() throws IOException {
        LlrpToolkitClient client = connectTo(Variant.IMPINJ);
        client.call(20, roSpec(ON_REQUEST, NO_STOP, aiSpec(WITH_ROSPEC)));
        assertThat(client.status(22, ID_1)).isEqualTo("32/101");
        assertThat(client.status(23, ID_1)).isEqualTo("33/101");
        assertThat(client.status(24, "00000002")).isEqualTo("34/101");
        assertThat(client.status(20, CONTINUOUS.replaceFirst(ID_1, "00000002"))).isEqualTo("30/101");
        client.call(24, ALL);
        assertThat(client.status(22, ALL)).isEqualTo("32/101");
    }

    static Stream<Arguments> refusedRoSpecs() {
        String filter = parameter(331, "00", parameter(332, "40 0020 0008 30"));
        return Stream.of(
                withAiSpec(Variant.NO_OBSERVATION_TRIGGER, "30/101", aiSpec(ONE_ROUND)),
                withSettings(
                        Variant.HOP_TABLE_ZERO, "30/101", parameter(222, "0000", parameter(224, "0001 0001 0001"))),
                withSettings(
                        Variant.FIXED_FREQUENCIES, "30/101", parameter(222, "0000", parameter(224, "0000 0005 0001"))),
                withSettings(
                        Variant.REFUSES_HIGHEST_POWER,
                        "30/101",
                        parameter(222, "0000", parameter(224, "0001 0001 0036"))),
                withSettings(Variant.IMPINJ, "30/101", parameter(222, "0000", parameter(224, "0001 0001 0000"))),
                withSettings(Variant.IMPINJ, "30/101", gen2(parameter(335, "0005 0000"))),
                withSettings(Variant.IMPINJ, "30/101", gen2(filter.repeat(3))),
                withSettings(Variant.IMPINJ, "30/101", parameter(222, "0001", parameter(330, "00", filter))),
                withSettings(Variant.IMPINJ, "30/111", gen2(custom(IMPINJ, 23, "0001"))),
                withSettings(Variant.ZEBRA, "30/111", gen2(custom(IMPINJ, 23, "0001"))),
                withSettings(Variant.IMPINJ, "100/102", gen2(parameter(335, "0000 0000"), filter)),
                withAiSpec(
                        Variant.IMPINJ,
                        "30/100",
                        aiSpec(parameter(184, "00 00000000", parameter(181, "0001 80 00000000")))),
                withAiSpec(Variant.ZEBRA, "100/101", aiSpec(parameter(184, "00"))),
                withAiSpec(Variant.ZEBRA, "100/103", ""));
    }

    private static Arguments withSettings(Variant variant, String reply, String settings) {
        return withAiSpec(variant, reply, aiSpec(WITH_ROSPEC, settings));
    }

    private static Arguments withAiSpec(Variant variant, String reply, String aiSpec) {
        return Arguments.of(variant, reply, roSpec(IMMEDIATE, NO_STOP, aiSpec));
    }

    @ParameterizedTest
    @MethodSource
    void refusedRoSpecs(Variant variant, String reply, String roSpec) throws IOException {
        assertThat(connectTo(variant).status(20, roSpec)).isEqualTo(reply);
        assertThat(reader.roSpecIds()).isEmpty();
    }

    @Test
    void impinjsExtensionsMustBeEnabledOnEachConnection() throws IOException {
        assertThat(connectTo(Variant.POSES_AS_IMPINJ).status(1023, ENABLE_IMPINJ))
                .isEqualTo("100/109");
        LlrpToolkitClient first = connectTo(Variant.IMPINJ);
        assertThat(first.status(1023, ENABLE_IMPINJ)).isEqualTo("1023/0");
        first.call(3, "00", custom(IMPINJ, 39, "0001"));
        hangUp(first);
        assertThat(connect().status(3, "00", custom(IMPINJ, 39, "0001"))).isEqualTo("13/111");
    }

    @Test
    void version11IsRefusedAndABadHeaderEndsTheConnection() throws IOException {
        LlrpToolkitClient client = connect();
        client.write("082E0000000A00000001");
        assertThat(ByteBuffer.wrap(client.next(LlrpToolkitClient.ERROR_MESSAGE)).getShort(14))
                .isEqualTo((short) 110);
        client.write("0401FFFFFFFF00000002");
        assertThat(client.readToEnd()).isEmpty();
        assertThat(reader.malformedBytes()).isEqualTo(10);
    }

    @Test
    void faultsDamageAMessageOnlyInWaysThatAHostCanDetect() throws IOException {
        LlrpToolkitClient client = connect();
        reader.inject(Fault.refuse());
        client.send(72);
        assertThat(client.status(26)).isEqualTo("36/401");

        reader.inject(Fault.corrupt().on(26), Fault.cut().on(44));
        client.send(26);
        client.send(44);
        String rest = client.readToEnd();
        assertThat(rest).startsWith("8424");
        assertThat(rest.length() / 2).isBetween(19, 35);
    }

    @Test
    void aSilencedConnectionGivesWayToANewOne() throws IOException {
        reader.inject(Fault.silence());
        connect().send(26);
        eventually(() -> assertThat(reader.faultCount()).isEqualTo(1));
        connect().call(26);
    }

    @Test
    void randomlyDamagedRequestsAlwaysGetAReply() throws IOException {
        LlrpToolkitClient client = connectTo(Variant.IMPINJ);
        byte[] valid = HexStringTestClient.bytes(roSpec(
                IMMEDIATE,
                NO_STOP,
                aiSpec(ONE_ROUND, gen2(parameter(331, "00", parameter(332, "40 0020 0008 30")))),
                AT_END));
        SplittableRandom random = new SplittableRandom(16);
        for (int trial = 0; trial < 300; trial++) {
            byte[] damaged = valid.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            assertThat(LlrpToolkitClient.type(client.exchange(20, HexStringTestClient.HEX.formatHex(damaged))))
                    .isIn(30, 100);
            client.exchange(24, ALL);
            client.exchange(21, ALL);
        }
    }

    @Test
    void requestsThatRealImpinjReadersAcceptedAreAccepted() throws IOException {
        Path captures = Path.of(System.getProperty("shared.dir", "../../shared"), "readers", "llrp-frames.tsv");
        assumeTrue(Files.exists(captures), "Skipped, because the captured frames are not in ../shared");
        List<String> requests = Files.readAllLines(captures).stream()
                .map(line -> List.of(line.split("\t")))
                .filter(row ->
                        row.get(1).equals("to-reader") && row.get(0).matches("(r420|speedway).*-(add|set|get)-.*"))
                .map(row -> row.get(5))
                .toList();
        assertThat(requests).isNotEmpty();
        for (String request : requests) {
            reader.variants(Variant.IMPINJ).execute(request);
        }
    }
}
