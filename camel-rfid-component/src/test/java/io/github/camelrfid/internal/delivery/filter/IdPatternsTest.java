package io.github.camelrfid.internal.delivery.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.EpcEncoder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdPatternsTest {
    private static final TagRead TAG = read("urn:epc:id:sgtin:0614141.812345.6789");
    private static final TagRead OTHER = read("urn:epc:id:sgtin:0614142.812345.7001");
    private static final List<String> MATCHING = List.of(
            "80614141123458",
            "(01)80614141123458",
            "(01) 80614141123458 (21) 6789",
            "https://id.gs1.org/01/80614141123458",
            "https://shop.example/de/01/80614141123458/21/6789?linkType=all",
            "http://shop.example/01/80614141123458/21/67*",
            "urn:epc:pat:sgtin-96:*.0614141.812345.[6000-7000]",
            "urn:epc:idpat:sgtin:*.[812000-813000].[6789-6789]",
            "URN:EPC:ID:SGTIN:0614141.*",
            "urn:epc:tag:sgtin-96:*.0614141.812345.*",
            "urn:epc:tag:sgtin-96:1.0614141.812345.6789",
            "3034257BF7194E4000001A86 3034257BF7194E4000001A85",
            "3034257BF7194E4000001A86;\n3034257BF7194E4000001A85",
            "3034 257B F719 4E40 0000 1A85",
            "E200* 3034257BF7*",
            "*.6789");

    private static TagRead read(String identity) {
        return TagRead.of(
                TagType.GEN2, TagId.of(EpcEncoder.DEFAULT.encode(identity).bytes()));
    }

    @Test
    void eachMeaningfulFormMatchesItsTagAndNoOther() {
        assertThat(MATCHING).allSatisfy(item -> {
            IdPatterns patterns = new IdPatterns(List.of(item));
            assertThat(List.of(patterns.matches(TAG), patterns.matches(OTHER))).containsExactly(true, false);
        });
    }

    @Test
    void aShortGtinAndAnSsccMatchWithoutTheirApplicationIdentifier() {
        IdPatterns patterns = new IdPatterns(List.of("0614141123452", "106141412345678908"));

        assertThat(patterns.matches(read("urn:epc:id:sgtin:0614141.012345.A"))).isTrue();
        assertThat(patterns.matches(read("urn:epc:id:sscc:0614141.1234567890"))).isTrue();
        assertThat(patterns.matches(TAG)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"32a%2Fb", "32a/b", "32a/*", "32a%2F*"})
    void aSerialMatchesWithAndWithoutItsEscapes(String serial) {
        assertThat(new IdPatterns(List.of("urn:epc:id:sgtin:0614141.812345." + serial))
                        .matches(read("urn:epc:id:sgtin:0614141.812345.32a%2Fb")))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            urn:epc:id:sgtin:0614141                   | end it with .*
            urn:epc:id:sgtin:0614141.812345            | end it with .*
            urn:epc:id:sgtin-96:0614141.*              | No EPC URI starts like this
            urn:epc:tag:sgtin:1.0614141.*              | No EPC URI starts like this
            urn:epc:tag:sgtin-96:0614141.*             | No EPC URI starts like this
            urn:epc:id:sgtin:0614141.12345.*           | No EPC URI starts like this
            urn:epc:tag:sgtin-96:*.0614141.12345.*     | No EPC URI starts like this
            urn:epc:id:sgtin:80614141123458.*          | No EPC URI starts like this
            urn:epc:id:sgtin:0614141.812345.[9-1]      | from low to high
            urn:epc:id:sgtin:0614141.812345.[0-9]+     | from low to high
            urn:epc:id:sgtin:0614141.812345.[abc]      | character that no EPC URI has
            https://id.gs1.org/01/80614141123459       | Cannot encode
            https://id.gs1.org/01/0614141123452/21/*   | GTIN of 14 digits
            urn:epc:raw:E200                           | raw URI
            0614141123453                              | a GTIN
            """)
    void anItemThatNoTagCanMatchIsRefused(String item, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new IdPatterns(List.of(item)))
                .withMessageContainingAll("In ids, ", reason);
    }

    @Test
    void anyDamagedItemIsUsableOrRefusedByName() {
        Random random = new Random(19);
        String alphabet = "019Aa*?.:/[]()-% ;\\$\n";
        int refused = 0;
        for (int i = 0; i < 10_000; i++) {
            StringBuilder item = new StringBuilder(MATCHING.get(i % MATCHING.size()));
            int at = random.nextInt(item.length());
            item.replace(at, at + random.nextInt(6), "" + alphabet.charAt(random.nextInt(alphabet.length())));
            IdPatterns patterns;
            try {
                patterns = new IdPatterns(List.of(item.toString()));
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("In ids, ");
                refused++;
                continue;
            }
            assertThat(patterns.matches(TAG) && !patterns.canMatchEpc())
                    .as("%s", item)
                    .isFalse();
        }
        assertThat(refused).isBetween(1000, 9000);
    }
}
