package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.presence.PresenceView;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PresenceViewTest implements PresenceView.Listener {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Set<String> readers = ConcurrentHashMap.newKeySet();
    private final List<TagEvent> events = Collections.synchronizedList(new ArrayList<>());
    private final PresenceView view = new PresenceView(this);

    @BeforeEach
    void register() {
        fixture.context().getCamelContextExtension().addContextPlugin(PresenceView.class, view);
    }

    @Override
    public void onReads(List<TagEvent> reads) {
        reads.forEach(read -> readers.add(read.reader()));
    }

    @Override
    public void onEvent(TagEvent event) {
        events.add(event);
    }

    private List<String> listInPages(@Nullable String zone, int limit) {
        List<String> ids = new ArrayList<>();
        String after = null;
        do {
            PresenceView.Page page = view.page(zone, tag -> true, after, limit);
            assertThat(page.tags()).hasSizeLessThanOrEqualTo(limit);
            page.tags().forEach(tag -> ids.add(tag.tagId().toString()));
            after = page.next();
        } while (after != null && ids.size() < 100_000);
        return ids;
    }

    @Test
    void followsReadsAndTransitionsAndForgetsTheTagsOfAStoppedRoute() throws Exception {
        Gen2Tag moving = Gen2Tag.of(epc(2)).antenna(1);
        MmReader reader = new MmReader().add(Gen2Tag.of(epc(1)).antenna(1), moving);
        String group = "?emit=presence&presenceGroup=site&departAfter=300ms&delay=10&readerName=";
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + group + "door&zones=1:dock,2:shelf");
        fixture.consume(fixture.serveTcp(new MmReader()) + group + "empty");
        fixture.consume("rfid:mm:sim:plain");
        route.awaitAtLeast(2);

        moving.antenna(2);
        awaitEvents(route, epc(2), "arrived dock", "moved shelf");
        assertThat(view.countsByZone()).isEqualTo(Map.of("dock", 1L, "shelf", 1L, "empty", 0L));
        assertThat(listInPages("shelf", 1)).containsExactly(epc(2));
        assertThat(view.page(null, tag -> tag.tagId().toString().endsWith("1"), null, 5)
                        .tags())
                .singleElement()
                .satisfies(tag -> assertThat(tag.zone()).isEqualTo("dock"));

        reader.remove(moving);
        route.awaitAtLeast(4);
        assertThat(listInPages(null, 1)).containsExactly(epc(1));
        assertThat(events).isEqualTo(route.events());
        awaitUntil(() -> readers.equals(Set.of("door", "plain")));

        fixture.context().getRouteController().stopRoute(route.routeId());
        assertThat(view.countsByZone().values()).containsOnly(0L);
    }

    @Test
    void listsManyRestoredTagsInPagesBeforeTheirReaderIsOnline(@TempDir Path folder) throws Exception {
        int count = 12_000;
        MmReader reader = new MmReader().readContinuously(true);
        EventCollector route = fixture.consume(fixture.serveTcp(reader)
                + "?emit=presence&source=push&departAfter=1h&zone=dock&presenceDirectory=" + folder);
        awaitUntil(() -> !reader.requests(0x34).isEmpty());
        reader.push(CamelRfidExtension.tags(0, count));
        route.awaitAtLeast(count);
        fixture.context().getRouteController().stopRoute(route.routeId());
        assertThat(view.countsByZone()).isEmpty();
        reader.powerOff();

        fixture.context().getRouteController().startRoute(route.routeId());

        assertThat(listInPages("dock", 500)).isEqualTo(epcs(0, count));
        assertThat(events).hasSize(count);
    }
}
