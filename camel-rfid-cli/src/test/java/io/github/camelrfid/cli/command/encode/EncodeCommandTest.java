package io.github.camelrfid.cli.command.encode;

import static io.github.camelrfid.cli.CliRun.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EncodeCommandTest {
    private static CliRun encode(String file) {
        return CliRun.runWithInput(file.getBytes(UTF_8), "encode", "--file", "-", "--prefix-length", "7");
    }

    @Test
    void printsTheTagIdAndTheFieldsOfDecode() {
        CliRun run = CliRun.run("encode", "(01)80614141123458(21)6789", "nonsense", "--prefix-length", "7");
        Map<String, Object> expected =
                new HashMap<>(CliRun.run("decode", SGTIN).jsonLines().get(0));
        expected.put("tagId", SGTIN);

        assertThat(run.jsonLines().get(0)).isEqualTo(expected);
        assertThat(run.fieldValues("error")).containsExactly(null, "invalidRequest");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void theOptionsChooseSchemeAndFilterAndAreNamedWhenMissing() {
        String identity = "(01)80614141123458(21)6789";

        assertThat(CliRun.run("encode", identity, "--prefix-length=7", "--scheme=sgtin-198", "--filter=2")
                        .fieldValues("tagUri"))
                .containsExactly("urn:epc:tag:sgtin-198:2.0614141.812345.6789");
        assertThat(CliRun.run("encode", identity).out()).contains("Give --prefix-length");
        assertThat(CliRun.run("encode", identity, "--scheme=sgtin").status()).isEqualTo(2);
    }

    @Test
    void anExcludedGtinIsEncodedWithAWarning() {
        CliRun run = CliRun.run("encode", "urn:epc:id:sgtin:2012345.012345.1");

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("\"warning\":");
        assertThat(run.err()).contains("restricted circulation");
    }

    @ParameterizedTest
    @EnumSource
    void aSpreadsheetIsReadInEveryEncoding(FileEncoding encoding) {
        String file =
                "Items;;\n\nName;Serial No.;GTIN\n\"Box; small\";6789;'80614141123458\n;;\nBag;=\"6789\";8 0614141 12345 8\n";
        CliRun run = CliRun.runWithInput(encoding.encode(file), "encode", "--prefix-length", "7");

        assertThat(run.fieldValues("tagId")).containsExactly(SGTIN, SGTIN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sscc                     | 106141412345678908             | sscc-96:0.0614141.1234567890
            sscc,gln                 | 00106141412345678908,123       | sscc-96:0.0614141.1234567890
            ean,serial               | 614141123452,A(10)%/B          | sgtin-198:1.0614141.012345.A(10)%25%2FB
            gtin,serial,filter,prefixLength | 80614141123458,1,2,9    | sgtin-96:2.061414112.8345.1
            grai,serial              | 0614141123452,56               | grai-96:0.0614141.12345.56
            gln,extension            | 0614141123452,7                | sgln-96:0.0614141.12345.7
            name,Digital Link        | Box,https://a.example/8004/06141411 | giai-96:0.0614141.1
            """)
    void takesTheIdentityFromTheKnownColumns(String header, String row, String tagUri) {
        CliRun run = encode(header + "\n" + row);

        assertThat(run.fieldValues("tagUri")).as(run.out()).containsExactly("urn:epc:tag:" + tagUri);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            8.06141E+13;1;              | scientific notation
            80614141123458;1,23457E+11; | scientific notation
            80614141123458;6789.0;      | spreadsheet has formatted
            80614141123458;6,789;       | spreadsheet has formatted
            61414112345;1;              | leading zeros
            80614141123459;1;           | wrong check digit
            80614141123458;;            | no serial
            ;1;                         | gtin is empty
            #N/A;1;                     | gtin has 4 characters
            80614141123458;1 2;         | U+0020
            80614141123458;1;1          | both a gtin and a sscc
            """)
    void aDamagedRowIsNamedAndLaterRowsAreStillEncoded(String row, String reason) {
        CliRun run = encode("gtin;serial;sscc\n" + row + "\n80614141123458;6789;\n");

        assertThat(run.fieldValues("tagId")).containsExactly(null, SGTIN);
        assertThat(run.out()).contains("Row 2: ", reason);
    }

    @Test
    void aListNeedsNoHeaderUnlessItHasSeveralCells() {
        CliRun run = encode(
                "# items\n]d20180614141123458216789\n\"(01)80614141123458(21)a,\"\"b\",,\n(01)80614141123458(21)1,Box\n");

        assertThat(run.fieldValues("serial")).containsExactly("6789", "a,\"b", null);
        assertThat(run.out()).contains("Row 4: The line seems to have several cells");
    }

    @Test
    void aFileWhoseColumnsAreUnknownOrRepeatedIsRefused() {
        assertThat(encode("article,number\n1,2\n").err()).contains("no header row", "gtin and serial");
        assertThat(encode("gtin,serial,Serial\n80614141123458,1,2\n").err()).contains("column serial twice");
    }

    @Test
    void eachRandomRowGetsExactlyOneResult() {
        Random random = new Random(19);
        List<String> pieces = List.of(
                "80614141123458", "106141412345678908", "7", "0", "E+", ".", "%", "(", "'", " ", "é", "/", "-", "A");
        StringBuilder file = new StringBuilder("name,gtin,serial,sscc,filter\n");
        for (int row = 0; row < 2000; row++) {
            file.append("Box");
            for (int cell = 0; cell < 4; cell++) {
                file.append(cell == 0 && row % 2 == 0 ? ",80614141123458" : ",");
                random.ints(random.nextInt(cell == 1 ? 4 : 2), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .forEach(file::append);
            }
            file.append('\n');
        }
        CliRun run = encode(file.toString());

        assertThat(run.fieldValues("error")).hasSize(2000).containsOnly("invalidRequest", null);
    }
}
