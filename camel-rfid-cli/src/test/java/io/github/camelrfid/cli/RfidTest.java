package io.github.camelrfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RfidTest {
    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"demo", "probe", "watch", "track", "send", "operations", "run", "decode", "check", "simulate"})
    void eachCommandIsListedAndHasHelpWithAnExample(String command) {
        CliRun help = CliRun.run(command, "--help");

        assertThat(help.status()).isZero();
        assertThat(help.out()).contains("Usage: rfid " + command, "Examples:\n  rfid " + command);
        assertThat(help.out().lines()).allMatch(line -> line.length() <= 80);
        assertThat(CliRun.run("help", command).out()).isEqualTo(help.out());
        assertThat(CliRun.run("--help").out()).contains("\n  " + command + " ");
    }

    @ParameterizedTest
    @CsvSource({"10, PT10S", ".5, PT0.5S", "2s, PT2S", "500ms, PT0.5S", "1.5m, PT90S", "2h, PT2H"})
    void aDurationIsInSecondsUnlessItHasAUnit(String text, Duration time) {
        assertThat(ArgumentParser.parseDuration(text)).isEqualTo(time);
    }

    @Test
    void aMissingCommandIsAUsageError() {
        CliRun run = CliRun.run();

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("Usage: rfid");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            wach rfid:mm:sim                                   | Did you mean 'watch'?
            rfid:mm:sim                                        | The first argument must be a command
            watch                                              | URI
            watch rfid:mm:sim --cuont 1                        | Did you mean '--count'?
            watch rfid:mm:sim --count 0                        | at least 1
            watch rfid:mm:sim --seconds soon                   | not a valid duration
            watch rfid:mm:sim --format xml                     | cloudevents
            watch rfid:mm:sim --biz-step receiving             | require --format epcis
            watch rfid:mm:sim --format epcis --biz-step recieving | receiving
            watch file:reads                                   | Expected a URI of the form rfid:PROTOCOL
            watch /dev/ttyUSB0                                 | 'rfid probe ADDRESS' finds
            send rfid:mm:sim setConfig powerDbm=20             | A request must be a single argument
            watch rfid:                                        | soh, mm, rrhf, llrp
            watch rfid:wieg:sim                                | soh, mm, rrhf, llrp
            watch rfid:mm:sim&delay=1                          | options begin with ?
            watch rfid:mm:sim?delay=1?minRssi=-60              | joined by &
            watch rfid:mm:sim?minRsi=-60                       | Did you mean 'minRssi'?
            watch rfid:mm:sim?source=database                  | no source=database
            watch rfid:mm:sim?linkEvents=maybe                 | linkEvents must be true or false, not 'maybe'
            watch rfid:mm:sim?timeUnit=x                       | SECONDS
            watch rfid:mm:sim --record no/such/folder/file     | no such file or directory
            send rfid:mm:sim                                   | Give a request
            send rfid:mm:sim info --file x                     | --file cannot be combined
            send rfid:mm:sim --file nowhere.jsonl              | Cannot read nowhere.jsonl
            send rfid:mm:sim --file .                          | it is a directory
            send rfid:mm:sim?operation=wrte                    | Did you mean 'write'?
            send rfid:mm:sim pom.xml                           | Put --file before it
            decode pom.xml                                     | Put --file before it
            operations wieg                                    | soh, mm, rrhf, llrp
            operations mm wrte                                 | Did you mean 'write'?
            check rfid:mm:sim?config=file:x.json               | would change the reader
            probe 127.0.0.0/30                                 | Scanning a network is not supported
            probe 127.0.0.1:99999                              | 65535
            simulate                                           | Name a protocol
            simulate rrhf --serial                             | no serial port
            simulate llrp --serial                             | no serial port
            simulate mm --tag 123                              | odd number
            simulate --replay nowhere.txt                      | no recording
            run pom.xml --properties application.yaml          | not YAML or JSON
            run nowhere.yaml                                   | Cannot read nowhere.yaml
            """)
    void aUsageErrorIsExplainedWithStatusTwoAndNoStackTrace(String words, String message) {
        CliRun run = CliRun.run(words.split(" "));

        assertThat(run.err()).startsWith("rfid: ").contains(message).doesNotContain("Exception", "\tat ");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "watch rfid:wieg:sim?accessPassword=PW",
                "watch rfid:mm:sim?acessPasword=PW -v",
                "watch rfid:mm:sim?accessPassword=PW& -v",
                "watch rfid:mm:sim?accessPassword=RAW(PW)&delay=x -v",
                "watch rfid:mm:sim?accessPassword=PW&readerName={{missing}}",
                "watch rfid:mm:sim?delay=1;accessPassword=PW",
                "watch rfid:mm:sim&accessPassword=PW",
                "watch rfid:mm:tcp:admin:PW@localhost -v",
                "watch mm:sim?accessPassword=PW",
                "watch --count rfid:mm:sim?killPassword=PW",
                "wach rfid:mm:sim?killPassword=PW",
                "rfid:mm:sim?killPassword=PW",
                "send rfid:mm:sim?killPassword=PW0 info -v",
                "send rfid:mm:sim?arg.accessPassword=PW0 info",
                "send rfid:mm:sim kill --killPassword PW",
                "send rfid:mm:sim kill --killPassword=PW",
                "send rfid:mm:sim kill PW",
                "send rfid:mm:sim {\"operation\":\"kill\", \"killPassword\":\"PW\"}",
                "send rfid:mm:sim {\"operation\":\"kill\",\"killPassword\":PW}",
                "send rfid:mm:sim --file {\"operation\":\"kill\",\"killPassword\":\"PW\"}",
                "probe localhost?accessPassword=PW"
            })
    void noMessageContainsAPassword(String words) {
        CliRun run = CliRun.run(words.replace("PW", CliRun.PASSWORD).split(" "));

        assertThat(run.status()).isNotZero();
        assertThat(run.out() + run.err()).isNotEmpty().doesNotContainIgnoringCase(CliRun.PASSWORD);
    }

    @Test
    void aPasswordWithSpacesIsMaskedCompletely() {
        CliRun run = CliRun.run("watch", "--count", "rfid:mm:sim?killPassword=5E C2 E7 AB");

        assertThat(run.err()).contains("killPassword=xxxxxx").doesNotContain("C2", "E7");
    }

    @Test
    void theDemoPrintsItsEventsAndEndsWithAUriToTry() {
        CliRun demo = CliRun.run("demo");

        assertThat(demo.status()).isZero();
        assertThat(demo.err()).isEmpty();
        assertThat(demo.out())
                .contains("rfid:soh:sim", "rfid:mm:sim", "rfid:rrhf:sim", "rfid:llrp:sim", "E3580128")
                .endsWith("rfid:mm:tcp:192.168.1.20\n");
        assertThat(demo.out()
                        .lines()
                        .filter(line -> line.contains("GTIN 10614141000019 serial 42"))
                        .map(line -> line.substring(12, 34).strip()))
                .containsExactly(
                        "arrived   dock", "moved     dock → shelf", "moved     shelf → gate", "departed  gate");
    }

    @ParameterizedTest
    @EnumSource
    void operationsPrintsOneLinePerOperation(RfidProtocol protocol) {
        List<String> names =
                protocol.operations().stream().map(OperationInfo::name).toList();
        CliRun json = CliRun.run("operations", protocol.name(), "--format", "json");

        assertThat(json.fieldValues("name")).isEqualTo(names);
        assertThat(json.jsonLines())
                .allSatisfy(line -> assertThat(line).containsKeys("description", "arguments", "examples"));
        assertThat(json.fieldValues("harm")).containsOnly("none", "changes", "irreversible");
        assertThat(CliRun.run("operations", protocol.name()).out().lines().map(line -> line.split(" ", 2)[0]))
                .isEqualTo(names);
    }

    @Test
    void thePresentOperationIsMentionedAfterTheListAndCanBeDescribed() {
        assertThat(CliRun.run("operations", "mm").err()).contains("rfid operations mm present");
        assertThat(CliRun.run("operations", "mm", "present").out())
                .contains("emit=presence", "zone", "limit", "operation=present")
                .doesNotContain("rfid send");
    }

    @Test
    void theExampleOfOneOperationRunsAsItIsPrinted() {
        String[] example = CliRun.run("operations", "mm", "writeEpc")
                .out()
                .split("Examples:\n", 2)[1]
                .lines()
                .findFirst()
                .orElseThrow()
                .strip()
                .split(" ", 4);

        assertThat(CliRun.run(example[1], example[2], example[3].replace("'", ""))
                        .fieldValues("verified"))
                .containsExactly(true);
    }

    @Test
    void aSimulatedReaderServesTheGivenTags() {
        try (CliRun simulate = CliRun.start("simulate", "mm", "--continuous", "--tag", CliRun.NON_GS1_EPC)) {
            CliRun.awaitUntil(() -> simulate.out().endsWith("\n"));

            assertThat(simulate.out()).matches("rfid:mm:tcp:127.0.0.1:\\d+\\?source=push\n");
            assertThat(CliRun.run("watch", simulate.out().strip(), "--count", "1")
                            .fieldValues("tagId"))
                    .containsExactly(CliRun.NON_GS1_EPC);
        }
    }

    @Test
    void aPortInUseIsAFailureNotAUsageError() {
        try (TcpServer taken = new MmReader().serveTcp()) {
            for (CliRun run : List.of(
                    CliRun.run("simulate", "mm", "--port", "" + taken.port()),
                    CliRun.run("watch", "rfid:mm:listen:127.0.0.1:" + taken.port()))) {
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.err()).contains("" + taken.port()).hasLineCount(1);
            }
        }
    }
}
