package io.github.camelrfid.examples.dockdoor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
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
import java.util.stream.Stream;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DockDoorRoutesTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final List<String> FULL_HISTORY = List.of(
            "receiving in_progress urn:epc:id:sgln:9521141.00001.1",
            "storing sellable_not_accessible urn:epc:id:sgln:9521141.00001.2",
            "shipping in_transit urn:epc:id:sgln:9521141.00001.2");

    @TempDir
    Path directory;

    private final Main application = DockDoorRoutes.application();

    @AfterEach
    void stop() {
        application.stop();
        Simulator.reset();
    }

    @Test
    void onTheSimulatorCasesAreReceivedStoredAndShipped() {
        start(Map.of());

        await().atMost(TIMEOUT).until(() -> histories().containsValue(FULL_HISTORY));

        assertThat(histories().keySet()).allMatch(epc -> epc.startsWith("urn:epc:id:sgtin:9521141.012345."));
    }

    @Test
    void aCaseThatPassesTwoReadersOnTheNetworkMakesThreeDocumentsDespiteAnOutage() {
        String epc = "urn:epc:id:sgtin:0614141.812345.6789";
        Gen2Tag tag = Gen2Tag.of("3034257BF7194E4000001A85");
        SohReader door = new SohReader().add(tag);
        MmReader shelf = new MmReader();
        try (TcpServer doorPort = door.serveTcp();
                TcpServer shelfPort = shelf.serveTcp()) {
            start(Map.of("door", doorPort.uri() + "?zone=door", "shelf", shelfPort.uri() + "?zone=shelf"));
            await().atMost(TIMEOUT)
                    .until(() ->
                            histories().containsKey(epc) && !shelf.requests().isEmpty());

            shelf.add(tag);
            door.remove(tag);
            await().atMost(TIMEOUT).until(() -> histories().get(epc).size() > 1);
            shelf.powerOff();
            await().atMost(TIMEOUT)
                    .during(Duration.ofSeconds(4))
                    .until(() -> histories().get(epc).size() == 2);
            shelf.remove(tag);
            shelf.powerOn();
            await().atMost(TIMEOUT).until(() -> histories().get(epc).size() > 2);
            application.stop();
        }

        assertThat(directory.toFile().list()).hasSize(3);
        assertThat(histories()).containsOnly(entry(epc, FULL_HISTORY));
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
