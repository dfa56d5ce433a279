package io.github.camelrfid.examples.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadsToFilesTest {
    private static final String SGTIN = "3034257BF7194E4000001A85";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    @TempDir
    Path directory;

    private Main application;

    @AfterEach
    void stop() {
        application.stop();
    }

    @Test
    void runsOnTheSimulatorByDefault() {
        start(Map.of());

        await().atMost(TIMEOUT)
                .until(() -> contentOf(".csv").contains("\"'" + SGTIN + "\",1,-55,\"'80614141123458\",\"'6789\"\r\n"));
        assertThat(contentOf(".jsonl")).contains("\"tagId\":\"" + SGTIN + "\"");
    }

    @Test
    void aStopInTheMiddleOfAStreamLeavesWholeLinesInBothFiles() {
        MmReader reader = new MmReader();
        IntStream.range(0, 50).forEach(n -> reader.add(Gen2Tag.of("%024X".formatted(n))));
        try (TcpServer server = reader.serveTcp()) {
            start(Map.of("reader", server.uri() + "?delay=1"));
            await().atMost(TIMEOUT).until(() -> contentOf(".jsonl").lines().count() > 120);
            application.stop();
        }

        assertThat(contentOf(".jsonl")).endsWith("}\n");
        List<String> ids = contentOf(".jsonl")
                .lines()
                .map(line -> "\"'" + TagEvent.fromJson(line).tagId() + "\"")
                .toList();
        assertThat(contentOf(".csv").replace(CsvFormatter.HEADER, "").lines().map(row -> row.split(",", -1)[4]))
                .isEqualTo(ids);
    }

    @Test
    void eachHourHasItsOwnFilesAndOneHeader() throws IOException {
        startIdle();
        store(read(SGTIN, "dock", "2026-12-21T10:00:00Z"), read(SGTIN, "dock", "2026-12-21T11:00:00Z"));
        application.stop();
        startIdle();
        store(read(SGTIN, "dock", "2026-12-21T10:59:59.999Z"));

        assertThat(directory.toFile().list())
                .containsExactlyInAnyOrder(
                        "2026-12-21T10.jsonl", "2026-12-21T10.csv", "2026-12-21T11.jsonl", "2026-12-21T11.csv");
        assertThat(Files.readAllLines(directory.resolve("2026-12-21T10.jsonl"))).hasSize(2);
        assertThat(Files.readAllLines(directory.resolve("2026-12-21T10.csv")))
                .map(row -> row.split(",", -1)[0])
                .containsExactly("\uFEFFtime", "2026-12-21T10:00:00Z", "2026-12-21T10:59:59.999Z");
    }

    @Test
    void idsAndNamesStayTextInASpreadsheet() {
        String time = "2026-12-21T10:00:00Z";
        String formulaAsSerial =
                Epc.fromTagUri("urn:epc:tag:sgtin-198:1.0614141.812345.=1+1").hex();
        startIdle();
        store(
                read("000000000000000000001234", "Tür 1", time),
                read("3034E257", "=SUM(1,\"2\")", time),
                read(formulaAsSerial, "dock", time));

        assertThat(contentOf(".csv").lines().skip(1))
                .containsExactly(
                        time + ",read,\"'Tür 1\",,\"'000000000000000000001234\",,,,",
                        time + ",read,\"'=SUM(1,\"\"2\"\")\",,\"'3034E257\",,,,",
                        time + ",read,\"'dock\",,\"'" + formulaAsSerial + "\",,,\"'80614141123458\",\"'=1+1\"");
    }

    @Test
    void aRoundIsOneLineOfJsonAndARowForEachTag() {
        TagEvent read = read(SGTIN, "dock", "2026-12-21T10:00:00Z");
        startIdle();
        store(TagRound.of(List.of(read, read), false, "dock", read.time()));

        assertThat(contentOf(".jsonl")).hasLineCount(1);
        assertThat(contentOf(".csv")).hasLineCount(3);
    }

    private void start(Map<String, String> properties) {
        application = ReadsToFiles.application();
        application.addOverrideProperty("directory", directory.toString());
        properties.forEach(application::addOverrideProperty);
        application.start();
    }

    private void startIdle() {
        Simulator.mm("empty").clear();
        start(Map.of("reader", "rfid:mm:sim:empty"));
    }

    private void store(RfidEvent... events) {
        ProducerTemplate template = application.getCamelContext().createProducerTemplate();
        Stream.of(events).forEach(event -> template.sendBody("direct:store", event));
    }

    private static TagEvent read(String id, String reader, String time) {
        return TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(id)), reader, Instant.parse(time));
    }

    /** Concatenates all files with this extension, because a new hour may begin during a test. */
    private String contentOf(String extension) {
        try (Stream<Path> files = Files.list(directory)) {
            StringBuilder text = new StringBuilder();
            for (Path file : files.filter(each -> each.toString().endsWith(extension))
                    .sorted()
                    .toList()) {
                text.append(Files.readString(file));
            }
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
