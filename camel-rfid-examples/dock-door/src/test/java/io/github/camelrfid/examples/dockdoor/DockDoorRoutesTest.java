package io.github.camelrfid.examples.dockdoor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DockDoorRoutesTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final List<String> RECEIVED = List.of("receiving in_progress urn:epc:id:sgln:9521141.00001.1");
    private static final List<String> SHIPPED = List.of("shipping in_transit urn:epc:id:sgln:9521141.00001.1");

    @TempDir
    Path directory;

    private final Main application = DockDoorRoutes.application();

    @AfterEach
    void stop() {
        application.stop();
        Simulator.reset();
    }

    @Test
    void onTheSimulatorCasesAreReceivedAndShipped() {
        start(Map.of());

        await().atMost(TIMEOUT).until(() -> histories().values().containsAll(List.of(RECEIVED, SHIPPED)));

        assertThat(histories().keySet()).allMatch(epc -> epc.startsWith("urn:epc:id:sgtin:9521141.012345."));
    }

    @Test
    void aCaseThatTurnsBackMakesNoDocumentAndACaseThatCrossesMakesOne() {
        SohReader door = new SohReader();
        int last = TagMovementSimulator.STEPS - 1;
        try (TcpServer port = door.serveTcp()) {
            start(Map.of("door", port.uri() + "?delay=20&departAfter=500ms"));

            carry(
                    door,
                    "3034257BF7194E4000000001",
                    IntStream.rangeClosed(-last, last).map(n -> last - Math.abs(n)));
            carry(door, "3034257BF7194E4000001A85", IntStream.rangeClosed(0, last));

            await().atMost(TIMEOUT).until(() -> !histories().isEmpty());
            application.stop();
        }
        assertThat(directory.toFile().list()).hasSize(1);
        assertThat(histories()).containsOnly(entry("urn:epc:id:sgtin:0614141.812345.6789", RECEIVED));
    }

    private static void carry(SohReader door, String epc, IntStream positions) {
        positions.forEach(position -> {
            TagMovementSimulator.place(door, epc, position);
            int requests = door.requests().size();
            await().atMost(TIMEOUT)
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> door.requests().size() > requests + 1);
        });
        door.clear();
    }

    private void start(Map<String, String> properties) {
        application.addOverrideProperty("directory", directory.toString());
        properties.forEach(application::addOverrideProperty);
        application.start();
    }

    /** Returns, for each EPC, the business step, disposition and read point of its documents, in file name order. */
    private Map<String, List<String>> histories() {
        Map<String, List<String>> histories = new HashMap<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.filter(each -> each.toString().endsWith(".jsonld"))
                    .sorted()
                    .toList()) {
                JsonNode event = new ObjectMapper().readTree(file.toFile()).at("/epcisBody/eventList/0");
                histories
                        .computeIfAbsent(event.at("/epcList/0").asText(), epc -> new ArrayList<>())
                        .add(Stream.of("/bizStep", "/disposition", "/readPoint/id")
                                .map(path -> event.at(path).asText())
                                .collect(Collectors.joining(" ")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return histories;
    }
}
