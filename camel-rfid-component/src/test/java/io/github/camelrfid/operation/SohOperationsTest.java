package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apache.camel.Message;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the operations of a soh reader against the frame layouts in the manual. */
class SohOperationsTest {
    /** The manual's example of the general configuration section. */
    private static final String GENERAL =
            "FF000001" + "00".repeat(12) + "C0A80E48FFFFFF000BB8" + "00".repeat(22) + "00004B000801" + "00".repeat(46);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final SohReader reader = new SohReader().section(0, GENERAL).section(2, "000BB80BB801" + "010BB80AF000");
    private OperationClient client;

    @BeforeEach
    void connect() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    private List<String> changes() {
        return UhfProtocolFixture.describe(reader.changes());
    }

    private static Map<String, Object> json(String text) {
        return Json.readObject(text);
    }

    @Test
    void aTagIsAddressedWithTheBytesFromItsInventoryReply() {
        // The EPC and its CRC come from a real reader's traffic.
        String epc = "E28011700000021B09926B17";
        String address = "08" + "3400" + epc + "05CC";
        reader.add(Gen2Tag.of(epc).antenna(0).pcFlags(0x0400).killPassword("87654321"));

        client.call("write", "{'tagId':'%s','bank':'user','offset':254,'data':'CAFEF00D'}", epc);
        client.call("writeEpc", "{'tagId':'%s','epc':'%s'}", epc, epc);
        client.call("kill", "{'tagId':'%s','killPassword':'87654321'}", epc);

        assertThat(UhfProtocolFixture.describe(reader.requests()))
                .containsSubsequence(
                        "18 0101",
                        "1A " + address + "00000000" + "03" + "000000FE" + "02" + "CAFEF00D",
                        "19 " + address + "00000000" + "03" + "000000FE" + "02",
                        "1E " + address + "00000000" + epc,
                        "1C " + address + "87654321");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTagWhosePcChangesAfterTheFirstChunkStillReceivesTheRest(boolean verify) {
        Gen2Tag tag = Gen2Tag.of(SGTIN).antenna(0);
        String data = "CAFE" + UhfProtocolFixture.distinctWords(99);
        reader.add(tag)
                .onRequest(request ->
                        tag.pcFlags(tag.memory(Gen2Tag.Bank.USER, 0, 1).equals("CAFE") ? 0x0400 : 0));

        assertThat(client.call("write", "{'tagId':'%s','bank':'user','data':'%s','verify':%s}", SGTIN, data, verify))
                .containsEntry("verified", verify);

        assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 100)).isEqualTo(data);
        assertThat(changes()).map(line -> line.substring(0, 9)).containsExactly("1A 083000", "1A 083400");
    }

    @Test
    void aTagWithAnUnexpectedCrcCanBeWritten() {
        reader.add(Gen2Tag.of(SGTIN).antenna(0).wrongCrc());

        assertThat(client.call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN))
                .containsEntry("verified", true);
    }

    @Test
    void getConfigDecodesAllFiveSectionsIntoPhysicalUnits() {
        assertThat(client.call("getConfig")).isEqualTo(json("""
                {"powerDbm":30,
                 "enabledAntennas":[0],"antennas":[{"antenna":0,"rxPowerDbm":30},{"antenna":1,"rxPowerDbm":28}],
                 "frequenciesKhz":[865700,866300,866900,867500],"antennaDwellMillis":200,"frequencyDwellMillis":200,
                 "database":{"uniqueByAntenna":true,"highestRssi":false,"uniqueByData":true},
                 "gen2":{"session":0,"target":"A","rfMode":"0x07","q":"dynamic"},
                 "continuousMode":false,"spontaneousMode":false,"inventoryMillis":100,"readerAddress":255,
                 "network":{"ipAddress":"192.168.14.72","subnetMask":"255.255.255.0","port":3000},
                 "serial":{"baudRate":19200,"dataBits":8,"stopBits":1,"parity":"none"}}"""));
    }

    @Test
    void setConfigChangesOnlyTheGivenSettingsAndKeepsEveryOtherByte() {
        reader.section(5, "00006B" + "5A".repeat(9) + "FF" + "5A".repeat(19));

        client.call("setConfig", """
                {'powerDbm':'27.55','antennas':[{'antenna':1,'powerDbm':33}],'enabledAntennas':[1,0],
                 'frequenciesKhz':[867500],
                 'frequencyDwellMillis':400,'database':{'uniqueByAntenna':false,'highestRssi':true},
                 'gen2':{'session':2,'target':'b','q':4}}""");

        assertThat(changes())
                .containsExactly(
                        "3D 02" + "000AC30BB801" + "010CE40AF001",
                        "3D 03" + "000D3CAC" + "00".repeat(196) + "00C80190",
                        "3D 04" + "01000000000001" + "00".repeat(9),
                        "3D 05" + "02016B" + "5A".repeat(9) + "04" + "5A".repeat(19));
    }

    @Test
    void anAntennaThatIsNotListedAsEnabledIsSwitchedOffAndKeepsItsPowers() {
        client.call("setConfig", "{'enabledAntennas':1}");

        assertThat(changes()).containsExactly("3D 02" + "000BB80BB800" + "010BB80AF001");
    }

    @Test
    void setConfigWithTheResultOfGetConfigWritesNothing() {
        reader.section(2, "010BB80BB801" + "0207D00BB801").section(5, "04026B" + "00".repeat(29));
        reader.section(3, "00000000000D35A4" + "00".repeat(192) + "00C803E8");

        Map<String, Object> config = client.call("getConfig");

        assertThat(config).doesNotContainKey("powerDbm").containsEntry("frequenciesKhz", List.of(865_700));
        assertThat(config.get("unknownValues")).isEqualTo(json("""
                {"frequencyDwellMillis":1000,"gen2.session":4,"gen2.target":"0x02","gen2.rfMode":"0x6B","gen2.q":"0x00"}"""));
        assertThat(client.send("setConfig", config.toString())).isEqualTo(Map.of("changed", Map.of()));
        assertThat(changes()).isEmpty();
    }

    @Test
    void settingsThatMayBreakTheLinkAreWrittenLastAndNotReadBack() {
        Map<String, Object> result = client.call(
                "setConfig",
                "{'network':{'ipAddress':'10.0.0.7','port':3001},'continuousMode':true,'gen2.rfMode':'0x11'}");

        assertThat(result).containsEntry("unverified", List.of("network.ipAddress", "network.port"));
        assertThat(changes()).map(line -> line.substring(0, 9)).containsExactly("3D 050000", "3D 00FF01", "3D 00FF01");
        assertThat(UhfProtocolFixture.describe(reader.requests()))
                .last()
                .asString()
                .contains("0A000007FFFFFF000BB9");
    }

    @Test
    void overASerialPortTheNetworkIsReadBack() {
        OperationClient serial = OperationClient.allowingAll(fixture, fixture.serveSerial(reader));
        reader.inject(Fault.forgetWrite().on(0x3D));

        assertThatThrownBy(() -> serial.call("setConfig", "{'network':{'port':3001}}"))
                .isInstanceOf(VerificationFailedException.class);
        assertThat(serial.call("setConfig", "{'serial':{'baudRate':115200}}"))
                .containsEntry("unverified", List.of("serial.baudRate"));
    }

    @Test
    void aConfigWithOneInvalidSettingChangesNothing() {
        String rows = """
                'powerDbm':33.01                           | 'powerDbm' must be a number from 0 to 33 in steps of 0.01
                'powerDbm':20.005                          | in steps of 0.01
                'powerDBm':20                              | Did you mean 'powerDbm'
                'baudRate':9600                            | Did you mean 'serial.baudRate'
                'netwrok':{'port':1}                       | Did you mean 'network'
                'network':{'prot':1}                       | Did you mean 'network.port'
                'network':'10.0.0.7'                       | must be an object
                'network':{'port':1},'network.port':2      | given twice
                'network':{'port':65536}                   | from 1 to 65535
                'network':{'ipAddress':'10.0.0.256'}       | IPv4 address
                'network':{'ipAddress':'localhost'}        | IPv4 address
                'network':{'ipAddress':'010.0.0.1'}        | IPv4 address
                'network':{'ipAddress':'224.0.0.1'}        | IPv4 address
                'network':{'subnetMask':'255.0.255.0'}     | subnet mask
                'serial':{'baudRate':14400}                | one of 1200, 2400
                'inventoryMillis':150                      | in steps of 100
                'frequenciesKhz':[865700,915000]           | entry 2 is invalid
                'frequenciesKhz':[]                        | it is empty
                'antennas':[{'antenna':1,'power':20}]      | Unknown argument 'power'
                'antennas':[{'antenna':7,'powerDbm':9}]    | antennas [0, 1], but names 7
                'antennas':[{'antenna':1},{'antenna':1}]   | names 1 twice
                'enabledAntennas':[1,2]                    | antennas [0, 1], but names 2
                'enabledAntennas':[]                       | it is empty
                """;

        assertThat(rows.lines().map(row -> row.split(" *\\| ", -1)))
                .allSatisfy(
                        row -> assertThatThrownBy(() -> client.call("setConfig", "{'continuousMode':true,%s}", row[0]))
                                .isInstanceOf(InvalidRequestException.class)
                                .hasMessageContaining(row[1]));
        assertThat(changes()).isEmpty();
    }

    @Test
    void aLongerInventoryTimeExtendsTheTimeoutImmediately() {
        OperationClient shortTimeout = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s");
        shortTimeout.call("inventory");
        shortTimeout.call("setConfig", "{'inventoryMillis':1500}");
        reader.realTime(true);

        assertThat(shortTimeout.call("inventory")).containsEntry("tags", List.of());
    }

    @Test
    void resetConfigResetsTheGeneralSectionLast() {
        client.call("resetConfig", "{'sections':'general,gen2'}");
        client.call("resetConfig");

        assertThat(changes()).containsExactly("31 05", "31 00", "31 02", "31 03", "31 04", "31 05", "31 00");
    }

    @Test
    void infoSetRadioRestartAndRawSendTheirCommands() {
        assertThat(client.call("info"))
                .isEqualTo(Map.of("firmware", "SIMULATOR 1.00", "serialNumber", "SIM0000000000001"));
        assertThat(client.call("raw", "{'code':'0x3E','data':'00'}")).containsEntry("data", GENERAL);
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x3E','data':'01'}"))
                .hasMessageContaining("code 15");
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x19','data':'02 0000FFFF 00000000 00 00000000 04'}"))
                .hasMessageContaining("revealSecrets");
        client.call("setRadio", "{'on':false}");
        assertThat(reader.isRadioOn()).isFalse();
        client.call("restart");

        assertThat(changes()).containsExactly("39 00", "30");
        assertThat(client.call("info")).containsKey("firmware");
    }

    @Test
    void theDatabaseIsCountedReadAndCleared() {
        assertThatThrownBy(() -> client.call("countDatabase")).hasMessageContaining("{\"continuousMode\":true}");
        client.call("setConfig", "{'continuousMode':true}");
        IntStream.range(0, 300).forEach(n -> reader.store(Gen2Tag.of(epc(n))));

        assertThat(client.call("readDatabase", "{'count':2}").toString()).contains(epc(0), epc(1));
        assertThat(client.call("readDatabase", "{'count':1,'remove':true}").toString())
                .contains(epc(0));
        assertThat(client.call("countDatabase")).containsEntry("count", 299L);
        client.call("clearDatabase");

        assertThat(reader.database()).isEmpty();
        assertThat(UhfProtocolFixture.describe(reader.requests()))
                .containsSubsequence("06 0200", "06 0101", "07", "08");
    }

    @ParameterizedTest
    @CsvSource({
        "1.0, 66.00, 0.00, good",
        "1.2, 20.83, 0.83, good",
        "1.222, 20.01, 1.00, good",
        "1.223, 19.97, 1.01, acceptable",
        "1.321, 17.18, 1.91, acceptable",
        "1.924, 10.01, 9.99, acceptable",
        "1.925, 10.00, 10.00, acceptable",
        "1.927, 9.99, 10.03, poor",
        "2.999, 6.02, 24.99, poor",
        "3.0, 6.02, 25.00, critical",
        "5.848, 3.00, 50.12, critical",
        "5.9, 2.97, 50.43, disconnected?",
        "5.0, 3.52, 44.44, critical",
        "65.535, 0.27, 94.08, disconnected?"
    })
    void theAntennaReportIsCalculatedFromTheVswr(double vswr, String returnLossDb, String percent, String verdict) {
        reader.vswr(0, vswr);
        String figures = "\"vswr\":%s,\"returnLossDb\":%s,\"reflectedPowerPercent\":%s,\"verdict\":\"%s\""
                .formatted(BigDecimal.valueOf(vswr).stripTrailingZeros(), returnLossDb, percent, verdict);

        assertThat(client.call("antennaReport").toString())
                .startsWith("{\"antennas\":[{\"antenna\":0," + figures + ",\"frequencies\":[{\"frequencyKhz\":865700,"
                        + figures + "},");
        assertThat(UhfProtocolFixture.describe(reader.requests(0xFE))).containsExactly("FE 00");
    }

    @Test
    void firmwareIsSentInNumberedChunksFromAnyBinaryBody() throws IOException {
        byte[] image = new byte[5001];
        new Random(1).nextBytes(image);
        image[0] = '{';
        Path file = Files.write(folder.resolve("image.bin"), image);
        Map<String, Object> asArgument = Map.of("data", HexFormat.of().formatHex(image));

        for (Object body : List.of(
                image,
                new ByteArrayInputStream(image),
                file.toFile(),
                asArgument,
                Json.write(asArgument).getBytes(UTF_8))) {
            List<Double> progress = new ArrayList<>();
            reader.clearRequests();

            Message message = client.exchange(
                    body, Map.of(RfidConstants.OPERATION, "updateFirmware", RfidConstants.PROGRESS, (DoubleConsumer)
                            progress::add));

            assertThat(message.getBody()).isEqualTo(Map.of("bytes", 5001, "chunks", 3));
            assertThat(changes())
                    .map(line -> line.substring(3, 7) + " " + (line.length() - 7) / 2)
                    .containsExactly("0000 2500", "0001 2500", "0002 1", "FFFF 0");
            assertThat(reader.firmwareImage()).isEqualTo(image);
            assertThat(progress).containsExactly(0.0, 1.0 / 3, 2.0 / 3, 1.0);
        }
    }

    @Test
    void theClosingChunkIsNotSentAfterAFailedChunk() {
        reader.inject(Fault.refuse(0x03).on(0x33).after(1));
        assertThatThrownBy(() -> client.send("updateFirmware", new byte[7500]))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("writing the flash failed", "chunk 1 of");

        reader.inject(Fault.disconnect().on(0x33).after(2));
        assertThatThrownBy(() -> client.send("updateFirmware", new byte[7500]))
                .isInstanceOf(OutcomeUnknownException.class)
                .hasMessageContaining("chunk 2 of");

        assertThat(changes()).hasSize(5).doesNotContain("33 FFFF");
    }

    /**
     * Simulates a duplicated reply to the first request with the given command code. The reader sends the duplicate,
     * {@code frame}, when the following request arrives.
     */
    private void repeatFirstSuccess(int code, String frame) {
        AtomicInteger since = new AtomicInteger();
        reader.onRequest(request -> {
            if ((request.code() == code || since.get() > 0) && since.incrementAndGet() == 2) {
                reader.send(HexFormat.ofDelimiter(" ").parseHex(frame));
            }
        });
    }

    @Test
    void aDuplicatedAcknowledgementDoesNotHideTheRefusalOfTheLastChunk() {
        repeatFirstSuccess(0x33, "01 46 46 02 30 32 30 30 33 33 30 30 03 02 0D");
        reader.inject(Fault.refuse(0x03).on(0x33).after(1));

        assertThatThrownBy(() -> client.send("updateFirmware", new byte[5000]))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("writing the flash failed", "closing chunk was not sent");

        assertThat(changes()).hasSize(2).doesNotContain("33 FFFF");
    }

    @Test
    void aDuplicatedAcknowledgementDoesNotHideTheRefusalOfTheNextReset() {
        repeatFirstSuccess(0x31, "01 46 46 02 30 32 30 30 33 31 30 30 03 00 0D");
        reader.inject(Fault.refuse().on(0x31).after(1));

        assertThatThrownBy(() -> client.call("resetConfig", "{'sections':'channels,gen2'}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("section gen2", "Sections that were already reset: channels");
    }

    @Test
    void anUnusableImageIsRejectedBeforeTheFirstChunk() {
        for (Object body : List.of(new byte[0], new byte[19_398_065], "{\"data\":\"00".getBytes(UTF_8))) {
            assertThatThrownBy(() -> client.send("updateFirmware", body)).isInstanceOf(InvalidRequestException.class);
        }
        assertThat(changes()).isEmpty();
    }
}
