package io.github.camelrfid.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gateway.http.GatewayStatus.PresentTag;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the tag search and the CSV export of the gateway's HTTP API. */
class TagSearchAndCsvTest {
    private static final TagRead TAG = new TagRead(
            TagType.GEN2, TagId.of(FakeSite.SGTIN), null, 1, -55, null, new TagRead.Details(null, "E2801160200074CF"));

    @ParameterizedTest
    @CsvSource({
        "'', true",
        "4000001a85, true",
        "30:34:25:7b, true",
        "0x3034257B, true",
        "e2801160, true",
        "80614141123458, true",
        "(01)80614141123458(21)6789, true",
        "' 6789  80614141123458 ', true",
        "urn:epc:id:sgtin:0614141.812345.6789, true",
        "https://id.gs1.org/01/80614141123458/21/6789, true",
        "80614141123458 6790, false",
        ".*, false",
        "sscc, false"
    })
    void theSearchCoversIdsAndGs1Fields(String text, boolean matches) {
        assertThat(new TagSearch(text).test(TAG)).isEqualTo(matches);
    }

    @Test
    void aRowKeepsItsLongNumbersAsText() {
        String row = TagCsvFormatter.row(
                new PresentTag(TAG, "Kühlraum, \"A\"", "dock-1", Instant.EPOCH, Instant.ofEpochSecond(1), 19));

        assertThat(row)
                .isEqualTo(
                        "\"3034257BF7194E4000001A85\",\"gen2\",\"E2801160200074CF\",\"Kühlraum, \"\"A\"\"\",\"dock-1\","
                                + "1970-01-01T00:00:00.000Z,1970-01-01T00:00:01.000Z,19,\"'80614141123458\",\"'6789\","
                                + "\"'(01)80614141123458(21)6789\",\"urn:epc:id:sgtin:0614141.812345.6789\"\r\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "=1+1",
                "+A1",
                "-A1",
                "@SUM(A1)",
                " =A1",
                "\uFF1DA1",
                "00614141123452",
                "30340000E123",
                "1-2",
                "'x"
            })
    void aTextThatASpreadsheetWouldChangeGetsAnApostrophe(String text) {
        assertThat(TagCsvFormatter.cell(text)).isEqualTo("\"'" + text + "\"");
    }

    @Test
    void randomTextNeverStartsAFormulaWhereverASpreadsheetSplitsIt() {
        Random random = new Random(18);
        String alphabet = "=+-@;,\"' \t\r\n\0A1(\\\u00A0";
        for (int n = 0; n < 20_000; n++) {
            String text = random.ints(random.nextInt(7), 0, alphabet.length())
                    .mapToObj(index -> alphabet.substring(index, index + 1))
                    .collect(Collectors.joining());

            assertThat(TagCsvFormatter.cell(text)).doesNotContainPattern("(^|[;,])[\" \u00A0]*[=+@-]|[\t\r\n]");
            assertThat(new TagSearch(text + " nothing").test(TAG)).isFalse();
        }
    }
}
