package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code identifyBy=tid} with two tags that share an EPC. */
@Tag("slow")
class IdentifyByTidTest {
    private static final String FIRST_TID = "E28011700000000000000001";
    private static final String SECOND_TID = "E28011700000000000000002";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag first = Gen2Tag.of(SGTIN).memory(Gen2Tag.Bank.TID, 0, FIRST_TID);
    private final Gen2Tag second = Gen2Tag.of(SGTIN).memory(Gen2Tag.Bank.TID, 0, SECOND_TID);
    private final SimulatedReader reader = new LlrpReader().add(first, second);

    private static List<String> story(EventCollector route, int events) {
        route.awaitAtLeast(events);
        return route.events(TagEvent.class).stream()
                .map(event -> event.type() + " " + event.tid())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"source=push", "inventoryTime=100ms&delay=10"})
    void eachTagArrivesAndDepartsByItselfAlsoAcrossARestart(String source, @TempDir Path folder) throws Exception {
        String readerUri = fixture.serveTcp(reader);
        String uri = readerUri + "?emit=presence&identifyBy=tid&departAfter=600ms&presenceDirectory=" + folder + "&"
                + source;
        EventCollector before = fixture.consume(uri);
        assertThat(story(before, 2)).containsExactlyInAnyOrder("arrived " + FIRST_TID, "arrived " + SECOND_TID);
        assertThat(OperationClient.allowingAll(fixture, readerUri)
                        .call("present")
                        .toString())
                .contains(FIRST_TID, SECOND_TID);
        fixture.context().getRouteController().stopRoute(before.routeId());

        reader.remove(first);

        assertThat(story(fixture.consume(uri), 1)).containsExactly("departed " + FIRST_TID);
    }

    @Test
    void repeatAfterReportsEachTagOnce() {
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + "?source=push&identifyBy=tid&repeatAfter=1h");

        awaitUntil(() -> fixture.healthDetail(route, "filtered") > 2);

        assertThat(story(route, 2)).containsExactlyInAnyOrder("read " + FIRST_TID, "read " + SECOND_TID);
    }

    @Test
    void switchingTheTidOffIsRefused() {
        assertThatThrownBy(() -> fixture.consume("rfid:llrp:sim?emit=presence&identifyBy=tid&readTid=false"))
                .hasStackTraceContaining("readTid must be true with identifyBy=tid");
    }
}
