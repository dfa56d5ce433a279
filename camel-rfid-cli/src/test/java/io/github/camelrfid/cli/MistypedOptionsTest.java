package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests typical typing mistakes in URIs and {@code config} files. Each input must either work as the user intended, or
 * be refused with a message that names the mistake.
 */
@Tag("slow")
class MistypedOptionsTest {
    private static final String WRITE_EPC = "rfid:mm:sim?operation=writeEpc&arg.tagId=" + CliRun.SGTIN + "&arg.epc=";

    @TempDir
    Path folder;

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            urn:epc:id:sgtin:0614141.812345.32a%2Fb                                   | 32a/b
            urn:epc:id:sgtin:0614141.812345.A%2541                                    | A%41
            RAW(urn:epc:id:sgtin:0614141.812345.A%2Fb)                                | A/b
            urn:epc:id:sgtin:0614141.812345.A+B                                       | A+B
            urn:epc:id:sgtin:0614141.812345.A%3FB                                     | A?B
            RAW(urn:epc:tag:sgtin-198:1.0614141.812345.A%2541)                        | A%41
            RAW{(01)80614141123458(21)A+B}&arg.companyPrefixLength=7                  | A+B
            (01) 80614141123458 (21) 12&arg.companyPrefixLength=7                     | 12
            https://id.gs1.org/01/80614141123458/21/a%2Fb&arg.companyPrefixLength=7   | a/b
            """)
    void anIdentityInAnOptionWritesItsOwnSerial(String value, String serial) {
        CliRun run = CliRun.run("send", WRITE_EPC + value);

        assertThat(run.status()).as(run.err() + run.out()).isZero();
        assertThat(Epc.decode((String) run.fieldValues("tagId").get(0)).serial())
                .isEqualTo(serial);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "urn:epc:tag:sgtin-198:1.0614141.812345.A%252F",
                "(01)80614141123458(21)A+B&arg.companyPrefixLength=7",
                "https://id.gs1.org/01/80614141123458/21/a%3Fb&arg.companyPrefixLength=7"
            })
    void anAmbiguousIdentityInAnOptionIsRefused(String value) {
        CliRun run = CliRun.run("send", WRITE_EPC + value);

        assertThat(run.status()).as(run.out()).isEqualTo(2);
        assertThat(run.err()).contains("arg.epc=RAW(...)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mm:sim?ids=80614141123459                            | multiple of four hex digits
            rrhf:sim?ids=3034257BF7194E4000001A85                | read no EPCs
            mm:sim?emit=presence&zones=1:dock;2:shelf            | Separate the items with commas
            mm:sim?emit=presence&zones=1:dock 2:shelf            | Separate the items with commas
            mm:listen:127.0.0.1:9?readerNames=10.0.0.1=a;10.0.0.2=b | Separate the items with commas
            mm:sim?emit=presence&moveMarginDb=6,5                | decimal point
            mm:sim?spoolDirectory=C:rfid%09ags                   | backslash
            mm:sim?power=20                                      | in the option config
            mm:sim?powerDbm=20                                   | in the option config
            soh:sim?power=20                                     | in the option config
            llrp:sim?power=20                                    | Did you mean 'powerDbm'
            impinj:tcp:127.0.0.1                                 | rfid probe
            """)
    void aRefusalNamesItsCause(String uri, String cause) {
        CliRun run = CliRun.run("watch", "rfid:" + uri, "--seconds", "1");

        assertThat(run.err()).contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"URIa%2Fb", "URIa%252Fb", "RAW(URIa%2Fb)", "URIa%2F*"})
    void aFilterWithAnEscapePassesItsTag(String ids) {
        Epc epc = Epc.sgtin("80614141123458", 7, "a/b", 1);
        Simulator.mm("default").add(Gen2Tag.of(epc.hex()));
        CliRun run = CliRun.run(
                "watch",
                "rfid:mm:sim?ids=" + ids.replace("URI", "urn:epc:id:sgtin:0614141.812345."),
                "--count",
                "1",
                "--seconds",
                "60");

        assertThat(run.fieldValues("tagId")).as(run.err()).containsExactly(epc.hex());
    }

    private CliRun sendWithConfig(String document) throws IOException {
        return CliRun.run(
                "send", "rfid:mm:sim?config=" + Files.writeString(folder.resolve("c.json"), document), "getConfig");
    }

    @Test
    void aConfigFileCanHaveCommentsAndTrailingCommas() throws IOException {
        CliRun run = sendWithConfig("// Dock 1\n{\n\u00A0 # indoors\n \"powerDbm\": 17, /* was 20 */\n}\n");

        assertThat(run.fieldValues("powerDbm")).as(run.err()).containsExactly(17);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                           | it is empty
            {powerDbm: 20}               | name must be in double quotes
            {"powerDbm": 20,5}           | needs a point
            {"workMode": active}         | text must be in double quotes
            {"powerDbm": 20 "a": 1}      | a comma is missing
            {"powerDbm": 20              | ends before a closing brace
            {"a": [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1 | levels deep
            """)
    void anErrorInAConfigFileNamesItsCause(String document, String cause) throws IOException {
        assertThat(sendWithConfig(document).err()).contains(cause);
    }
}
