package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader.Variant;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests that operations and a consumer's continuous inventory can use one reader at the same time, and that both keep
 * working.
 */
@Tag("slow")
class LlrpAccessDuringInventoryTest extends LlrpEndpointTestBase {
    private static final String WRITE = "{'tagId':'%s','bank':'user','offset':0,'data':'BEEF'}";

    private OperationClient client() {
        return OperationClient.allowingAll(fixture, uri("inventoryTime=20ms"));
    }

    @ParameterizedTest
    @CsvSource({
        "ONE_ACCESS_SPEC, readTid=true",
        "IMPINJ, readTid=true&gen2Session=1&searchMode=tagFocus",
        "ZEBRA, gen2Session=2",
        "EVENTS_BEFORE_REPLY, ids=E2*&antennas=1",
        "OMITS_UNCHANGED_VALUES, startInput=1"
    })
    void aWriteReachesItsTagAndTheInventoryIsRestored(Variant variant, String consumerOptions) throws Exception {
        reader.variants(variant);
        EventCollector route = push(consumerOptions);
        awaitUntil(() -> !reader.requests(MessageType.ENABLE_ROSPEC).isEmpty());
        String inventory = lastRoSpec();
        List<Long> accessSpecs = reader.accessSpecIds();

        client().call("write", WRITE, SGTIN);

        assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 1)).isEqualTo("BEEF");
        assertThat(reader.tagChanges()).isEqualTo(1);
        assertThat(lastRoSpec()).isEqualTo(inventory);
        assertThat(reader.accessSpecIds()).isEqualTo(accessSpecs);
        reader.input(1, true).add(Gen2Tag.of(OTHER_EPC).antenna(1));
        route.awaitFirst(OTHER_EPC);
        assertThat(route.events(TagEvent.class))
                .allMatch(read -> (read.tid() != null) == consumerOptions.contains("readTid"));
    }

    @Test
    void aBlockedRouteDoesNotBlockAWrite() {
        ControllableSink sink = new ControllableSink(ControllableSink.Action.HOLD);
        fixture.consume(uri("source=push&queueSize=2"), sink::appendTo);
        awaitUntil(() -> sink.heldCount() > 0 && !reader.isReading());

        client().call("write", WRITE, SGTIN);

        assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 1)).isEqualTo("BEEF");
        assertThat(reader.isReading()).isFalse();
        sink.completeAll();
    }

    @Test
    void aTagThatPassesDuringAnOperationReachesTheConsumer() {
        EventCollector route = push("");
        route.awaitFirst(SGTIN);
        Gen2Tag passing = Gen2Tag.of(OTHER_EPC);
        reader.onRequest(request -> {
            if (request.code() == MessageType.START_ROSPEC) {
                reader.add(passing);
            } else if (request.code() == MessageType.DELETE_ROSPEC) {
                reader.remove(passing);
            }
        });

        client().call("inventory");

        assertThat(route.awaitFirst(OTHER_EPC).type()).isEqualTo(EventType.READ);
    }

    @Test
    void aTagThatPassesDuringAnAccessIsDeliveredAlthoughItsTidCannotBeRead() {
        EventCollector route = push("readTid=true");
        route.awaitFirst(SGTIN);
        Gen2Tag passing = Gen2Tag.of(OTHER_EPC);
        reader.onRequest(request -> {
            if (request.change()) {
                reader.clear().add(passing, tag);
            } else if (request.code() == MessageType.STOP_ROSPEC) {
                reader.remove(passing);
            }
        });

        client().call("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1));

        route.awaitFirst(epc(1));
        assertThat(route.events(TagEvent.class))
                .filteredOn(read -> read.tid() == null)
                .extracting(read -> read.tagId().toString())
                .containsOnly(OTHER_EPC);
    }

    @Test
    void valuesThatTheReaderOmitsAreStillKnownAfterAFactoryReset() {
        reader.variants(Variant.OMITS_UNCHANGED_VALUES);
        EventCollector route = push("");
        route.awaitFirst(SGTIN);

        client().call("resetConfig");
        reader.add(Gen2Tag.of(OTHER_EPC).antenna(2));

        assertThat(route.awaitFirst(OTHER_EPC).read().antenna()).isEqualTo(2);
    }

    /**
     * The base class adds a check after each test: the LLRP Toolkit must be able to parse every request that was sent.
     * This test therefore also checks the encoding of these operations.
     */
    @Test
    void noOperationShowsAPasswordInTheTraceOrEndsTheInventory() {
        reader.variants(Variant.IMPINJ);
        tag.killPassword("DEADC0DE");
        fixture.logs().enableTrace("io.github.camelrfid");
        EventCollector route = push("");
        OperationClient client = client();

        client.call("info");
        client.call("getConfig");
        client.call("getInputs");
        client.call("setOutput", "{'pin':1,'on':true}");
        client.call("resetConfig");
        client.call("setPassword", "{'tagId':'%s','newAccessPassword':'C0FFEE42'}", SGTIN);
        client.call("lock", "{'tagId':'%s','areas':['user'],'accessPassword':'C0FFEE42'}", SGTIN);
        client.call("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, epc(1));
        client.call("kill", "{'tagId':'%s','killPassword':'DEADC0DE'}", epc(1));

        assertThat(tag.isKilled()).isTrue();
        assertThat(String.join("\n", fixture.logs().lines()).replace(" ", ""))
                .contains("********")
                .doesNotContain("C0FFEE42", "DEADC0DE");
        reader.add(Gen2Tag.of(OTHER_EPC));
        route.awaitFirst(OTHER_EPC);
    }
}
