package io.github.camelrfid.gs1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EpcEncoderTest {
    private static final EpcEncoder ENCODER = EpcEncoder.DEFAULT.withCompanyPrefixLength(7);
    private static final List<String> SPELLINGS = List.of(
            "(01)80614141123458(21)6789",
            " (01) 8 0614141 12345 8\u00A0(21) 6789 ",
            "(21)6789(01)80614141123458",
            "[01]80614141123458[21]6789",
            "0180614141123458216789",
            "]d20180614141123458216789",
            "]C1216789\u001D0180614141123458",
            "\u001D0180614141123458216789\u001D\r\n",
            "^216789<GS>0180614141123458",
            "https://id.gs1.org/01/80614141123458/21/6789",
            "]Q1HTTPS://shop.example/de/01/80614141123458/21/6789/?linkType=all#top",
            "urn:epc:id:sgtin:0614141.812345.6789",
            "URN:EPC:TAG:sgtin-96:1.0614141.812345.6789");

    @Test
    void everySpellingOfAnIdentityGivesTheSameEpc() {
        assertThat(SPELLINGS).allSatisfy(text -> {
            assertThat(ENCODER.encode(text).hex()).isEqualTo("3034257BF7194E4000001A85");
            assertThat(Epc.encode("sgtin-96", text, 7, 1).hex()).isEqualTo("3034257BF7194E4000001A85");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (01)80614141123458(21)274877906943      | sgtin-96:1.0614141.812345.274877906943
            (01)80614141123458(21)274877906944      | sgtin-198:1.0614141.812345.274877906944
            (01)80614141123458(21)007               | sgtin-198:1.0614141.812345.007
            urn:epc:id:sgtin:0614141.812345.a.b%2Fc | sgtin-198:1.0614141.812345.a.b%2Fc
            urn:epc:id:sgtin:061414123.8123.1       | sgtin-96:1.061414123.8123.1
            00106141412345678908                    | sscc-96:0.0614141.1234567890
            (414)0614141123452                      | sgln-96:0.0614141.12345.0
            4140614141123452254A1                   | sgln-195:0.0614141.12345.A1
            (8003)006141411234525678                | grai-96:0.0614141.12345.5678
            https://example.com/8004/0614141A1      | giai-202:0.0614141.A1
            (253)0614141123452007                   | gdti-174:0.0614141.12345.007
            urn:epc:id:gsrnp:0614141.1234567890     | gsrnp-96:0.0614141.1234567890
            urn:epc:id:gid:1.2.3                    | gid-96:1.2.3
            """)
    void theShortestClassicSchemeIsChosen(String identity, String tagUri) {
        assertThat(ENCODER.encode(identity).tagUri()).isEqualTo("urn:epc:tag:" + tagUri);
    }

    @Test
    void aPureIdentityUriCanBeEncodedInAPlusScheme() {
        Epc epc = EpcEncoder.DEFAULT.withScheme("SGTIN+").withFilter(2).encode("urn:epc:id:sgtin:0614141.812345.a%2Fb");

        assertThat(epc).isEqualTo(Epc.encode("sgtin+", "(01)80614141123458(21)a/b", 2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (01)80614141123459(21)1               | wrong check digit
            (01)80614141123458                    | (21) is missing
            ]d201806141411234581726123121X        | cannot store (17)
            80614141123458                        | expected an element string
            3034257BF7194E4000001A85              | expected an element string
            https://example.com/about             | no GS1 key
            urn:epc:id:adi:1.2.3                  | type is not supported
            urn:epc:id:sgtin:0614141.812345       | needs 3 dot-separated fields
            urn:epc:id:sgtin:0614141.812345.*%    | two hex digits
            """)
    void anInvalidIdentityIsRefusedWithItsReason(String identity, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ENCODER.encode(identity))
                .withMessageContaining(reason);
    }

    @Test
    void missingAndContradictorySettingsAreRefused() {
        String tagUri = "urn:epc:tag:sgtin-96:1.0614141.812345.6789";
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EpcEncoder.DEFAULT.encode(SPELLINGS.get(0)))
                .withMessageContaining("length of the company prefix");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ENCODER.withFilter(2).encode(tagUri))
                .withMessageContaining("has the filter 1, not 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ENCODER.withScheme("sgtin-198").encode(tagUri))
                .withMessageContaining("names the scheme sgtin-96");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ENCODER.withScheme("sscc-96").encode("urn:epc:id:sgtin:0614141.812345.1"))
                .withMessageContaining("does not match");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ENCODER.withCompanyPrefixLength(5))
                .withMessageContaining("6 to 12");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            2012345.012345,  restricted circulation
            0212345.112345,  restricted circulation
            00000201.01234,  restricted circulation
            0412345.012345,  within one company
            0003345.012345,  within one company
            9812345.012345,  coupon
            9912345.012345,  coupon
            9802345.012345,  refund receipt
            0000095.012345,  prefix length of 8
            00000950.01234,
            0614141.212345,
            9781234.012345,
            """)
    void gtinsThatTheStandardExcludesHaveAWarning(String prefixAndItem, String warning) {
        String found =
                ENCODER.encode("urn:epc:id:sgtin:" + prefixAndItem + ".1").warning();

        if (warning == null) {
            assertThat(found).isNull();
        } else {
            assertThat(found).contains(warning);
        }
    }

    @Test
    void anyDamagedTextGivesAValidEpcOrAReason() {
        Random random = new Random(19);
        String alphabet = "0123456789()[]/%.:^<>?&=# \u001Daé\0";
        int encoded = 0;
        for (int i = 0; i < 20_000; i++) {
            StringBuilder text = new StringBuilder(SPELLINGS.get(i % SPELLINGS.size()));
            for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), "" + alphabet.charAt(random.nextInt(alphabet.length())));
            }
            Epc epc;
            try {
                epc = ENCODER.encode(text.toString());
            } catch (IllegalArgumentException e) {
                assertThat(e.getMessage()).as("%s", text).matches("(?s)(Cannot encode|Not a valid tag URI).*");
                continue;
            }
            assertThat(Epc.decode(epc.bytes()).toMap()).isEqualTo(epc.toMap());
            encoded++;
        }
        assertThat(encoded).isBetween(100, 10_000);
    }
}
