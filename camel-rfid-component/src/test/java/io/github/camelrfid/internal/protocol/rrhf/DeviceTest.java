package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.Rig.LABEL;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.FakeUsb;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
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

class DeviceTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final RrhfReader reader = new Bench().reader;
    private Desk desk;

    @BeforeEach
    void open() {
        desk = Desk.open(rig, rig.tcp(reader));
    }

    @Test
    void infoGivesItsPartsAndTheRawBytes() {
        assertThat(desk.ask("info"))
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
        desk.ask("setOutput", "{'pin':2,'on':true}");
        desk.ask("pulseOutput", "{'pin':1,'durationMillis':100}");
        desk.ask("setBuzzer", "{'on':true}");
        desk.ask("setLowPowerMode", "{'on':true}");

        assertThat(desk.ask("beep")).isEqualTo(Map.of("acknowledged", true));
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
    void aReplyThatMayBeMissingIsNoFailureAndTheCommandGoesOnce(String code, String operation, String arguments) {
        Desk hasty = Desk.open(rig, rig.tcp(reader) + "?timeout=1s");
        reader.inject(Fault.late().on(Integer.parseInt(code, 16)));

        assertThat(hasty.ask(operation, arguments, LABEL)).containsEntry("acknowledged", false);

        assertThat(reader.requests(Integer.parseInt(code, 16))).hasSize(1);
        assertThat(hasty.ask("info")).containsEntry("model", "RRHFOEM04");
    }

    @Test
    void aBeepAtAReaderThatHasGoneIsAnUnknownOutcome() {
        reader.inject(Fault.disconnect().on(0xF001));

        assertThatThrownBy(() -> desk.ask("beep")).isInstanceOf(OutcomeUnknownException.class);
    }

    @Test
    void theDocumentNamesEachSettingAndGoesBackWithoutAWrite() {
        Map<String, Object> config = desk.ask("getConfig");

        assertThat(config.toString().replace('"', '\''))
                .startsWith("{'powerDbm':23,'autoInventory':{'iso15693':false,'iso14443a':false,")
                .contains("'filter':{'enabled':false,'keyType':'A','block':4,'data':'00")
                .contains(
                        "'defaultNetwork':{'ipAddress':'192.168.1.200','port':9090,'hostAddress':'192.168.1.100','hostPort':9091,")
                .endsWith(
                        "'network':{'name':'SIMULATOR','primaryDns':'192.168.1.1','secondaryDns':'0.0.0.0','hostPort':9091,"
                                + "'hostAddress':'192.168.1.100','gateway':'192.168.1.1','subnetMask':'255.255.255.0',"
                                + "'macAddress':'02:00:00:00:00:01','port':9090,'ipAddress':'192.168.1.200'}}");
        assertThat(desk.send("setConfig", config.toString())).isEqualTo(Map.of("changed", Map.of()));
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aChangeOfAutoInventoryKeepsAllOtherBits() {
        String rest = "A55A" + "01020304" + "77" + "09" + "C0C1C2C3C4C5" + Bench.bytes(16);
        reader.setting(0xF023, "A8" + rest);

        desk.ask("setConfig", "{'autoInventory':{'iso14443a':true,'relayOnIso14443a':false}}");

        assertThat(reader.setting(0xF023)).isEqualTo("A2" + rest);
    }

    @Test
    void whatMayCutTheLinkGoesLastAndUnverified() {
        Map<String, Object> result = desk.ask(
                "setConfig",
                "{'network':{'ipAddress':'10.0.0.20','port':9090,'gateway':'10.0.0.1','secondaryDns':'10.0.0.2','name':'DOOR'},"
                        + "'powerDbm':20}");

        assertThat(Bench.codes(reader.changes())).containsExactly(0x0003, 0xF013, 0xF010, 0xF00E, 0xF00A);
        assertThat(result).containsEntry("unverified", List.of("network.gateway", "network.ipAddress"));
        assertThat(reader.setting(0xF014)).startsWith("0A000014" + "FFFFFF00" + "0A000001" + "C0A80101" + "0A000002");
    }

    @Test
    void aLinkThatIsCutMidwayTellsWhatWasAcknowledged() {
        reader.inject(Fault.disconnect().on(0xF00A));

        assertThatThrownBy(() -> desk.ask("setConfig", "{'network':{'ipAddress':'10.0.0.20','port':9091}}"))
                .isInstanceOf(OutcomeUnknownException.class)
                .hasMessageContaining("It had acknowledged network.port");
    }

    @Test
    void aSettingThatDidNotStickIsFoundOut() {
        reader.inject(Fault.forgetWrite().on(0xF00F));

        assertThatThrownBy(() -> desk.ask("setConfig", "{'network':{'primaryDns':'10.0.0.2'}}"))
                .isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void aModelWithoutEthernetLeavesThoseSettingsOut() {
        reader.inject(
                Fault.refuse().on(0xF014, 0xF023).always(),
                Fault.ignore().on(0xF026).always());
        rig.own(new FakeUsb()).plug(reader);
        Desk usb = Desk.open(rig, "rfid:rrhf:usb?timeout=1s");

        assertThat(usb.ask("getConfig")).isEqualTo(Map.of("powerDbm", 23));
        assertThatThrownBy(() -> usb.ask("setConfig", "{'powerDbm':20,'network':{'port':1}}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("a model without network.port");
        assertThatThrownBy(() -> usb.ask("raw", "{'code':'0xF000','data':'%s'}", Bench.bytes(60)))
                .hasMessageContaining("at most 59 bytes");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anEthernetModelThatLeavesAPartUnansweredGivesNoDocumentWithoutIt() {
        Desk hasty = Desk.open(rig, rig.tcp(reader) + "?timeout=1s");
        reader.inject(Fault.drop().on(0xF014));
        assertThat(hasty.ask("getConfig")).containsKey("network");

        reader.inject(Fault.drop().on(0xF014).always());
        assertThatThrownBy(() -> hasty.ask("getConfig")).isInstanceOf(ReaderUnavailableException.class);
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
        desk.ask("raw", "{'code':%s,'data':'06'}", given);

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
        assertThat(Desk.open(rig, "rfid:rrhf:sim").ask("getCardInfo", "{'tagId':'%s'}", Bench.NTAG))
                .containsEntry("kind", "ultralight");
    }

    @Test
    void resetConfigBringsTheStoredDefaults() {
        desk.ask("setConfig", "{'defaultNetwork':{'ipAddress':'10.0.0.7','hostPort':4001}}");

        desk.ask("resetConfig");

        assertThat(desk.ask("getConfig").get("network").toString()).contains("10.0.0.7", "4001");
    }

    @Test
    void theOptionConfigTurnsPushingOnAsTheErrorForAQuietReaderAdvises(@TempDir Path folder) throws IOException {
        Path document = Files.writeString(
                folder.resolve("reader.json"), "{\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}}");

        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=push&config=file:" + document);

        inbox.first(LABEL);
        inbox.first(Rig.CARD);
    }

    @Test
    void startingAutoInventoryOnAnEmptyFieldIsNoFailure() {
        reader.clear();

        assertThat(desk.ask("startCardAutoInventory")).isEqualTo(Map.of("tags", List.of()));
        assertThat(reader.setting(0xF023)).startsWith("06");
    }

    @Test
    void noPasswordOrKeyReachesALogAnErrorOrAResult() {
        rig.logs().trace("io.github.camelrfid");
        String key = "5EC2E75EC2E7";
        String password = "5EC2E7AA";
        String keys = "'newKeyASecret':'" + key + "','newKeyBSecret':'" + key + "'";
        reader.clear().add(Iso15693Tag.icode(LABEL), MifareClassic.of1k(Rig.CARD), Ultralight.ntag213(Bench.NTAG));
        Desk keyed = Desk.open(rig, rig.tcp(reader) + "?mifareKeySecret=" + key + "&killPassword=" + password);
        String label = "{'tagId':'" + LABEL + "',";
        String card = "{'tagId':'" + Rig.CARD + "',";

        List<Object> outcomes = List.of(
                desk.ask("setSectorKeys", card + "'sector':1," + keys + "}"),
                desk.ask("registerCard", card + "'block':8,'data':'" + Bench.bytes(16) + "'," + keys + "}"),
                keyed.ask("read", card + "'offset':4,'count':8}"),
                catchThrowable(() -> keyed.ask("read", card + "'offset':12,'count':1}")),
                catchThrowable(() -> desk.ask("read", card + "'count':1,'mifareKeySecret':'" + key + "0'}")),
                desk.ask(
                        "writeOneWayPage",
                        "{'tagId':'%s','chip':'ntag213','page':43,'data':'%s'}",
                        Bench.NTAG,
                        password),
                desk.ask("setPassword", label + "'readPassword':'00000000','newReadPassword':'" + password + "'}"),
                desk.ask("read", label + "'count':1,'readPassword':'" + password + "'}"),
                catchThrowable(() -> desk.ask("enablePrivacy", label + "'privacyPassword':'" + password + "'}")),
                catchThrowable(() -> keyed.ask("kill", label + "'verify':true}")),
                desk.ask("setConfig", "{'autoInventory':{'filter':{'mifareKeySecret':'%s'}}}", key),
                keyed.ask("getConfig"),
                catchThrowable(() -> desk.ask("raw", "{'code':'0xF023'}")));

        assertThat(rig.logs().containing("> 0F 21 01" + " **".repeat(14) + ", hidden"))
                .isNotEmpty();
        assertThat((outcomes + String.join("\n", rig.logs().lines())).replace(" ", ""))
                .doesNotContainIgnoringCase("5EC2E7");
        assertThat(Desk.open(rig, rig.tcp(reader) + "?revealSecrets=true")
                        .ask("getConfig")
                        .toString())
                .contains(key);
    }

    @Test
    void eachInventoryHeedsTheUrisFilter() {
        Desk filtered = Desk.open(rig, rig.tcp(reader) + "?ids=E007*");

        for (String operation : List.of("inventoryCards", "startCardAutoInventory", "startLabelAutoInventory")) {
            assertThat(filtered.ask(operation)).as(operation).isEqualTo(Map.of("tags", List.of()));
        }
    }

    @Test
    void aUsbModelWithoutAutoInventoryIsNamedAsOneThatCannotPush() {
        reader.inject(Fault.refuse().on(0xF023).always());
        rig.own(new FakeUsb()).plug(reader);

        rig.consume("rfid:rrhf:usb?source=push&exceptionHandler=#reported");

        Rig.until(() -> !rig.reported().isEmpty());
        assertThat(rig.reported().get(0)).hasMessageContainingAll("no auto inventory", "source=inventory");
    }
}
