package io.github.camelrfid.gs1;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Checks every row of the GS1 reference tables. The tests are skipped unless the tables are found in the directory that
 * the system property {@code shared.dir} names.
 */
class EpcTablesTest {
    private static final Map<String, String> REASONS = Map.of(
            "header", "header .. is not a supported",
            "syntax", "not a hex digit",
            "partition", "partition 7",
            "length", "too short",
            "range", "out of range",
            "reserved", "bits are reserved",
            "string", "character",
            "numeric string", "not a 1 followed by digits",
            "indicator", "encoding indicator",
            "date", "date ");

    @Test
    void everyValidRowDecodesAndEncodesAgain() throws IOException {
        assertThat(rows("epc-vectors.tsv")).isNotEmpty().allSatisfy(row -> {
            Epc epc = Epc.decode(row.get(0));
            assertThat(List.of(
                            epc.scheme(),
                            requireNonNullElse(epc.tagUri(), ""),
                            requireNonNullElse(epc.uri(), ""),
                            requireNonNullElse(epc.elementString(), "")))
                    .isEqualTo(row.subList(1, 5));
            if (!row.get(2).isEmpty()) {
                assertThat(Epc.fromTagUri(row.get(2))).isEqualTo(epc);
                assertThat(EpcEncoder.DEFAULT.encode(row.get(3)).uri()).isEqualTo(row.get(3));
            } else if (!row.get(5).startsWith("generated")) {
                assertThat(Epc.encode(row.get(1), row.get(4), requireNonNull(epc.filter())))
                        .isEqualTo(epc);
            }
        });
    }

    @Test
    void everyInvalidRowIsRejectedWithItsReason() throws IOException {
        assertThat(rows("epc-invalid.tsv"))
                .isNotEmpty()
                .allSatisfy(row -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Epc.decode(row.get(0)))
                        .withMessageMatching(".*" + REASONS.get(row.get(1).split(":", 2)[0]) + ".*"));
    }

    @Test
    void everyPublishedDigitalLinkIsProducedAndParsed() throws IOException {
        assertThat(rows("epc-digital-links.tsv")).isNotEmpty().allSatisfy(row -> {
            Epc epc = Epc.decode(row.get(0));
            int prefixLength = requireNonNullElse(epc.companyPrefix(), "").length();
            assertThat(epc.digitalLink()).isEqualTo(row.get(1).replace("example.com", "id.gs1.org"));
            assertThat(Epc.encode(epc.scheme(), row.get(1), prefixLength, requireNonNull(epc.filter())))
                    .isEqualTo(epc);
        });
    }

    private static List<List<String>> rows(String name) throws IOException {
        Path table = Path.of(System.getProperty("shared.dir", "../../shared"), "gs1", name);
        assumeTrue(Files.exists(table), "Skipped: " + table + " is not there");
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
    }
}
