package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests the {@code present} operation, which lists the tags that presence tracking currently sees. */
class ListPresentTagsOperationTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader()
            .add(Gen2Tag.of(SGTIN).antenna(1), Gen2Tag.of(OTHER_EPC).antenna(2));

    private static List<String> tags(Map<String, Object> result) {
        return ((List<?>) result.get("tags"))
                .stream()
                        .map(tag -> ((Map<?, ?>) tag).get("zone") + " " + ((Map<?, ?>) tag).get("tagId"))
                        .toList();
    }

    @Test
    void presentListsTheTagsOfAZoneEvenWhileTheReaderIsOffline() {
        String uri = fixture.serveTcp(reader);
        EventCollector collector = fixture.consume(
                uri + "?emit=presence&zones=1:dock,2:7,3:yard&readerName=door&repeatCount=1&arriveAfterReads=1");
        collector.awaitAtLeast(2);
        reader.powerOff();
        OperationClient client = new OperationClient(fixture, uri + "?operation=present");
        String seen = collector.awaitFirst(SGTIN).toMap().get("time").toString();

        assertThat(client.call("present", "{'zone':'dock'}").toString())
                .startsWith(("{'zone':'dock','count':1,'tags':[{'tagType':'gen2','tagId':'" + SGTIN
                                + "','zone':'dock','reader':'door'," + "'firstSeen':'" + seen + "','lastSeen':'" + seen
                                + "','readCount':1,'epc':{'scheme':'sgtin-96',")
                        .replace('\'', '"'));
        assertThat(tags(client.call("present", "{'zone':7}"))).containsExactly("7 " + OTHER_EPC);
        assertThat(tags(client.call("present", "{'zone':'yard'}"))).isEmpty();
        assertThat(tags(client.call("present"))).containsExactlyInAnyOrder("dock " + SGTIN, "7 " + OTHER_EPC);
        assertThat(client.call("present", "{'limit':0}")).hasToString("{\"count\":2,\"tags\":[],\"incomplete\":true}");
        assertThatThrownBy(() -> client.call("present", "{'zone':'dok'}"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("Did you mean 'dock'?");
    }

    @Test
    void aGroupIsQueriedByNameOrThroughAnyOfItsReadersWithoutOpeningALink() {
        String uri = fixture.serveTcp(reader);
        EventCollector door =
                fixture.consume(uri + "?emit=presence&presenceGroup=site&zone=dock&departAfter=300ms&delay=10");
        EventCollector hf = fixture.consume(
                "rfid:rrhf:sim?emit=presence&presenceGroup=site&zone=desk&departAfter=300ms&ids=" + ISO15693_UID);
        awaitEvents(hf, ISO15693_UID, "arrived desk");
        door.awaitAtLeast(2);
        reader.clear();
        door.awaitAtLeast(4);
        SohReader outsider = new SohReader();

        assertThat(tags(OperationClient.allowingAll(fixture, uri).call("present")))
                .containsExactly("desk " + ISO15693_UID);
        assertThat(tags(new OperationClient(
                                fixture,
                                fixture.serveTcp(outsider) + "?operation=present&presenceGroup=site&arg.zone=desk")
                        .call("present")))
                .containsExactly("desk " + ISO15693_UID);
        assertThat(outsider.totalLinks()).isZero();
    }

    @Test
    void aRouteCanQueryThePresenceStateOfItsOwnListeningPort() {
        int port = CamelRfidExtension.freePort();
        String uri = "rfid:mm:listen:127.0.0.1:" + port;
        Queue<Map<String, Object>> answers = new ConcurrentLinkedQueue<>();
        EventCollector collector = fixture.consume(
                uri + "?emit=presence&zone=dock&ids=" + SGTIN,
                route -> route.enrich(uri + "?operation=present", (event, answer) -> {
                    answers.add(answer.getMessage().getBody(OperationResult.class));
                    return event;
                }));

        fixture.closeAfterTest(reader.dial(port));

        collector.awaitFirst(SGTIN);
        assertThat(answers).map(ListPresentTagsOperationTest::tags).containsExactly(List.of("dock " + SGTIN));
    }

    @Test
    void presentFailsWhenNoRouteTracksPresence() throws Exception {
        EventCollector collector = fixture.consume("rfid:mm:sim?emit=presence&presenceGroup=site");
        assertThatThrownBy(() -> new OperationClient(fixture, "rfid:mm:sim?operation=present&presenceGroup=sight")
                        .call("present"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContainingAll("presenceGroup 'sight'", "site");

        fixture.context().getRouteController().stopRoute(collector.routeId());

        assertThatThrownBy(() -> new OperationClient(fixture, "rfid:mm:sim?operation=present").call("present"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("emit=presence");
    }

    @Test
    void twoTrackersOnOneReaderRequireAPresenceGroup() {
        fixture.consume("rfid:mm:sim?emit=presence&zone=a");
        fixture.consume("rfid:mm:sim?emit=presence&zone=b");

        assertThatThrownBy(() -> new OperationClient(fixture, "rfid:mm:sim?operation=present").call("present"))
                .hasMessageContaining("Set the same presenceGroup");
    }

    @Test
    void aListedTagCanBeTheBodyOfAnOperation() {
        String uri = fixture.serveTcp(reader);
        fixture.consume(uri + "?emit=presence&repeatCount=1&ids=" + SGTIN).awaitFirst(SGTIN);
        OperationClient client = OperationClient.allowingAll(fixture, uri + "?arg.bank=user&arg.data=CAFE");

        Object listed = ((List<?>) client.call("present").get("tags")).get(0);

        assertThat(client.send("write", listed)).containsEntry("tagId", SGTIN).containsEntry("verified", true);
    }
}
