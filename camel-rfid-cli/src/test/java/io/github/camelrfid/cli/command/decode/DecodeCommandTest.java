package io.github.camelrfid.cli.command.decode;

import static io.github.camelrfid.cli.CliRun.NON_GS1_EPC;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
import io.github.camelrfid.gs1.Epc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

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
}
