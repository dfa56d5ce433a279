package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.FakeHidApi;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RrhfDeviceOperationsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfReader reader = new RrhfFixture().reader;
    private OperationClient client;

    @BeforeEach
    void open() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @Test
    void infoGivesItsPartsAndTheRawBytes() {
        assertThat(client.call("info"))
                .isEqualTo(Map.of(
                        "model",
                        "RRHFOEM04",
                        "firmware",
                        "0100",
                        "serialNumber",
                        "00000001",
                        "raw",
                        "525248464F454D30342D010000000001"));
    }

    @Test
    void theOutputsAndTheRadioSwitch() {
        client.call("setOutput", "{'pin':2,'on':true}");
        client.call("pulseOutput", "{'pin':1,'durationMillis':100}");
        client.call("setBuzzer", "{'on':true}");
        client.call("setLowPowerMode", "{'on':true}");

        assertThat(client.call("beep")).isEqualTo(Map.of("acknowledged", true));
        assertThat(List.of(
                        reader.isRelayOn(2),
                        reader.relayPulses(1),
                        reader.isBuzzerOn(),
                        reader.isRadioOn(),
                        reader.beeps()))
                .containsExactly(true, 1L, true, false, 1L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            F001 | beep                   | {}
            1113 | quietLabelPersistently | {'tagId':'%s'}
            """)
    void missingOptionalReplyIsNotAFailureAndIsNotRetried(String code, String operation, String arguments) {
        OperationClient shortTimeout = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s");
        reader.inject(Fault.late().on(Integer.parseInt(code, 16)));

        assertThat(shortTimeout.call(operation, arguments, ISO15693_UID)).containsEntry("acknowledged", false);

        assertThat(reader.requests(Integer.parseInt(code, 16))).hasSize(1);
        assertThat(shortTimeout.call("info")).containsEntry("model", "RRHFOEM04");
    }

    @Test
    void disconnectDuringABeepIsAnUnknownOutcome() {
        reader.inject(Fault.disconnect().on(0xF001));

        assertThatThrownBy(() -> client.call("beep")).isInstanceOf(OutcomeUnknownException.class);
    }

    @Test
    void getConfigListsEachSettingAndApplyingItChangesNothing() {
        Map<String, Object> config = client.call("getConfig");

        assertThat(config.toString().replace('"', '\''))
                .startsWith("{'powerDbm':23,'autoInventory':{'iso15693':false,'iso14443a':false,")
                .contains("'filter':{'enabled':false,'keyType':'A','block':4,'data':'00")
                .contains(
                        "'defaultNetwork':{'ipAddress':'192.168.1.200','port':9090,'hostAddress':'192.168.1.100','hostPort':9091,")
                .endsWith(
                        "'network':{'name':'SIMULATOR','primaryDns':'192.168.1.1','secondaryDns':'0.0.0.0','hostPort':9091,"
                                + "'hostAddress':'192.168.1.100','gateway':'192.168.1.1','subnetMask':'255.255.255.0',"
                                + "'macAddress':'02:00:00:00:00:01','port':9090,'ipAddress':'192.168.1.200'}}");
        assertThat(client.send("setConfig", config.toString())).isEqualTo(Map.of("changed", Map.of()));
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aChangeOfAutoInventoryKeepsAllOtherBits() {
        String rest = "A55A" + "01020304" + "77" + "09" + "C0C1C2C3C4C5" + RrhfFixture.bytes(16);
        reader.setting(0xF023, "A8" + rest);

        client.call("setConfig", "{'autoInventory':{'iso14443a':true,'relayOnIso14443a':false}}");

        assertThat(reader.setting(0xF023)).isEqualTo("A2" + rest);
    }

    @Test
    void settingsThatMayDisconnectAreWrittenLastAndNotVerified() {
        Map<String, Object> result = client.call(
                "setConfig",
                "{'network':{'ipAddress':'10.0.0.20','port':9090,'gateway':'10.0.0.1','secondaryDns':'10.0.0.2','name':'DOOR'},"
                        + "'powerDbm':20}");

        assertThat(RrhfFixture.codes(reader.changes())).containsExactly(0x0003, 0xF013, 0xF010, 0xF00E, 0xF00A);
        assertThat(result).containsEntry("unverified", List.of("network.gateway", "network.ipAddress"));
        assertThat(reader.setting(0xF014)).startsWith("0A000014" + "FFFFFF00" + "0A000001" + "C0A80101" + "0A000002");
    }

    @Test
    void disconnectDuringSetConfigReportsTheAcknowledgedSettings() {
        reader.inject(Fault.disconnect().on(0xF00A));

        assertThatThrownBy(() -> client.call("setConfig", "{'network':{'ipAddress':'10.0.0.20','port':9091}}"))
                .isInstanceOf(OutcomeUnknownException.class)
                .hasMessageContaining("The reader had already acknowledged network.port");
    }

    @Test
    void acknowledgedButUnappliedSettingFailsVerification() {
        reader.inject(Fault.forgetWrite().on(0xF00F));

        assertThatThrownBy(() -> client.call("setConfig", "{'network':{'primaryDns':'10.0.0.2'}}"))
                .isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void aModelWithoutEthernetLeavesThoseSettingsOut() {
        reader.inject(
                Fault.refuse().on(0xF014, 0xF023).always(),
                Fault.ignore().on(0xF026).always());
        fixture.closeAfterTest(new FakeHidApi()).plug(reader);
        OperationClient usb = OperationClient.allowingAll(fixture, "rfid:rrhf:usb?timeout=1s");

        assertThat(usb.call("getConfig")).isEqualTo(Map.of("powerDbm", 23));
        assertThatThrownBy(() -> usb.call("setConfig", "{'powerDbm':20,'network':{'port':1}}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("a model without network.port");
        assertThatThrownBy(() -> usb.call("raw", "{'code':'0xF000','data':'%s'}", RrhfFixture.bytes(60)))
                .hasMessageContaining("at most 59 bytes");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void getConfigFailsIfAnEthernetModelNeverAnswersOneSection() {
        OperationClient shortTimeout = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s");
        reader.inject(Fault.drop().on(0xF014));
        assertThat(shortTimeout.call("getConfig")).containsKey("network");

        reader.inject(Fault.drop().on(0xF014).always());
        assertThatThrownBy(() -> shortTimeout.call("getConfig")).isInstanceOf(ReaderUnavailableException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            '0x1002' | 1002
            '1F 01'  | 1F01
            '1f01'   | 1F01
            '1F-01'  | 1F01
            '0x1F01' | 1F01
            """)
    void rawTakesACodeAsTheManualPrintsIt(String given, String code) {
        client.call("raw", "{'code':%s,'data':'06'}", given);

        assertThat(reader.requests(Integer.parseInt(code, 16))).hasSize(1);
    }

    @Test
    void theSimulatedReaderStartsWithEachTagThatAnExampleNames() {
        assertThat(Simulator.rrhf("default").tags())
                .map(SimulatedTag::id)
                .containsAll(RfidProtocol.rrhf.operations().stream()
                        .flatMap(operation -> operation.examples().stream())
                        .filter(example -> example.containsKey("tagId"))
                        .map(example -> (String) example.get("tagId"))
                        .toList());
        assertThat(OperationClient.allowingAll(fixture, "rfid:rrhf:sim")
                        .call("getCardInfo", "{'tagId':'%s'}", RrhfFixture.NTAG))
                .containsEntry("kind", "ultralight");
    }

    @Test
    void resetConfigAppliesTheStoredDefaults() {
        client.call("setConfig", "{'defaultNetwork':{'ipAddress':'10.0.0.7','hostPort':4001}}");

        client.call("resetConfig");

        assertThat(client.call("getConfig").get("network").toString()).contains("10.0.0.7", "4001");
    }

    @Test
    void configOptionEnablesPushingWithTheSuggestedSettings(@TempDir Path folder) throws IOException {
        Path document = Files.writeString(
                folder.resolve("reader.json"), "{\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}}");

        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?source=push&config=file:" + document);

        collector.awaitFirst(ISO15693_UID);
        collector.awaitFirst(CamelRfidExtension.CARD_UID);
    }

    @Test
    void autoInventoryStartsOnAnEmptyField() {
        reader.clear();

        assertThat(client.call("startCardAutoInventory")).isEqualTo(Map.of("tags", List.of()));
        assertThat(reader.setting(0xF023)).startsWith("06");
    }

    @Test
    void noPasswordOrKeyReachesALogAnErrorOrAResult() {
        fixture.logs().enableTrace("io.github.camelrfid");
        String key = "5EC2E75EC2E7";
        String password = "5EC2E7AA";
        String keys = "'newKeyASecret':'" + key + "','newKeyBSecret':'" + key + "'";
        reader.clear()
                .add(
                        Iso15693Tag.icode(ISO15693_UID),
                        MifareClassic.of1k(CamelRfidExtension.CARD_UID),
                        Ultralight.ntag213(RrhfFixture.NTAG));
        OperationClient keyed = OperationClient.allowingAll(
                fixture, fixture.serveTcp(reader) + "?mifareKeySecret=" + key + "&killPassword=" + password);
        String label = "{'tagId':'" + ISO15693_UID + "',";
        String card = "{'tagId':'" + CamelRfidExtension.CARD_UID + "',";

        List<Object> outcomes = List.of(
                client.call("setSectorKeys", card + "'sector':1," + keys + "}"),
                client.call("registerCard", card + "'block':8,'data':'" + RrhfFixture.bytes(16) + "'," + keys + "}"),
                keyed.call("read", card + "'offset':4,'count':8}"),
                catchThrowable(() -> keyed.call("read", card + "'offset':12,'count':1}")),
                catchThrowable(() -> client.call("read", card + "'count':1,'mifareKeySecret':'" + key + "0'}")),
                client.call(
                        "writeOneWayPage",
                        "{'tagId':'%s','chip':'ntag213','page':43,'data':'%s'}",
                        RrhfFixture.NTAG,
                        password),
                client.call("setPassword", label + "'readPassword':'00000000','newReadPassword':'" + password + "'}"),
                client.call("read", label + "'count':1,'readPassword':'" + password + "'}"),
                catchThrowable(() -> client.call("enablePrivacy", label + "'privacyPassword':'" + password + "'}")),
                catchThrowable(() -> keyed.call("kill", label + "'verify':true}")),
                client.call("setConfig", "{'autoInventory':{'filter':{'mifareKeySecret':'%s'}}}", key),
                keyed.call("getConfig"),
                catchThrowable(() -> client.call("raw", "{'code':'0xF023'}")));

        assertThat(fixture.logs().containing("> 0F 21 01" + " **".repeat(14) + ", hidden"))
                .isNotEmpty();
        assertThat((outcomes + String.join("\n", fixture.logs().lines())).replace(" ", ""))
                .doesNotContainIgnoringCase("5EC2E7");
        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?revealSecrets=true")
                        .call("getConfig")
                        .toString())
                .contains(key);
    }

    @Test
    void eachInventoryAppliesTheUriFilter() {
        OperationClient filtered = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?ids=E007*");

        for (String operation : List.of("inventoryCards", "startCardAutoInventory", "startLabelAutoInventory")) {
            assertThat(filtered.call(operation)).as(operation).isEqualTo(Map.of("tags", List.of()));
        }
    }

    @Test
    void usbModelWithoutAutoInventoryIsReportedAsUnableToPush() {
        reader.inject(Fault.refuse().on(0xF023).always());
        fixture.closeAfterTest(new FakeHidApi()).plug(reader);

        fixture.consume("rfid:rrhf:usb?source=push&exceptionHandler=#reported");

        CamelRfidExtension.awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0)).hasMessageContainingAll("no auto inventory", "source=inventory");
    }
}
