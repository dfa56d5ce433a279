package io.github.camelrfid.gateway.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.gateway.http.HttpSettings;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SiteFileTest {
    static final String SAMPLE = """
            dataDirectory: state/data   # a comment
            http:
              host: 0.0.0.0
              port: 8081
              password: {{env:WEB}}
              allowedHosts: [gateway.example]
            defaults:
              emit: presence
            readers:
              dock-1: rfid:mm:tcp:192.168.1.20?zone=dock+A&accessPassword=00001234
              shelf-1: &shelf
                uri: rfid:soh:tcp:192.168.1.21
                zones: {1: Süd, 2: north}
              shelf-2:
                <<: *shelf
                uri: rfid:soh:tcp:192.168.1.22
            outputs:
              broker: mqtt://gw:{{env:ODD}}@localhost/rfid/{zone}
              erp:
                uri: https://erp.example/rfid?key={{env:ODD}}
                format: epcis
                events: [arrived, departed]
                headers:
                  Authorization: Bearer abc123
              stock: jdbc:postgresql://db/stock?user=gw&password=s3cret
              local: jdbc:sqlite:db/stock.db
              stream: kafka://kafka-1,kafka-2:9093/tags
              archive: file:events
            """;

    static final Map<String, String> ENVIRONMENT = Map.of("WEB", "hunter22", "ODD", "p@ss/w&rd+%?");

    @TempDir
    Path directory;

    private SiteConfiguration parse(String text) {
        return SiteFile.parse(text, directory.resolve("site.yaml"), ENVIRONMENT);
    }

    private static String describe(SiteConfiguration site) {
        return site.dataDirectory() + " " + site.http() + " "
                + site.readers().stream()
                        .map(reader -> reader.name()
                                + reader.uri()
                                + reader.options().stream()
                                        .map(EndpointOption::value)
                                        .toList())
                        .toList()
                + site.outputs().stream().map(OutputSettings::destination).toList();
    }

    @Test
    void everySettingOfTheSampleIsRead() {
        SiteConfiguration site = parse(SAMPLE);

        assertThat(site.dataDirectory()).isEqualTo(directory.resolve("state/data"));
        assertThat(site.http())
                .isEqualTo(new HttpSettings("0.0.0.0", 8081, "hunter22", null, List.of("gateway.example"), null));
        assertThat(site.defaults()).containsExactly(new EndpointOption("emit", "presence", 8));
        assertThat(site.readers().get(0).options())
                .containsExactly(
                        new EndpointOption("zone", "dock A", 10), new EndpointOption("accessPassword", "00001234", 10));
        assertThat(site.readers().get(2))
                .isEqualTo(new ReaderSettings(
                        "shelf-2",
                        "rfid:soh:tcp:192.168.1.22",
                        List.of(new EndpointOption("zones", "1:Süd,2:north", 13)),
                        null,
                        16));
        assertThat(site.outputs())
                .map(OutputSettings::destination)
                .containsExactly(
                        new OutputDestination.Mqtt(
                                "localhost:1883", false, new TopicTemplate("rfid/{zone}"), "rfid/status", null),
                        new OutputDestination.Webhook(
                                URI.create("https://erp.example/rfid?key=p%40ss%2Fw%26rd%2B%25%3F")),
                        new OutputDestination.Database(
                                "jdbc:postgresql://db:5432/stock", Map.of("user", "gw", "password", "s3cret"), null),
                        new OutputDestination.Database(
                                "jdbc:sqlite:" + directory.resolve("db/stock.db"),
                                Map.of(),
                                directory.resolve("db/stock.db")),
                        new OutputDestination.Kafka("kafka-1:9092,kafka-2:9093", "tags", "PLAIN"),
                        new OutputDestination.Directory(directory.resolve("events")));
        assertThat(site.outputs().get(0).password()).isEqualTo("p@ss/w&rd+%?");
        assertThat(site.outputs().get(1).events()).containsExactly(EventType.ARRIVED, EventType.DEPARTED);
    }

    @Test
    void secretsAreMaskedAndNoToStringShowsThem() {
        SiteConfiguration site = parse(SAMPLE);
        String[] secrets = {"hunter22", "p@ss/w&rd+%?", "p%40ss%2Fw%26rd%2B%25%3F", "00001234", "abc123", "s3cret"};

        assertThat(site.secrets().mask("dock-1 " + String.join(" ", secrets)))
                .isEqualTo("dock-1" + " xxxxxx".repeat(6));
        assertThat(site + describe(site).replace("00001234", "")).doesNotContain(secrets);
    }

    @Test
    void aSecretComesFromAFileAndAVariableCanHaveADefault() throws IOException {
        Files.writeString(directory.resolve("token.txt"), "\uFEFFfrom-a-file\r\n");

        SiteConfiguration site =
                parse("http: {token: '{{file:token.txt}}', port: '{{env:PORT:81}}'}\nreaders: {a: 'rfid:mm:sim'}");

        assertThat(site.http()).isEqualTo(new HttpSettings("127.0.0.1", 81, null, "from-a-file", List.of(), null));
        assertThat(site.dataDirectory()).isEqualTo(directory.resolve("data"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aFileAsWindowsSavesItGivesTheSameSite(String charset) throws IOException {
        String windows = "\uFEFF---\r\n"
                + SAMPLE.replace("state/data", ".\\state\\data")
                        .replace("db/stock.db", "db\\stock.db")
                        .replace("\n", " \r\n\r\n")
                + "---\r\n\u001A";
        Path file = Files.write(directory.resolve("site.yaml"), windows.getBytes(Charset.forName(charset)));

        assertThat(describe(SiteFile.read(file, ENVIRONMENT))).isEqualTo(describe(parse(SAMPLE)));
    }

    @Test
    void textPastedFromAWebPageGivesTheSameSite() {
        String pasted =
                "```yaml\n" + SAMPLE.replace("\n  ", "\n\u00A0 ").replace("port: 8081", "port:\u00A08081.0") + "```\n";

        assertThat(describe(parse(pasted))).isEqualTo(describe(parse(SAMPLE)));
    }

    @Test
    void jsonMayHaveTabsCommentsAndTrailingCommas() {
        SiteConfiguration json =
                parse("// Site\n{\n\t\"http\":{\"port\":81},\n\t\"readers\":{\"a\":\"rfid:mm:sim\",},\n"
                        + "\t\"outputs\":{\"b\":\"file:a\\\\b\\/c\"}\n}");

        assertThat(describe(json))
                .isEqualTo(describe(parse("http: {port: 81}\nreaders: {a: rfid:mm:sim}\noutputs: {b: file:a/b/c}")));
    }

    /**
     * Each row has a faulty part of a site file, the line of the error, and a part of its message. The faulty part is
     * appended to the line {@code readers: {a: 'rfid:mm:sim'}}, and a semicolon in it stands for a line break.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ouputs: {}                                        | 2 | Did you mean 'outputs'?
            http:;  prot: 80                                  | 3 | Did you mean 'port'?
            http:;  port: 80;  port: 81                       | 4 | already on line 3
            http:;  port: 80000                               | 3 | from 0 to 65535
            http:;  host: 0.0.0.0                             | 3 | needs a password or a token
            http:;  password:                                 | 3 | needs a single value
            http:;  password:hunter22                         | 2 | a space after the colon
            http: {password:hunter22}                         | 2 | Write a colon and a space
            http:;  password: *hunter22                       | 3 | in quotes
            http:;  password: !hunter22                       | 3 | in quotes
            http:;  password: @hunter22                       | 3 | in quotes
            http:;  password: 'hunter22;  port: 1             | 3 | Check the indentation
            http:;  password: "hunter22\\q"                   | 3 | single quotes
            http:;\tport: 80                                  | 3 | Indent with spaces
            http:;  token: '{{env:NONE}}'                     | 3 | 'NONE' is not set
            http:;  allowedHosts: ['rfid.example:8080']       | 3 | Remove any http://, port
            http:;  allowedHosts: '*'                         | 3 | wildcard
            http:;  token: '{{file:none}}'                    | 3 | no such file
            http:;  token: '{{hunter22}}'                     | 3 | Write {{env:NAME}}
            http:;  tls: {certificate: site.yaml}             | 3 | both certificate and key
            dataDirectory: "C:\\temp"                         | 2 | single quotes
            dataDirectory: a?b                                | 2 | question mark
            http:;  tls: {certificate: site.yaml, key: site.yaml} | 3 | Both must be PEM files
            ---;outputs: {}                                   | 3 | Remove the line with ---
            defaults:;  spool-directory: x                    | 3 | Remove the option spoolDirectory
            defaults: {emit: presence, presenceGroup: x}      | 2 | form one group
            outputs:;  - file:events                          | 2 | no dash
            outputs:;  ../x: file:events                      | 3 | ASCII letters
            outputs:;  a: file:x;  A: file:y                  | 4 | more than case
            outputs:;  a: mqqt://u:hunter22@h/t               | 3 | Did you mean 'mqtt'?
            outputs:;  a: mqtt://u:hunter22/x@h/t             | 3 | percent-encoded
            outputs:;  a: mqtt://h                            | 3 | Write it after the host
            outputs:;  a: mqtt://h/rfid/#                     | 3 | wildcards
            outputs:;  a: mqtt://h/x/${zone}                  | 3 | has no $
            outputs:;  a: mqtt://h/{{zone}}                   | 3 | or {zone} in an MQTT topic
            outputs:;  a:file:x;  b: file:y                   | 3 | a space after the colon
            outputs:;  - a: file:x;  b: file:y                | 3 | no dash
            http:;  password: ${WEB_PASSWORD}                 | 3 | {{env:NAME}}
            outputs:;  a: mqtt://h/{zoen}                     | 3 | Did you mean 'zone'?
            outputs:;  a: mqtt://h/t?password=hunter22        | 3 | takes no options
            outputs:;  a: kafka://h:99999/t                   | 3 | port from 1 to 65535
            outputs:;  a: jdbc:mysql://h/d                    | 3 | jdbc:postgresql
            outputs:;  a: http://h/a b?key=hunter22           | 3 | percent-encoded
            outputs:;  a: {format: json}                      | 3 | has no uri
            outputs:;  a:;    uri: file:x;    token: hunter22 | 5 | Unknown key 'token'
            outputs:;  a:;    uri: file:x;    format: jsno    | 5 | Did you mean 'json'?
            outputs:;  a:;    uri: file:x;    events: [arived]| 5 | Did you mean 'arrived'?
            outputs:;  a:;    uri: file:x;    bizStep: packing| 5 | Add 'format: epcis'
            outputs:;  a: {uri: 'file:x', format: epcis, bizStep: paking}      | 3 | Did you mean 'packing'?
            outputs:;  a: {uri: 'jdbc:sqlite:x', events: arrived}              | 3 | List all three
            outputs:;  a: {uri: 'http://h', tls: true}                         | 3 | must begin with https://
            outputs:;  a: {uri: 'https://h', tls: {ca: site.yaml}}             | 3 | holds no certificate
            outputs:;  a: {uri: 'http://h', password: hunter22}                | 3 | Add the setting user
            outputs:;  a: {uri: 'http://u@h', token: hunter22}                 | 3 | Keep only one
            outputs:;  a: {uri: 'http://h', headers: {Host: x}}                | 3 | sets Host itself
            """)
    void aMistakeIsReportedWithItsLineAndFixAndWithoutASecret(String text, int line, String fix) throws IOException {
        Path file = Files.writeString(
                directory.resolve("site.yaml"), "readers: {a: 'rfid:mm:sim'}\n" + text.replace(';', '\n'));

        assertThatThrownBy(() -> SiteFile.read(file, Map.of()))
                .isInstanceOf(SiteFileException.class)
                .hasMessageStartingWith(file + ", line " + line + ": ")
                .hasMessageContaining(fix)
                .hasMessageNotContaining("hunter22")
                .hasNoCause();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                              | 1 | A site file is a map
            - from: {uri: x}                                | 1 | use 'rfid run'
            readers:                                        | 1 | has no reader
            readers:;  a: 192.168.1.20                      | 2 | rfid:PROTOCOL:TRANSPORT:ADDRESS
            readers:;  'a ': rfid:mm:sim                    | 2 | Rename the reader
            readers:;  a: rfid:mm:sim?readerName=b          | 2 | key is its name
            readers:;  a: rfid:mm:sim?zone=100%             | 2 | Write %25
            readers:;  a:;    uri: rfid:mm:sim?ids=1;    ids: 2 | 4 | set twice
            {;"readers": {},;"readers": {}}                 | 3 | already on line 2
            {;"dataDirectory": "C:\\data"}                  | 2 | double each backslash
            {;"a": 1;"b": 2}                                | 3 | Check the quotes, commas
            """)
    void aMistakeInTheReadersOrInJsonIsReported(String text, int line, String fix) {
        assertThatThrownBy(() -> parse(text.replace(';', '\n'))).hasMessageContainingAll("line " + line + ": ", fix);
    }

    @Test
    @org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
    void aDriveLetterIsRefusedOnOtherSystems() {
        assertThatThrownBy(() -> parse(SAMPLE.replace("file:events", "file:///C:/events")))
                .hasMessageContainingAll("line 28", "is a Windows path");
    }

    @Test
    void inputPastALimitIsRefused() throws IOException {
        Path large = Files.writeString(directory.resolve("large.yaml"), "#".repeat(TextFiles.MAX_BYTES + 1));
        assertThatThrownBy(() -> SiteFile.read(large)).hasMessageContaining("larger than the limit of 1 MiB");
        assertThatThrownBy(() -> parse("a: " + "[".repeat(500_000))).hasMessageContaining("nested more than 16 deep");
        assertThatThrownBy(() -> parse("{a:".repeat(100_000))).hasMessageContaining("nested more than 16 deep");
        assertThatThrownBy(() ->
                        parse("a0: &a0 [x]\n" + lines(40, n -> "a%d: &a%1$d [*a%d, *a%2$d]".formatted(n + 1, n))))
                .hasMessageContaining("counting aliases");
        assertThatThrownBy(() -> parse("a: &a [*a]")).hasMessageContaining("alias has no anchor");
        assertThatThrownBy(() -> parse("dataDirectory: " + "x".repeat(20_000)))
                .hasMessageContaining("longer than 16384");
        assertThatThrownBy(() -> parse("readers:\n" + lines(2001, n -> "  r" + n + ": rfid:mm:sim")))
                .hasMessageContaining("at most 2000 readers");
        assertThatThrownBy(() -> parse("outputs:\n" + lines(33, n -> "  o" + n + ": file:x")))
                .hasMessageContaining("at most 32 outputs");
        assertThatThrownBy(() -> parse("defaults:\n" + lines(101, n -> "  o" + n + ": x")))
                .hasMessageContaining("at most 100 options");
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
    }

    @Test
    void aDamagedFileGivesASiteOrAnErrorWithALine() {
        Random random = new Random(18);
        String[] pieces =
                "{{ }} { } [ ] : , - ? & * ! | > ' \" % @ # \\ / \\U \\x <<: *shelf ~ \n \t \0 \uD800 😀 %YAML --- = :: 99999999999"
                        .split(" ", -1);
        String json =
                "{\"readers\":{\"a\":{\"uri\":\"rfid:mm:sim?x=RAW(1)\",\"ids\":[1,null]}},\n\"outputs\":{\"b\":\"http://[::1]/\"}}";
        int accepted = 0;
        int rounds = Integer.getInteger("fuzzRounds", 1500);
        for (int round = 0; round < rounds; round++) {
            StringBuilder text = new StringBuilder(round % 4 == 0 ? json : SAMPLE);
            for (int edit = random.nextInt(3); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(6), random.nextBoolean() ? pieces[random.nextInt(pieces.length)] : " ");
            }
            try {
                assertThat(parse(text.toString()).readers()).isNotEmpty();
                accepted++;
            } catch (SiteFileException e) {
                assertThat(e.line()).as(text.toString()).isBetween(1, 40);
                assertThat(e.getMessage()).doesNotContain("hunter22", "p@ss", "Exception");
            } catch (RuntimeException e) {
                throw new AssertionError(text.toString(), e);
            }
        }
        assertThat(accepted).isBetween(1, rounds - 1);
    }
}
