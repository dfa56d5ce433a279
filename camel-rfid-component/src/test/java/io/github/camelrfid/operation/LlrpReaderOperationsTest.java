package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests the LLRP operations that concern the reader: its description, pins, configuration and raw messages. */
@Tag("slow")
class LlrpReaderOperationsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final LlrpReader reader = new LlrpReader().variants(Variant.IMPINJ);
    private String uri;
    private OperationClient client;

    @BeforeEach
    void connect() {
        uri = UhfProtocolFixture.LLRP.serve(fixture, reader);
        client = OperationClient.allowingAll(fixture, uri);
    }

    @AfterEach
    void everyRequestWasWellFormed() {
        LlrpRequestAssertions.assertToolkitAgrees(reader);
    }

    @Test
    void infoDescribesTheReader() {
        assertThat(Json.readObject(client.call("info").toString()))
                .containsKeys("firmware", "readerId", "rfModes")
                .containsAllEntriesOf(Map.of(
                        "vendor",
                        "Impinj",
                        "model",
                        "2001002",
                        "antennas",
                        4,
                        "inputs",
                        4,
                        "outputs",
                        4,
                        "minPowerDbm",
                        10,
                        "maxPowerDbm",
                        30,
                        "hopping",
                        true));
    }

    @Test
    void aReaderThatRefusesItsIdAndToEnableInputsStillGivesWhatItKnows() {
        client.call("setConfig", "{'enabledInputs':[2]}");
        reader.input(2, true).inject(Fault.refuse().on(2), Fault.refuse().on(3));

        assertThat(client.call("info")).containsKey("firmware").doesNotContainKey("readerId");
        assertThat(client.call("getInputs"))
                .hasToString("{'pins':[{'pin':1},{'pin':2,'on':true},{'pin':3},{'pin':4}]}".replace('\'', '"'));
    }

    @Test
    void anOutputIsSwitchedAndAMissingOutputIsRejected() {
        assertThat(client.call("setOutput", "{'pin':2,'on':true}")).isEmpty();
        assertThat(IntStream.rangeClosed(1, 4).filter(reader::isOutputOn)).containsExactly(2);
        client.call("setOutput", "{'pin':2,'on':false}");
        assertThat(reader.isOutputOn(2)).isFalse();

        assertThatThrownBy(() -> client.call("setOutput", "{'pin':5,'on':true}"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("has 4 outputs");
        reader.inject(Fault.disconnect().on(3));
        assertThatThrownBy(() -> client.call("setOutput", "{'pin':1,'on':true}"))
                .isInstanceOf(OutcomeUnknownException.class);
    }

    @Test
    void anInputEventDoesNotSwitchTheOutputWithItsNumber() {
        InputEvent input = InputEvent.of(3, true, "dock", Instant.EPOCH);

        for (Object body : List.of(input, input.toJson())) {
            assertThatThrownBy(() -> client.send("setOutput", body)).hasMessageContaining("'pin' is missing");
            assertThat(client.send("getInputs", body)).containsKey("pins");
        }
        new OperationClient(fixture, uri + "?operation=setOutput&arg.pin=1&arg.on=true").send(null, input.toJson());
        assertThat(IntStream.rangeClosed(1, 4).filter(reader::isOutputOn)).containsExactly(1);
    }

    @Test
    void theTidAndAnInputAreAlsoHeaders() {
        Gen2Tag tag = Gen2Tag.of(SGTIN);
        Map<Object, Map<String, Object>> headersByType = new ConcurrentHashMap<>();
        EventCollector events = fixture.consume(
                uri + "?source=push&emit=presence&readTid=true&inputEvents=true",
                route -> route.process(exchange -> headersByType.put(
                        exchange.getMessage().getHeader(RfidConstants.TYPE),
                        Map.copyOf(exchange.getMessage().getHeaders()))));
        awaitUntil(reader::isReading);

        reader.add(tag).input(3, true);

        events.awaitAtLeast(2);
        assertThat(headersByType.get("arrived")).containsEntry(RfidConstants.TID, tag.memory(Gen2Tag.Bank.TID));
        assertThat(headersByType.get("input"))
                .containsEntry(RfidConstants.PIN, 3)
                .containsEntry(RfidConstants.ON, true);
    }

    @Test
    void disabledInputsAreReadAndStayDisabled() {
        reader.input(3, true);

        assertThat(client.call("getInputs"))
                .hasToString(
                        "{'pins':[{'pin':1,'on':false},{'pin':2,'on':false},{'pin':3,'on':true},{'pin':4,'on':false}]}"
                                .replace('\'', '"'));
        assertThat(client.call("getConfig")).containsEntry("enabledInputs", List.of());
    }

    @ParameterizedTest
    @EnumSource(names = {"IMPINJ", "ZEBRA", "POSES_AS_IMPINJ", "HOP_TABLE_ZERO", "FIXED_FREQUENCIES"})
    void settingsAreChangedInHumanUnitsAndTheDocumentCanBeSentBack(Variant variant) {
        reader.variants(variant);
        assertThat(client.send("setConfig", client.call("getConfig"))).isEqualTo(Map.of("changed", Map.of()));

        Map<String, Object> result = client.call(
                "setConfig",
                "{'powerDbm':25,'antennas':[{'antenna':2,'powerDbm':20}],'gen2Session':3,'rfMode':2,'expectedTags':200,'enabledInputs':[2,4]}");

        assertThat(result).containsOnlyKeys("changed", "unsaved");
        assertThat(List.of(reader.powerDbm(1), reader.powerDbm(2), reader.powerDbm(4)))
                .containsExactly(25.0, 20.0, 25.0);
        assertThat(reader.session(3)).isEqualTo(3);
        Map<String, Object> document = client.call("getConfig");
        assertThat(document).doesNotContainKey("powerDbm");
        assertThat(document.toString().replace('"', '\''))
                .contains(
                        "{'antenna':2,'powerDbm':20}",
                        "'rfMode':2,'gen2Session':3,'expectedTags':200,'enabledInputs':[2,4]");
        assertThat(client.send("setConfig", document)).isEqualTo(Map.of("changed", Map.of()));
    }

    @Test
    void aReaderWithFixedFrequenciesHasAChannel() {
        reader.variants(Variant.FIXED_FREQUENCIES);

        client.call("setConfig", "{'channel':3}");

        assertThat(client.call("getConfig")).containsEntry("channel", 3);
        assertThatThrownBy(() -> client.call("setConfig", "{'channel':5}"))
                .hasMessageContaining("a position in this reader's frequencies");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'powerDbm':27.3                            | from 10 to 30. The next lower step is 27.25
            'powerDbm':31                              | from 10 to 30
            'rfMode':77                                | one of this reader's modes [0, 1, 2
            'channel':2                                | this reader has no 'channel'
            'antennas':[{'antenna':5,'powerDbm':20}]   | this reader has no antenna 5
            'powerDbm':20,'enabledInputs':[5]          | among this reader's inputs [1, 2, 3, 4]
            """)
    void aValueThatTheReaderLacksIsRejectedBeforeAnythingIsWritten(String settings, String message) {
        assertThatThrownBy(() -> client.call("setConfig", "{%s}", settings))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(message);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aResetIsFollowedByTheOptionConfigAndTheConsumerContinues(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("dock.json"), "{\"powerDbm\":22}");
        EventCollector reads = fixture.consume(uri + "?source=push&inputEvents=true&config=file:" + file);
        awaitUntil(() -> reader.isReading() && reader.powerDbm(1) == 22);
        client.call("setConfig", "{'gen2Session':3,'powerDbm':15}");
        assertThat(reader.powerDbm(1)).isEqualTo(15);

        assertThat(client.call("resetConfig")).isEmpty();

        awaitUntil(() -> reader.isReading() && reader.powerDbm(1) == 22);
        assertThat(client.call("getConfig")).containsEntry("gen2Session", 1);
        reader.input(2, true).add(Gen2Tag.of(SGTIN));
        reads.awaitFirst(SGTIN);
        reads.awaitFirst(InputEvent.class, input -> input.pin() == 2);
    }

    @Test
    void rawReturnsTheReplyOrTheRefusal() {
        String success = "011F000800000000";

        assertThat(client.call("raw", "{'code':'0x0002','data':'00000100000000'}")
                        .get("data"))
                .asString()
                .startsWith(success + "00DA");
        assertThat(client.call("raw", "{'code':'0x0040'}")).containsEntry("data", "");
        assertThat(client.call("raw", "{'code':'0x003C'}")).containsEntry("data", "");
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x0016','data':'00000063'}"))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.code()).isEqualTo("0065"));
        assertThatThrownBy(() -> client.call("raw", "{'code':'0x0200'}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("not supported");
        reader.clearRequests();
    }

    @Test
    void aConsumerContinuesAfterRawHasDeletedItsInventory() {
        EventCollector reads = fixture.consume(uri + "?source=push");
        awaitUntil(reader::isReading);

        client.call("raw", "{'code':'0x0015','data':'00000000'}");

        reader.add(Gen2Tag.of(SGTIN));
        reads.awaitFirst(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({
        "allowUnaddressed=true&revealSecrets=true, 0x0028, an AccessSpec could change any tag",
        "allowUnaddressed=true&revealSecrets=true, 0x002A, an AccessSpec could change any tag",
        "allowUnaddressed=true&revealSecrets=true, 0x0037, an AccessSpec could change any tag",
        "allowUnaddressed=true&revealSecrets=true, 0x0428, without the version bits",
        "allowUnaddressed=true, 0x002C, needs revealSecrets=true",
        "maxHarm=changes, 0x0003, is irreversible"
    })
    void rawCannotGetRoundThePermissions(String options, String code, String message) {
        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, uri + "?" + options)
                        .call("raw", "{'code':'%s','data':'80'}", code))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(message);
        assertThat(reader.requests()).extracting(Request::data).doesNotContain("80");
    }
}
