package io.github.camelrfid.cli.command.decode;

import static io.github.camelrfid.cli.CliRun.NON_GS1_EPC;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
import io.github.camelrfid.gs1.Epc;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecodeCommandTest {
    private static final String URI = "urn:epc:id:sgtin:0614141.812345.6789";

    @Test
    void eachArgumentIsDecodedOrGetsAnError() {
        CliRun run = CliRun.run("decode", NON_GS1_EPC, SGTIN);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.fieldValues("error")).containsExactly("invalidRequest", null);
        assertThat(run.jsonLines().get(1)).isEqualTo(Epc.decode(SGTIN).toMap());
    }

    @ParameterizedTest
    @EnumSource
    void decodesCommonNotationsInEveryFileEncoding(FileEncoding encoding) {
        String text = """
                0x3034257bf7194e4000001a85

                  30 34 25 7B F7 19 4E 40 00 00 1A 85\t
                # from a spreadsheet
                "'3034-257B-F719-4E40-0000-1A85";;
                ,,
                ="30:34:25:7B:F7:19:4E:40:00:00:1A:85"\u00A0""";
        CliRun run = CliRun.runWithInput(encoding.encode(text), "decode", "--file", "-");

        assertThat(run.fieldValues("uri")).containsExactly(URI, URI, URI, URI);
        assertThat(run.status()).isZero();
    }

    @Test
    void anEmptyFileIsReported() {
        assertThat(CliRun.runWithInput(FileEncoding.UTF_8_FROM_NOTEPAD.encode("\n"), "decode")
                        .err())
                .contains("empty");
    }

    @Test
    void anInvalidLineIsReportedAndLaterLinesAreStillDecoded() {
        CliRun run =
                CliRun.runWithInput(("3.03E+23\n\n" + "30".repeat(100_000) + "\n" + SGTIN).getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).containsExactly(null, null, URI);
        assertThat(run.out()).contains("Line 1: ", "Line 3: Not an EPC: it has more than 1024 characters");
    }

    @Test
    void findsTheEpcInARowWithSeveralColumns() {
        String rows = """
                7,EPC,"Smith, J."
                2026-12-21 10:15:30;"EPC";E28068940000502458951234
                dock\tEPC\t-55
                EPC,EPC
                dock,-55
                """.replace("EPC", CliRun.SGTIN);

        CliRun run = CliRun.runWithInput(rows.getBytes(UTF_8), "decode", "--file", "-");

        assertThat(run.fieldValues("serial")).containsExactly("6789", "6789", "6789", null, null);
        assertThat(run.out()).contains("Line 4: The line has 2 EPCs", "Line 5: Not an EPC");
    }

    @Test
    void aHeaderRowIsSkipped() {
        CliRun run = CliRun.runWithInput(("Name;EPC\nBox;" + SGTIN).getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).containsExactly(URI);
        assertThat(run.err()).contains("Line 1: Skipped the header row");
        assertThat(run.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3400 EPC                       | sgtin:0614141.812345.6789
            10:15:30 EPC -55               | sgtin:0614141.812345.6789
            EPC EPC                        | The line has 2 EPCs
            3400EPC                        | begin with the tag's PC
            3000EPC                        | begin with the tag's PC
            Box;3,03426E+23                | a spreadsheet has rounded it
            Box,E28068940000502458951234,7 | the one from the factory
            Total,7                        | none of its 2 cells
            """)
    void surroundingTextNeitherChangesNorHidesAnEpc(String row, String outcome) {
        assertThat(CliRun.run("decode", row.replace("EPC", SGTIN)).out()).contains(outcome);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "EPC:HEX",
                "epc=HEX ant=1",
                "EPC: 3034 257B F719 4E40 0000 1A85 -55",
                "1|HEX|-55",
                "[10:15:30] <HEX>",
                "{\"tagId\":\"HEX\",\"antenna\":1}",
                "{\"data\":{\"idHex\":\"HEX\",\"peakRssi\":-55}}",
                "HEX00000000",
                "urn:epc:tag:sgtin-96:1.0614141.812345.6789",
                "7;urn:epc:tag:sgtin-96:1.0614141.812345.6789;-55",
                "HEX,urn:epc:id:sgtin:0614141.812345.6789",
                "3400,HEX,A1B2"
            })
    void findsTheEpcInTheFormsOfLogsAndExports(String row) {
        CliRun run = CliRun.runWithInput(row.replace("HEX", SGTIN).getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).as(run.out()).containsExactly(URI);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3000E2009A9040060AF000000372                                | begin with the tag's PC
            3400 E280 6894 0000 5024 5895 0000                          | begin with the tag's PC
            340030751FEB705C5904E3D50D703A76                            | and the CRC
            3034257BF7194E4000001A85A1B2                                | begin with the tag's PC
            35 3034 257B F719 4E40 0000 1A85                            | has 26 hex digits
            353174257BF4499602D2000000                                  | has 26 hex digits
            3034 257B F719 4E40 0000 1A85 3034 257B F719 4E40 0000 1A86 | has 48 hex digits
            3034257BF7194E4000001A8                                     | missing or extra digit
            3034257BF7194E4000001A850                                   | missing or extra digit
            urn:epc:tag:sgtin-198:1.0614141.812345.AB,-55               | double quotes
            (01)80614141123458(21)6789                                  | rfid encode
            """)
    void neverGuessesWhereAnEpcBeginsOrEnds(String row, String reason) {
        CliRun run = CliRun.run("decode", row);

        assertThat(run.fieldValues("error")).containsExactly("invalidRequest");
        assertThat(run.out()).contains(reason);
    }

    @Test
    void acceptsTheOddNumberOfDigitsThatTheStandardPrints() {
        assertThat(CliRun.run("decode", "F90095201234567891235").fieldValues("sscc"))
                .containsExactly("095201234567891235");
    }

    @Test
    void onlyRowsAboveTheDataAreHeaders() {
        String rows = "sep=;\nNo;Code;RSSI\n1;tag lost;0\nEPC: none\nno tag\n2;" + SGTIN + ";-55\n";
        CliRun run = CliRun.runWithInput(rows.getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).containsExactly(null, null, null, URI);
        assertThat(run.out()).contains("Line 3: ", "Line 4: ", "Line 5: ");
    }

    @Test
    void eventsAreDecodedByWhatTheReaderReported() {
        String tag = "{'tagType':'gen2','tagId':'" + SGTIN + "'";
        String lines = String.join(
                "\n",
                "{'tags':[" + String.join(",", Collections.nCopies(30, tag + "}")) + "]}",
                tag + ",'tid':'E2801191200003EEADD309A0'}",
                tag + ",'pc':'31A1'}",
                "{'type':'linkUp'}");
        CliRun run = CliRun.runWithInput(CliRun.json(lines).getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).hasSize(33).startsWith(URI).endsWith(URI, null, null);
        assertThat(run.jsonLines().get(30)).containsEntry("chipModel", "M730");
        assertThat(run.out()).contains("ISO identifier");
    }

    @Test
    void aTidOrAnAsciiIdKeepsItsErrorAndGetsFurtherFields() {
        CliRun run = CliRun.run("decode", "E2806894200050245895B5EB", "E2C06FFF", "50414C4C45542D3700000000");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.fieldValues("error")).containsOnly("invalidRequest");
        assertThat(run.fieldValues("chipMaker")).containsExactly("NXP Semiconductors", "NXP Semiconductors", null);
        assertThat(run.fieldValues("chipModel")).containsExactly("UCODE 8", null, null);
        assertThat(run.fieldValues("text")).containsExactly(null, null, "PALLET-7");
    }

    @Test
    void aVeryLongArgumentIsRefused() {
        CliRun run = CliRun.run("decode", "30".repeat(3000), "{".repeat(6000), SGTIN);

        assertThat(run.fieldValues("uri")).containsExactly(null, null, URI);
    }

    @Test
    void randomTextAroundAnEpcGivesThatEpcOrAnError() {
        Random random = new Random(19);
        List<String> pieces = List.of(
                "3000",
                "3400",
                "35",
                "30",
                "1",
                "00",
                "A1B2",
                " ",
                " ",
                ",",
                ";",
                "|",
                "\t",
                "-55",
                "\"",
                "EPC:",
                "{",
                "x",
                "urn:epc:tag:");
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < 2000; i++) {
            random.ints(random.nextInt(3), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .forEach(lines::append);
            lines.append(i % 2 == 0 ? SGTIN : "3034 257B F719 4E40 0000 1A85");
            random.ints(random.nextInt(3), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .forEach(lines::append);
            lines.append('\n');
        }
        CliRun run = CliRun.runWithInput(lines.toString().getBytes(UTF_8), "decode");

        assertThat(run.fieldValues("uri")).hasSize(2000).containsOnly(URI, null);
    }
}
