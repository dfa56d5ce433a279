package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.FakeHidApi;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the example of every operation, and compares the requests with the vendor's manual. */
class RrhfOperationsTest {
    /**
     * The request lengths that the vendor's manual lists. Each entry is a command code and the allowed values of its
     * length byte, such as "1002 04 05". The lengths assume that a request includes the UID, and that the tag has
     * 4-byte blocks.
     */
    private static final String LENGTHS = """
            1001 04, 1002 04 05, 1003 0C, 1004 0C, 1005 0C, 1006 0E, 1007 12, 1008 0D, 1009 0F, 100A 0D, 100B 0C, 100C 0D,
            100D 0C, 100E 0C, 100F 0E, 1101 0C, 1102 0C, 1103 0C, 1104 0C, 1105 0C, 1106 11, 1107 11, 1108 0D, 1109 0C,
            110A 0E, 110B 0D, 110C 10, 110D 10, 1110 0C, 1111 0E, 1112 0C, 1113 0C, 1114 0C, 1201 15, 1202 0D, 1F01 04,
            1F02 17, 2001 04, 2002 04, 2004 08, 2005 03, 2006 04, 2101 0F, 2102 04, 2103 14, 2201 04, 2202 14, 2F01 03,
            2F02 08 0B, 2F03 03, 0001 03, 0002 03, 0003 04, 0004 03, 0005 03, F000 03, F001 03, F002 03, FF03 03, F007 03,
            F008 03, F009 03, F00A 07, F00B 05, F00C 07, F00D 05, F00E 07, F00F 07, F010 07, F011 09, F012 07, F013 13,
            F014 03, F015 03, F016 03, F019 05, F021 22, F022 05, F023 03, F024 03, F025 22, F026 03, F027 1F, F028 03""";

    private static final List<OperationInfo> OPERATIONS = RfidProtocol.rrhf.operations();

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private static Map<String, Set<String>> lengths() {
        Map<String, Set<String>> lengths = new TreeMap<>();
        for (String row : LENGTHS.split(",\\s*", -1)) {
            lengths.put(row.substring(0, 4), Set.of(row.substring(5).split(" ", -1)));
        }
        return lengths;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyExampleRunsAndTogetherTheySendEveryCommand(boolean overUsb) {
        RrhfReader reader = new RrhfReader();
        if (overUsb) {
            fixture.closeAfterTest(new FakeHidApi()).plug(reader.variants(RrhfReader.Variant.values()));
        }
        OperationClient client =
                OperationClient.allowingAll(fixture, overUsb ? "rfid:rrhf:usb" : fixture.serveTcp(reader));
        Map<String, Set<String>> sent = new TreeMap<>();

        for (OperationInfo operation : OPERATIONS) {
            for (Map<String, Object> example : operation.examples()) {
                resetTags(reader);
                if (operation.name().endsWith("UidPart")) {
                    client.call("wakeCards");
                }
                reader.clearRequests();

                Map<String, Object> result = client.send(operation.name(), example);

                assertThat(operation.results())
                        .as(operation.name())
                        .map(name -> name.split("\\.", 2)[0])
                        .containsAll(result.keySet());
                if (operation.harm() == Harm.NONE) {
                    assertThat(reader.changes()).as(operation.name()).isEmpty();
                }
                for (Request request : reader.requests()) {
                    sent.computeIfAbsent("%04X".formatted(request.code()), code -> new TreeSet<>())
                            .add("%02X".formatted(3 + request.data().length() / 2));
                }
            }
        }

        assertThat(lengths()).hasSize(84);
        assertThat(sent).isEqualTo(lengths());
        assertThat(reader.malformedBytes()).isZero();
        assertThat(fixture.logs().containing("Discarded bytes")).isEmpty();
    }

    @Test
    void theExamplesAlsoRunOneAfterAnotherOnTheSimulatedReadersOwnTags() {
        OperationClient client = OperationClient.allowingAll(fixture, "rfid:rrhf:sim");

        // Skip the two operations that restart the reader. They are slow and do not involve a tag.
        assertThat(OPERATIONS)
                .filteredOn(operation -> !Set.of("restart", "resetConfig").contains(operation.name()))
                .allSatisfy(
                        operation -> operation.examples().forEach(example -> client.send(operation.name(), example)));
    }

    /** Resets the field to the tags that the examples use, plus more ISO 15693 tags than fit into one frame. */
    static void resetTags(RrhfReader reader) {
        reader.readContinuously(false)
                .clear()
                .add(
                        Iso15693Tag.icode(ISO15693_UID),
                        Iso15693Tag.icode("E0040150A1B2C3D4"),
                        Iso15693Tag.tagIt(RrhfFixture.TAG_IT))
                .add(MifareClassic.of1k(CARD_UID), Ultralight.ntag213(RrhfFixture.NTAG));
        // These UIDs avoid runs of zeros. Such runs can look like a frame header, and the decoder would then buffer
        // each inventory reply until the line is idle.
        IntStream.range(0, 30).forEach(n -> reader.add(Iso15693Tag.of("E0025A6B7C8D9E%02X".formatted(n), 1, 4)));
    }

    @Test
    void operationsDeclareEveryCommandCode() {
        assertThat(OPERATIONS.stream()
                        .flatMap(operation -> operation.commands().stream())
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(lengths().keySet());
    }

    @Test
    void irreversibleOperationsAreMarkedAsSuch() {
        assertThat(OPERATIONS)
                .filteredOn(operation -> operation.harm() == Harm.IRREVERSIBLE)
                .map(OperationInfo::name)
                .containsExactlyInAnyOrder(
                        "permalock",
                        "permalockBlock",
                        "permalockTwoBlocks",
                        "permalockAfi",
                        "permalockDsfid",
                        "permalockEas",
                        "permalockPassword",
                        "permalockPageProtection",
                        "permanentlyRequireBothPasswords",
                        "permanentlyProtectEasOrAfi",
                        "kill",
                        "setSectorKeys",
                        "registerCard",
                        "writeOneWayPage",
                        "resetConfig",
                        "raw");
    }

    @Test
    void requestLengthsMatchTheManual() throws IOException {
        Path manual = Path.of(System.getProperty("shared.dir", "../../shared"), "readers", "manuals", "rrhf.txt");
        assumeTrue(Files.exists(manual), "The manual is not beside the repository");
        Map<String, Set<String>> printed = new TreeMap<>();
        Pattern.compile("Request Frame Length\t1\t(.*?) ?Hex\\s+2\\.\tCommand Code\t2\t([0-9A-F]{4})Hex")
                .matcher(Files.readString(manual))
                .results()
                .forEach(row -> printed.computeIfAbsent(row.group(2), code -> new TreeSet<>())
                        .add(row.group(1)));
        // For command 2F02, the manual lists only the request length with a four-byte UID. With a seven-byte UID, the
        // length is 0B.
        printed.get("2F02").add("0B");

        assertThat(printed.keySet()).isEqualTo(lengths().keySet());
        printed.values().removeIf(forms -> forms.stream().anyMatch(length -> !length.matches("[0-9A-F]{2}")));
        assertThat(printed)
                .hasSize(70)
                .allSatisfy(
                        (code, forms) -> assertThat(forms).containsAll(lengths().get(code)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            inventoryOneSlot      | {}                                          | 1001 | 26
            inventoryOneSlot      | {'afi':'07'}                                | 1001 | 3607
            inventorySixteenSlots | {}                                          | 1002 | 06
            inventorySixteenSlots | {'afi':'07'}                                | 1002 | 1607
            inventoryLabels       | {'oneSlot':true}                            | 1F01 | 26
            readBlock  | {'tagId':'E004015012345678','block':3}                 | 1006 | 2278563412500104E00403
            readBlock  | {'addressing':'selected','block':3,'optionFlag':true}  | 1006 | 520403
            readBlock  | {'addressing':'unaddressed','block':0}                 | 1006 | 020400
            readBlocks | {'addressing':'unaddressed','count':3}                 | 1009 | 02040002
            writeBlock | {'addressing':'unaddressed','block':0,'data':'41434300'} | 1007 | 02040041434300
            writeBlocks | {'addressing':'unaddressed','data':'4143433132333435'} | 1F02 | 020400024143433132333435
            writeAfi   | {'addressing':'unaddressed','afi':'07'}                | 100A | 0207
            getBlockLocks | {'addressing':'selected','offset':2,'count':5}      | 100F | 120204
            writeTwoBlocks | {'addressing':'selected','block':2,'data':'0102030405060708'} | 1201 | 52020102030405060708
            permalockTwoBlocks | {'addressing':'unaddressed','block':4}         | 1202 | 4204
            presentPassword | {'addressing':'unaddressed','which':'privacy','privacyPassword':'0F0F0F0F'} | 1106 | 02040F0F0F0F
            setPassword | {'addressing':'selected','newEasAfiPassword':'01020304'} | 1107 | 121001020304
            permalockPassword | {'addressing':'selected','which':'kill'}        | 1108 | 1208
            protectPages | {'addressing':'selected','firstHighBlock':20,'lowPage.writeProtected':true,'highPage.readProtected':true} | 110A | 121412
            permanentlyProtectEasOrAfi | {'addressing':'selected','which':'eas'} | 1110 | 12
            permanentlyProtectEasOrAfi | {'addressing':'selected','which':'afi'} | 1110 | 52
            wakeCards  | {}                                                     | 2002 | 52
            getUidPart | {'level':3}                                            | 2006 | 97
            selectCard | {'tagId':'E3580128'}                                   | 2F02 | 04E3580128
            read       | {'tagId':'E3580128','offset':4,'count':1}              | 2101 | E35801280460FFFFFFFFFFFF
            write      | {'tagId':'04A1B2C3D4E580','offset':5,'data':'CAFEF00D'} | 2202 | 05CAFEF00D000000000000000000000000
            setOutput  | {'pin':2,'on':true}                                    | F019 | 0201
            pulseOutput | {'pin':1,'durationMillis':1000}                       | F022 | 010A
            setPower   | {'powerDbm':20}                                        | 0003 | 01
            setConfig  | {'network':{'port':9091}}                              | F00B | 2383
            setConfig  | {'defaultNetwork':{'hostPort':4001}}                   | F027 | C0A801C82382C0A801640FA1FFFFFF00C0A80101C0A8010100000000
            """)
    void requestBytesMatchTheManual(String operation, String arguments, String code, String data) {
        RrhfFixture rrhf = new RrhfFixture();
        OperationClient client =
                OperationClient.allowingAll(fixture, fixture.serveTcp(rrhf.reader) + "?allowUnaddressed=true");

        // The reader refuses some of the tested operations, because no tag is selected. This does not matter here,
        // because the test checks only the bytes of the request.
        Throwable failure = catchThrowable(() -> client.call(operation, arguments));

        assertThat(rrhf.reader.requests(Integer.parseInt(code, 16)))
                .as("%s", failure)
                .map(Request::data)
                .first()
                .isEqualTo(data);
    }
}
