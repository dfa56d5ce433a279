package io.github.camelrfid.gs1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hex values of valid EPCs are GS1's own examples, from annex E of the Tag Data Standard. */
class EpcTest {
    private static final String SGTIN = "3034257BF7194E4000001A85";

    @Test
    void sgtinHasEveryTextFormAndItsParts() {
        Epc epc = Epc.decode(SGTIN);

        assertThat(epc.toMap())
                .containsExactly(
                        entry("scheme", "sgtin-96"),
                        entry("uri", "urn:epc:id:sgtin:0614141.812345.6789"),
                        entry("tagUri", "urn:epc:tag:sgtin-96:1.0614141.812345.6789"),
                        entry("elementString", "(01)80614141123458(21)6789"),
                        entry("digitalLink", "https://id.gs1.org/01/80614141123458/21/6789"),
                        entry("gtin", "80614141123458"),
                        entry("serial", "6789"),
                        entry("companyPrefix", "0614141"),
                        entry("filter", 1));
        assertThat(epc.gtin()).isEqualTo("80614141123458");
        assertThat(epc.serial()).isEqualTo("6789");
        assertThat(epc.epcisUri()).isEqualTo("urn:epc:id:sgtin:0614141.812345.6789");
    }

    @Test
    void valuesThatASchemeLacksAreOmitted() {
        assertThat(Epc.decode("350007AB70425D4000000586").toMap())
                .containsExactly(
                        entry("scheme", "gid-96"),
                        entry("uri", "urn:epc:id:gid:31415.271828.1414"),
                        entry("tagUri", "urn:epc:tag:gid-96:31415.271828.1414"),
                        entry("manager", "31415"),
                        entry("objectClass", "271828"),
                        entry("serial", "1414"));
    }

    @Test
    void aDateIsInTheLinkButNotInTheEpcisUri() {
        Epc epc = Epc.decode("FB342CDE795211411234538566CB0AFC4000");

        assertThat(epc.digitalLink()).isEqualTo("https://id.gs1.org/01/79521141123453/21/32a%2Fb?17=220630");
        assertThat(epc.epcisUri()).isEqualTo("https://id.gs1.org/01/79521141123453/21/32a%2Fb");
        assertThat(epc.toMap())
                .contains(entry("dateAi", "17"), entry("date", "220630"))
                .doesNotContainKeys("uri", "tagUri", "companyPrefix");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3666C4409047E159B2C2BF100000000000000000000000000000 | sgtin-198:3.95060001343.05.32a%2Fb | (01)09506000134352(21)32a/b
            311BA1B300CE0A6A83000000 | sscc-96:0.952012.03456789123 | (00)095201234567891235
            3276451FD46072000000162E | sgln-96:3.9521141.12345.5678 | (414)9521141123454(254)5678
            3376451FD40C0E400000162E | grai-96:3.9521141.12345.5678 | (8003)095211411234545678
            3476451FD40000000000162E | giai-96:3.9521141.5678 | (8004)95211415678
            2E76451FD4499602D2000000 | gsrnp-96:3.9521141.1234567890 | (8017)952114112345678906
            2C76451FD46072000000162E | gdti-96:3.9521141.12345.5678 | (253)95211411234545678
            3F76451FD612640000019907 | sgcn-96:3.9521141.67890.04711 | (255)952114167890904711
            4076451FD40C0E40820000000F54 | itip-110:3.9521141.012345.01.02.981 | (8006)095211411234540102(21)981
            3D76451FD75411DEF6B4CC00000003039000 | cpi-var:3.9521141.5PQ7%2FZ43.12345 | (8010)95211415PQ7/Z43(8011)12345
            2F320434147455900000162E | usdod-96:3.CAGEY.5678 |
            """)
    void hexAndTagUriConvertBothWays(String hex, String uri, String elementString) {
        assertThat(Epc.decode(hex).tagUri()).isEqualTo("urn:epc:tag:" + uri);
        assertThat(Epc.decode(hex).elementString()).isEqualTo(elementString);
        assertThat(Epc.fromTagUri("urn:epc:tag:" + uri).hex()).isEqualTo(hex);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            F73795211411234538566CB0AFC4 | sgtin+ | (01)79521141123453(21)32a/b
            FB342CDE795211411234538566CB0AFC4000 | dsgtin+ | (01)79521141123453(21)32a/b(17)220630
            F2395211411234548566CB0AFC40 | sgln+ | (414)9521141123454(254)32a/b
            F13095211411234548566CB0AFC4 | grai+ | (8003)0952114112345432a/b
            FA3952114132E83C2BF10000 | giai+ | (8004)952114132a/b
            F43952114112345678906000 | gsrn+ | (8018)952114112345678906
            F6395211411234540458B800 | gdti+ | (253)95211411234545678
            F0395211415E87A145BAFB4D19A8C0E4 | cpi+ | (8010)95211415PQ7/Z43(8011)12345
            F83952114167890950933800 | sgcn+ | (255)952114167890904711
            F3309521141123454010266AE27FDF35 | itip+ | (8006)095211411234540102(21)rif981
            """)
    void hexAndElementStringOfAPlusSchemeConvertBothWays(String hex, String scheme, String elementString) {
        assertThat(Epc.decode(hex).elementString()).isEqualTo(elementString);
        assertThat(Epc.encode(scheme, elementString, 3).hex()).isEqualTo(hex);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(01)79521141123453(17)220630(21)32a/b",
                "https://example.com/shop/01/79521141123453/21/32a%2fb/?linkType=all&17=220630"
            })
    void elementsMayComeInAnyOrderAndLinksFromAnyHost(String text) {
        assertThat(Epc.encode("dsgtin+", text, 3).hex()).isEqualTo("FB342CDE795211411234538566CB0AFC4000");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3034257bf7194e4000001a85",
                " 0x3034 257B F719 4E40 0000 1A85\r\n",
                "30:34:25:7B-F7-19-4E-40\u00A00x00 0X00\t1A85"
            })
    void hexMayHaveAnyCaseAndSeparators(String hex) {
        assertThat(Epc.decode(hex)).isEqualTo(Epc.decode(SGTIN)).hasSameHashCodeAs(Epc.decode(SGTIN));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '' | it has 0 bytes
            3034257BF7194E4000001A8 | 23 hex digits
            3034257BF7194E4000001A8O | 'O' is not a hex digit
            E20000172211014418901234 | from the factory
            3034257BF7194E400000 | sgtin-96: too short
            303C257BF7194E4000001A85 | partition 7
            3037FFFFF7194E4000001A85 | company prefix 16777213 is out of range
            3174257BF4499602D2000100 | reserved
            F73795211411234548566CB0AFC4 | wrong check digit
            F7379521141123A538566CB0AFC4 | may contain only digits
            FB342C5E795211411234538566CB0AFC4000 | date 220230 is not a valid date
            """)
    void invalidEpcIsRejectedWithItsReason(String hex, String reason) {
        assertThatIllegalArgumentException().isThrownBy(() -> Epc.decode(hex)).withMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            urn:epc:id:sgtin:0614141.812345.6789 | must name scheme and filter
            urn:epc:tag:sgtin-64:1.0614141.812345.6789 | the supported schemes are sgtin-96
            urn:epc:tag:sgtin+:1.0614141.812345.6789 | element string
            urn:epc:tag:sgtin-96:0614141.812345.6789 | needs 4 dot-separated fields
            urn:epc:tag:sgtin-96:8.0614141.812345.6789 | filter 8 is out of range
            urn:epc:tag:sgtin-96:1.06141.81234567.6789 | company prefix has 5 digits
            urn:epc:tag:sgtin-96:1.0614141.12345.6789 | item reference has 5 digits, but must have 6
            urn:epc:tag:sgtin-96:1.0614141.812345.007 | leading zero
            urn:epc:tag:sgtin-96:1.0614141.812345.274877906944 | 0 to 274877906943
            urn:epc:tag:sgtin-198:1.0614141.812345.a b | U+0020
            urn:epc:tag:sgtin-198:1.0614141.812345.5% | %25
            """)
    void invalidTagUriIsRejectedWithItsReason(String uri, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Epc.fromTagUri(uri))
                .withMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sgtin+ | (01)79521141123453 | (21) is missing
            sgtin+ | (01)79521141123453(21)1(17)220630 | cannot store (17)
            sgtin+ | (01)79521141123453(21)1(21)2 | twice
            sgtin+ | https://id.gs1.org/01/79521141123453/21/a/b | %2F
            sgtin+ | 79521141123453 | expected an element string
            dsgtin+ | (01)79521141123453(21)1 | a date is missing
            dsgtin+ | (01)79521141123453(21)1(17)221301 | not a valid date
            sgtin-96 | (01)79521141123453(21)1 | company prefix has 0 digits
            gid-96 | (01)79521141123453(21)1 | tag URI
            """)
    void elementsThatDoNotFitTheSchemeAreRejected(String scheme, String text, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Epc.encode(scheme, text, 0))
                .withMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({
        "80614141123458, 6789, sgtin-96:1.0614141.812345.6789",
        "614141123452, 274877906943, sgtin-96:1.0614141.012345.274877906943",
        "0614141123452, 274877906944, sgtin-198:1.0614141.012345.274877906944",
        "0614141123452, 007, sgtin-198:1.0614141.012345.007",
        "95010939, a.b:c, sgtin-198:1.0000095.001093.a.b:c"
    })
    void sgtinUsesTheSmallestSchemeThatFitsItsSerial(String gtin, String serial, String uri) {
        assertThat(Epc.sgtin(gtin, 7, serial, 1)).hasToString("urn:epc:tag:" + uri);
    }

    @Test
    void aMistypedGtinIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Epc.sgtin("80614141123459", 7, "1", 1))
                .withMessageContaining("wrong check digit: expected 8");
    }

    @Test
    void isoIdentifierIsNotAnEpcAndItsRawUriHasTheAfi() {
        byte[] id = HexFormat.of().parseHex(SGTIN);

        assertThat(Epc.tryDecode(id, 0x3400)).contains(Epc.decode(id));
        assertThat(Epc.tryDecode(id, 0x31A1)).isEmpty();
        assertThat(Epc.rawUri(id, 0x31A1)).isEqualTo("urn:epc:raw:96.xA1.x" + SGTIN);
        assertThat(Epc.rawUri(id, 0x30A1)).isEqualTo("urn:epc:raw:96.x" + SGTIN);
    }

    @Test
    void bytesAreWholeWordsAndNotShared() {
        byte[] id = HexFormat.of().parseHex("F9009520123456789123" + "50");
        Epc epc = Epc.decode(id);
        id[1] = 1;
        epc.bytes()[1] = 1;

        assertThat(epc.hex()).isEqualTo("F90095201234567891235000");
    }

    @Test
    void overlongInputIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Epc.decode(SGTIN + "00".repeat(51)))
                .withMessageContaining("63 bytes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Epc.fromTagUri("x".repeat(1001)))
                .withMessageContaining("the limit is 1000");
    }
}
