package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Story.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PresentTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader =
            new MmReader().add(Gen2Tag.of(SGTIN).antenna(1), Gen2Tag.of(OTHER).antenna(2));

    private static List<String> tags(Map<String, Object> result) {
        return ((List<?>) result.get("tags"))
                .stream()
                        .map(tag -> ((Map<?, ?>) tag).get("zone") + " " + ((Map<?, ?>) tag).get("tagId"))
                        .toList();
    }

    @Test
    void itTellsWhatIsInAZoneEvenWhileTheReaderIsAway() {
        String uri = rig.tcp(reader);
        Inbox inbox = rig.consume(uri + "?emit=presence&zones=1:dock,2:7,3:yard&readerName=door&repeatCount=1");
        inbox.atLeast(2);
        reader.powerOff();
        Desk desk = new Desk(rig, uri + "?operation=present");
        String seen = inbox.first(SGTIN).toMap().get("time").toString();

        assertThat(desk.ask("present", "{'zone':'dock'}").toString())
                .startsWith(("{'zone':'dock','count':1,'tags':[{'tagType':'gen2','tagId':'" + SGTIN
                                + "','zone':'dock','reader':'door'," + "'firstSeen':'" + seen + "','lastSeen':'" + seen
                                + "','readCount':1,'epc':{'scheme':'sgtin-96',")
                        .replace('\'', '"'));
        assertThat(tags(desk.ask("present", "{'zone':7}"))).containsExactly("7 " + OTHER);
        assertThat(tags(desk.ask("present", "{'zone':'yard'}"))).isEmpty();
        assertThat(tags(desk.ask("present"))).containsExactlyInAnyOrder("dock " + SGTIN, "7 " + OTHER);
        assertThat(desk.ask("present", "{'limit':0}")).hasToString("{\"count\":2,\"tags\":[],\"incomplete\":true}");
        assertThatThrownBy(() -> desk.ask("present", "{'zone':'dok'}"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("Did you mean 'dock'?");
    }

    @Test
    void aGroupIsAskedByItsNameOrThroughAnyOfItsReadersAndNoLinkIsOpenedForIt() {
        String uri = rig.tcp(reader);
        Inbox door = rig.consume(uri + "?emit=presence&presenceGroup=site&zone=dock&departAfter=300ms&delay=10");
        Inbox hf =
                rig.consume("rfid:rrhf:sim?emit=presence&presenceGroup=site&zone=desk&departAfter=300ms&ids=" + LABEL);
        expect(hf, LABEL, "arrived desk");
        door.atLeast(2);
        reader.clear();
        door.atLeast(4);
        SohReader outsider = new SohReader();

        assertThat(tags(Desk.open(rig, uri).ask("present"))).containsExactly("desk " + LABEL);
        assertThat(tags(new Desk(rig, rig.tcp(outsider) + "?operation=present&presenceGroup=site&arg.zone=desk")
                        .ask("present")))
                .containsExactly("desk " + LABEL);
        assertThat(outsider.totalLinks()).isZero();
    }

    @Test
    void aRouteMayAskAboutItsOwnSiteOfReadersThatDialIn() {
        int port = Rig.freePort();
        String uri = "rfid:mm:listen:127.0.0.1:" + port;
        Queue<Map<String, Object>> answers = new ConcurrentLinkedQueue<>();
        Inbox inbox = rig.consume(
                uri + "?emit=presence&zone=dock&ids=" + SGTIN,
                route -> route.enrich(uri + "?operation=present", (event, answer) -> {
                    answers.add(answer.getMessage().getBody(OperationResult.class));
                    return event;
                }));

        rig.own(reader.dial(port));

        inbox.first(SGTIN);
        assertThat(answers).map(PresentTest::tags).containsExactly(List.of("dock " + SGTIN));
    }

    @Test
    void whereNothingTracksItDoesNotAnswerThatNothingIsThere() throws Exception {
        Inbox inbox = rig.consume("rfid:mm:sim?emit=presence&presenceGroup=site");
        assertThatThrownBy(() -> new Desk(rig, "rfid:mm:sim?operation=present&presenceGroup=sight").ask("present"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContainingAll("presenceGroup 'sight'", "site");

        rig.context().getRouteController().stopRoute(inbox.routeId());

        assertThatThrownBy(() -> new Desk(rig, "rfid:mm:sim?operation=present").ask("present"))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("emit=presence");
    }

    @Test
    void twoTrackersOnOneReaderMustBeToldApart() {
        rig.consume("rfid:mm:sim?emit=presence&zone=a");
        rig.consume("rfid:mm:sim?emit=presence&zone=b");

        assertThatThrownBy(() -> new Desk(rig, "rfid:mm:sim?operation=present").ask("present"))
                .hasMessageContaining("Name one with presenceGroup");
    }

    @Test
    void aTagThatItListsCanBeTheBodyOfAnOperation() {
        String uri = rig.tcp(reader);
        rig.consume(uri + "?emit=presence&repeatCount=1&ids=" + SGTIN).first(SGTIN);
        Desk desk = Desk.open(rig, uri + "?arg.bank=user&arg.data=CAFE");

        Object listed = ((List<?>) desk.ask("present").get("tags")).get(0);

        assertThat(desk.send("write", listed)).containsEntry("tagId", SGTIN).containsEntry("verified", true);
    }
}
