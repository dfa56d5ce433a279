package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Tests the configuration and maintenance operations of an mm reader. The expected bytes come from the manual and its
 * screenshots.
 */
class MmReaderOperationsTest {
    private static final String BASE = "010102280A021E0A0F000101000000000200060000000000000000";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader();
    private OperationClient client;

    @BeforeEach
    void connect() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s");
    }

    private List<String> changes() {
        return UhfProtocolFixture.describe(reader.changes());
    }

    @Test
    void getConfigDecodesTheManualsRepliesIntoPhysicalUnits() {
        reader.setting(0x50, "1A")
                .setting(0x52, "03")
                .setting(0x56, "062F1314172E10")
                .setting(0x58, "FF030601B0");
        reader.setting(0x81, BASE).setting(0x84, "010100").setting(0x85, "FFFE");
        reader.setting(0x87, "0101080102030102" + "00".repeat(19) + "0103" + "00".repeat(19));

        assertThat(client.call("getConfig")).isEqualTo(Json.readObject("""
                {"powerDbm":26,"region":"us","channel":1,"hopping":true,"hopChannels":[47,19,20,23,46,16],
                 "demodulator":{"mode":"custom","mixerGainDb":9,"ifGainDb":36,"threshold":432},
                 "workMode":"active","pushPort":"rs485","pushContent":"epc","readIntervalMillis":400,
                 "pauseAfterCommandSeconds":10,"holdOffSeconds":1,"buzzer":true,
                 "wiegand":{"offsetBytes":2,"intervalMillis":300,"pulseWidthMicros":100,"pulsePeriodMicros":1500},
                 "extraData":{"bank":"tid","offset":0,"count":6,"order":"epcTid","epcLength":0,"keyLength":0,
                              "keySelection":"00000000"},
                 "enabledAntennas":[1,2,3,4],"marking":{"scheme":"paired"},
                 "textOutput":{"enabled":true,"format":"hex","minCharacters":8,"addEnter":true,"offsetBytes":2,
                               "lengthBytes":3,"prefix":"02","suffix":"03"},
                 "usbMode":"hidAndKeyboard","readerAddress":65534}"""));
    }

    @Test
    void setConfigSendsTheManualsBytesSavesOnceAndSetsTheAddressLast() {
        reader.setting(0x50, "14").setting(0x52, "01").setting(0x54, "00").setting(0x5A, "00");

        Map<String, Object> result = client.call("setConfig", """
                {'readerAddress':'0xFFFE','powerDbm':26,'region':'US','channel':1,'hopping':true,
                 'hopChannels':[47,19,20,23,46,16],
                 'demodulator':{'mode':'custom','mixerGainDb':9,'ifGainDb':36,'threshold':432},
                 'enabledAntennas':[9,1],'marking':{'scheme':'paired','markPassword':'0100'},'usbMode':'hid',
                 'textOutput':{'enabled':true,'format':'hex','prefix':'02','suffix':'03'}}""");

        assertThat(changes())
                .containsExactly(
                        "51 1A",
                        "53 03",
                        "55 01",
                        "5B 01",
                        "57 062F1314172E10",
                        "59 FF030601B0",
                        "83/31 FF0101",
                        "84/31 01010000000000",
                        "87/31 0101080102030102" + "00".repeat(19) + "0103" + "00".repeat(19),
                        "BD/31 02",
                        "D2 01",
                        "85/31 FFFE");
        assertThat(result.toString())
                .contains("\"powerDbm\":{\"from\":20,\"to\":26}", "\"marking.markPassword\":{}")
                .endsWith("\"unverified\":[\"readerAddress\"]}");
    }

    @Test
    void aDemodulatorPresetIsSetByItsModeAndRejectsGains() {
        client.call("setConfig", "{'demodulator':{'mode':'highSensitivity'}}");

        assertThatThrownBy(() -> client.call("setConfig", "{'demodulator.ifGainDb':12}"))
                .hasMessageContaining("only when demodulator.mode is custom");
        assertThat(changes()).containsExactly("59 00", "D2 01");
    }

    @Test
    void undocumentedValuesAreListedSeparatelyAndPreserved() {
        String base = "09" + "00" + "04" + BASE.substring(6, 52) + "77";
        reader.setting(0x81, base).setting(0x50, "21").setting(0x52, "04").setting(0x54, "28");

        Map<String, Object> config = client.call("getConfig");
        assertThat(config.get("unknownValues"))
                .isEqualTo(Map.of("powerDbm", 33, "pushPort", "0x09", "pushContent", "0x04"));
        assertThat(client.send("setConfig", config.toString())).isEqualTo(Map.of("changed", Map.of()));
        assertThat(changes()).isEmpty();

        client.call("setConfig", "{'workMode':'active'}");
        assertThat(changes()).containsExactly("81/31 0901" + base.substring(4));
    }

    @Test
    void aChannelMustBeValidInTheNewRegion() {
        for (String document : List.of(
                "{'powerDbm':5,'region':'europe','channel':15}", "{'region':'china900','hopChannels':[1,20]}")) {
            assertThatThrownBy(() -> client.call("setConfig", document))
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContaining("in the region");
        }
        assertThat(changes()).isEmpty();
    }

    @Test
    void anUnchangedChannelMustAlsoBeValidInTheNewRegion() {
        reader.setting(0x52, "03").setting(0x54, "1E");

        assertThatThrownBy(() -> client.call("setConfig", "{'region':'europe','channel':30}"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("from 0 to 14 in the region europe");
        assertThat(changes()).isEmpty();
    }

    @Test
    void radioSettingsSurviveARestartUnlessPersistIsFalse() {
        assertThat(client.call("setConfig", "{'powerDbm':10,'persist':false}"))
                .containsEntry("unsaved", List.of("powerDbm"));
        client.call("restart");
        assertThat(client.call("getConfig")).containsEntry("powerDbm", 26);

        client.call("setConfig", "{'powerDbm':10,'persist':false}");
        client.call("setConfig", "{'powerDbm':10}");
        client.call("restart");
        assertThat(client.call("getConfig")).containsEntry("powerDbm", 10);

        client.call("resetConfig");
        assertThat(client.call("getConfig")).containsEntry("powerDbm", 26);
        assertThat(changes()).containsExactly("51 0A", "D0", "51 0A", "D2 01", "D0", "D3 FF");
    }

    @Test
    void anUnsupportedSettingIsOmittedAndCannotBeSet() {
        reader.lacking(0x56);
        reader.inject(Fault.refuse().on(0x87).always());

        assertThat(client.call("getConfig"))
                .containsKeys("powerDbm", "usbMode")
                .doesNotContainKeys("hopChannels", "textOutput");
        assertThatThrownBy(() -> client.call("setConfig", "{'powerDbm':5,'textOutput':{'enabled':false}}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("a model without textOutput.enabled");
        assertThat(changes()).isEmpty();
    }

    @Test
    void getConfigReturnsAllSettingsDespiteOneLostReply() {
        reader.inject(Fault.drop().on(0x87));

        assertThat(client.call("getConfig")).containsKey("textOutput");
    }

    @Test
    void aFailedVerificationNamesTheFailedSettingAndTheAppliedSettings() {
        reader.inject(Fault.forgetWrite().on(0x5B));

        assertThatThrownBy(() -> client.call("setConfig", "{'powerDbm':5,'hopping':false,'readerAddress':9}"))
                .isInstanceOf(VerificationFailedException.class)
                .hasMessageContaining("acknowledged hopping, but reading back returned a different value")
                .hasMessageEndingWith("Settings that the reader had already acknowledged: powerDbm");
        assertThat(changes()).containsExactly("51 05", "5B 00");
    }

    @Test
    void anAddressedReaderCanChangeItsAddress() {
        reader.readerAddress(5).readContinuously(true);

        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?readerAddress=5")
                        .call("setConfig", "{'readerAddress':6}"))
                .containsEntry("unverified", List.of("readerAddress"));
        assertThat(reader.setting(0x85)).isEqualTo("0006");
    }

    @Test
    void anOlderGenerationReaderIsReportedAndNeverChanged() {
        reader.variants(MmReader.Variant.OLDER_GENERATION);

        assertThat(List.of(
                        catchThrowable(() -> client.call("getConfig")),
                        catchThrowable(() -> client.call("setConfig", "{'workMode':'active'}")),
                        catchThrowable(() -> client.call("setConfig", "{'powerDbm':5}")),
                        catchThrowable(() -> client.call("resetConfig")),
                        catchThrowable(() -> client.call("markTag", "{'tagId':'%s'}", SGTIN))))
                .allSatisfy(failure -> assertThat(failure).hasMessageContaining("older generation"));
        assertThat(changes()).isEmpty();
        assertThat(client.call("info")).containsEntry("firmware", "V3.68");
    }

    @Test
    void anActiveReaderIsResumedAfterAnyOperationUnlessTheUserPausedIt() {
        reader.readContinuously(true);
        client.call("info");
        assertThat(UhfProtocolFixture.describe(reader.requests())).containsSubsequence("82/32", "34 01");

        client.call("pauseReading");
        client.call("getConfig");
        assertThat(reader.isPaused()).isTrue();
        client.call("resumeReading");
        assertThat(reader.isPaused()).isFalse();
    }

    @Test
    void repliesAreDecodedIntoNamedFields() {
        assertThat(client.call("info"))
                .isEqualTo(Map.of(
                        "firmware", "V1.00",
                        "model", "SIM0",
                        "banner", "SIMULATOR",
                        "readerAddress", 65535,
                        "serialNumber", "53494D000000000000000001"));
        assertThat(client.call("getGen2Query").toString())
                .isEqualTo("{\"divideRatio\":\"8\",\"cyclesPerSymbol\":1,\"pilotTone\":true,\"sel\":0,\"session\":0,"
                        + "\"target\":\"A\",\"q\":5}");
        assertThat(client.call("getGen2Select"))
                .isEqualTo(Map.of(
                        "target",
                        "S0",
                        "action",
                        2,
                        "bank",
                        "epc",
                        "pointerBits",
                        32,
                        "maskBits",
                        0,
                        "truncate",
                        0,
                        "mask",
                        ""));
        assertThat(client.call("getGpio")).containsEntry("pins", Collections.nCopies(4, "00000300"));
        assertThat(client.call("getGpio", "{'pin':4}")).containsEntry("pins", List.of("00000300"));
        client.call("setOutput", "{'pin':2,'on':true}");

        assertThat(reader.isOutputOn(2)).isTrue();
        assertThat(UhfProtocolFixture.describe(reader.requests()))
                .containsSubsequence("82/32", "82/32 02", "42", "40", "D6 FF", "D6 04", "D7 0201");
    }

    @Test
    void anOutputThatAModelIgnoresHasAnUnknownOutcome() {
        reader.lacking(0xD7);

        assertThatThrownBy(() -> client.call("setOutput", "{'pin':1,'on':true}"))
                .isInstanceOf(OutcomeUnknownException.class)
                .hasMessageContaining("A model that lacks a command");
        assertThat(reader.requests(0xD7)).hasSize(1);
    }

    @Test
    void aRawCodeThatCouldBeHexOrDecimalIsRefused() {
        assertThatThrownBy(() -> client.call("raw", "{'code':'34','data':'01'}"))
                .hasMessageContainingAll("'code'", "hex or decimal", "0x");
        assertThat(reader.requests(0x22)).isEmpty();
        assertThat(client.call("raw", "{'code':'2C'}")).isEqualTo(Map.of("data", "0000"));
    }

    @Test
    void rawSendsAnyCommandThatTheUriPermits() {
        reader.add(Gen2Tag.of(SGTIN));

        assertThat(client.call("raw", "{'code':'0x85','action':'get'}")).isEqualTo(Map.of("data", "FFFF"));
        assertThat(client.call("raw", "{'code':'0x20'}"))
                .isEqualTo(Map.of("data", "0001", "tagFrames", List.of("013000" + SGTIN + "C9")));
        assertThatThrownBy(() -> client.call("raw", "{'code':'0xBE','action':'get'}"))
                .hasMessageContaining("code 0E");
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x81','action':'get'}"))
                .hasMessageContaining("revealSecrets");
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x21','data':'00000000000004'}"))
                .hasMessageContaining("revealSecrets");
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x2A','data':'00000000'}"))
                .hasMessageContaining("allowUnaddressed");
        assertThat(changes()).isEmpty();

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?allowUnaddressed=true")
                .call("raw", "{'code':'0x2A','data':'00000000'}");
        assertThat(changes()).containsExactly("2A 00000000");
    }
}
