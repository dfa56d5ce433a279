package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests {@code emit=passages} from simulated readers to the route. */
@Tag("slow")
class PassagesTest {
    private static final String PASSAGES = "?emit=passages&departAfter=500ms&delay=20";
    private static final int STEPS = 10;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    /**
     * Simulates three tags at a door, and then removes them. Tag 1 moves inwards and tag 2 outwards. The signal of tag
     * 3 changes too little to show a direction.
     */
    private static void carryTags(MmReader outside, MmReader inside) {
        List<Gen2Tag> seenOutside = List.of(tag(1, 1), tag(2, 1), tag(3, 1));
        List<Gen2Tag> seenInside = List.of(tag(1, 2), tag(2, 2), tag(3, 2));
        for (int step = -STEPS; step <= STEPS; step++) {
            int[] insideLeadDb = {2 * step, -2 * step, Integer.signum(step)};
            for (int i = 0; i < insideLeadDb.length; i++) {
                outside.add(seenOutside.get(i).rssiDbm(-60 - insideLeadDb[i]));
                inside.add(seenInside.get(i).rssiDbm(-60 + insideLeadDb[i]));
            }
            int outsidePolls = outside.requests(0x20).size();
            int insidePolls = inside.requests(0x20).size();
            awaitUntil(() -> outside.requests(0x20).size() > outsidePolls + 1
                    && inside.requests(0x20).size() > insidePolls + 1);
        }
        outside.clear();
        inside.clear();
    }

    private static Gen2Tag tag(int number, int antenna) {
        return Gen2Tag.of(epc(number)).antenna(antenna);
    }

    @Test
    void oneReaderReportsEachCrossingAndCountsAWeakOneAsUndecided() {
        MmReader door = new MmReader();
        String uri = fixture.serveTcp(door);
        EventCollector route = fixture.consume(uri + PASSAGES + "&zones=1:outside,2:inside");

        carryTags(door, door);

        awaitUntil(() -> fixture.healthDetail(route, "undecidedPassages") == 1);
        awaitEvents(route, epc(1), "passed inside");
        awaitEvents(route, epc(2), "passed outside");
        assertThat(route.events(TagEvent.class)).hasSize(2);
        assertThat(route.awaitFirst(epc(1)).fromZone()).isEqualTo("outside");
        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, uri).call("present"))
                .hasStackTraceContaining("keeps no list of present tags");
    }

    @Test
    void aPassageSpansTheReadersOfAGroup() {
        MmReader outside = new MmReader();
        MmReader inside = new MmReader();
        String group = PASSAGES + "&presenceGroup=door&readerName=";
        EventCollector fromOutside = fixture.consume(fixture.serveTcp(outside) + group + "outside");
        EventCollector fromInside = fixture.consume(fixture.serveTcp(inside) + group + "inside");

        carryTags(outside, inside);

        awaitEvents(fromInside, epc(1), "passed inside");
        awaitEvents(fromOutside, epc(2), "passed outside");
    }
}
