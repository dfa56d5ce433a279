package io.github.camelrfid.cli.command.run;

import static io.github.camelrfid.cli.CliRun.PASSWORD;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
    private static final String FROM = """
            # Three lines come before the first step.
            - from:
                uri: "rfid:mm:sim?delay=1"
                steps:
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void useADirectoryWithADotInItsName() throws IOException {
        folder = Files.createDirectory(folder.resolve("site.v1"));
    }

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @EnumSource
    void aRouteFileRunsInEveryFileEncoding(FileEncoding encoding) throws IOException {
        Path file = Files.write(
                folder.resolve("routes.yml"),
                encoding.encode(FROM + "      - log: \"Tür ${header.CamelRfidTagId}\"\n"));

        assertThat(runUntil("Tür " + SGTIN, "run", file.toString()).err()).doesNotContain("WARN", "ERROR");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dock.1.yaml", "ROUTES.YAML", "routes.camel.yaml", "routes.yaml.txt", "routes"})
    void aRouteFileMayHaveAnyName(String name) throws IOException {
        runUntil(
                SGTIN,
                "run",
                Files.move(Path.of(routes("- log: \"${body}\"")), folder.resolve(name))
                        .toString());
    }

    @Test
    void propertiesComeFromApplicationPropertiesAndTheCommandLine() throws IOException {
        Files.write(
                folder.resolve("application.properties"),
                FileEncoding.UTF_8_FROM_NOTEPAD.encode("a=Tür \nb=file\ncamel.component.rfid.readerName=dock\n"));

        runUntil("Tür/call/dock", "run", routes("- log: \"{{a}}/{{b}}/${header.CamelRfidReader}\""), "-p", "b=call");
    }

    @Test
    void aSimpleExpressionCanReadTheDecodedEpc() throws IOException {
        String steps = "- filter:~    simple: \"${body?.epc?.gtin} == '80614141123458'\"~    steps:~"
                + "      - log: \"<${body.epc.serial}/${body.epc.filter}>\"";

        assertThat(runUntil("<6790/1>", "run", routes(steps)).err()).doesNotContain("ERROR");
    }

    @Test
    void theFileComponentAndKameletsAreAvailable() throws IOException {
        Files.writeString(folder.resolve("greet-action.kamelet.yaml"), """
                apiVersion: camel.apache.org/v1
                kind: Kamelet
                metadata:
                  name: greet-action
                spec:
                  definition:
                    title: Greet
                  template:
                    from:
                      uri: kamelet:source
                      steps:
                        - setBody:
                            simple: "Hello ${body.tagId}"
                """);
        String routes = routes("- to: \"file:" + folder
                + "?fileName=reads&fileExist=Append\"~- to: kamelet:greet-action~- to: kamelet:log-sink");

        runUntil("Body: Hello " + SGTIN, "run", routes);
        assertThat(folder.resolve("reads")).content().contains("\"tagId\":\"" + SGTIN);
    }

    @Test
    void aFailingRouteNeitherStopsNorFloodsTheLog() throws IOException {
        MmReader reader = Simulator.mm("default");
        CliRun run = CliRun.start(
                "run",
                routes(
                        "- throwException:~    exceptionType: java.io.IOException~    message: \"no room for ${body.eventId}\""));
        try (run) {
            CliRun.awaitUntil(() -> reader.requests(0x20).size() > 100);
        }

        assertThat(run.status()).isZero();
        assertThat(run.err())
                .contains("no room for", "more messages were suppressed")
                .doesNotContain("\tat ");
        assertThat(run.err().lines()).hasSizeLessThan(15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            - log: x~- lgo: x                                           | 6 | lgo
            - log:~    mesage: x                                        | 6 | mesage
            - log: x~- to: rfid:mm:sim?killPassword=PW: x               | 6 | mapping values are not allowed
            - log: x~- setBody:~    simple: "${bdy}"                    | 6 | bdy
            - log: x~- to: "file:{{missing}}"                           | 6 | missing
            - filter:~    constant: true~    steps:~      - to: nosuch:x?password=PW | 8 | nosuch
            - to: rfid:mm:sim?operation=info~- to: rfid:mm:sim?operation=wrte&killPassword=PW | 6 | Did you mean 'write'?
            - log: x~- to: kamelet:rfid-operation-sink                | 6 | protocol
            - log: x~- to: kamelet:nosuch-sink                          | 6 | nosuch-sink
            - log: x~- to: rfid:mm:sim?kilPassword=PW                   | 6 | Did you mean 'killPassword'?
            - to:~    uri: log:a~    uri: log:b                         | 7 | Duplicate key uri
            - to:~    uri: rfid:mm:sim~    parameters: {antennas: [1, 2]} | 7 | comma-separated text
            - log: *1A85                                                | 5 | in quotes
            - to: “log:a”                                               | 5 | typographic quotes
            - to: nosuch:x                                              | 5 | lists the bundled components
            """)
    void anInvalidRouteIsReportedWithFileAndLine(String steps, int line, String message) throws IOException {
        Path good = Files.writeString(
                folder.resolve("good.yaml"), "- from:\n    uri: direct:a\n    steps:\n      - log: x\n");
        String broken = routes(steps.replace("PW", PASSWORD));
        CliRun run = CliRun.run("run", good.toString(), broken);

        assertThat(run.err())
                .contains("rfid: " + broken + ", line " + line + ": ", message)
                .doesNotContain("\tat ", PASSWORD, "ERROR");
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"timout=1s", "readerName=", "minRssi=weak"})
    void anInvalidPropertyIsNotReportedAsARouteError(String property) throws IOException {
        CliRun run = CliRun.run("run", routes("- log: x"), "-p", "camel.component.rfid." + property);

        assertThat(run.err())
                .contains("rfid: Invalid property: ", property.split("=", -1)[0])
                .doesNotContain("routes.yaml");
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# later\n", "[]", "from: x"})
    void aFileWithoutARouteIsRefused(String text) throws IOException {
        CliRun run = CliRun.run(
                "run", Files.writeString(folder.resolve("none.yaml"), text).toString());

        assertThat(run.err()).contains("none.yaml contains no route");
        assertThat(run.status()).isEqualTo(2);
    }

    /** Writes a route file with these steps, in which ~ stands for a line break, and returns its path. */
    private String routes(String steps) throws IOException {
        return Files.writeString(
                        folder.resolve("routes.yaml"),
                        FROM + steps.replace('~', '\n').indent(6))
                .toString();
    }

    private static CliRun runUntil(String logged, String... args) {
        CliRun run = CliRun.start(args);
        try (run) {
            CliRun.awaitUntil(() -> run.err().contains(logged) || run.err().contains("rfid: "));
        }
        assertThat(run.err()).contains(logged);
        assertThat(run.status()).isZero();
        return run;
    }
}
