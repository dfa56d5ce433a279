package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests tags that send extended protocol control (XPC) words between their PC and their EPC. */
class XpcTagTest {
    private static final String KILL = "{'tagId':'%s','killPassword':'87654321'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).pcFlags(0x0400).xpc("0080").killPassword("87654321");
    private final Gen2Tag neighbour = Gen2Tag.of(OTHER_EPC).rssiDbm(-30).killPassword("87654321");
    private final String neighbourBefore = UhfProtocolFixture.stateOf(neighbour);

    @AfterEach
    void theNeighbourIsUntouched() {
        assertThat(UhfProtocolFixture.stateOf(neighbour)).isEqualTo(neighbourBefore);
    }

    @ParameterizedTest
    @CsvSource({"MM,inventory", "MM,push", "SOH,inventory", "SOH,database"})
    void everySourceReportsTheXpcSeparatelyFromTheTagId(UhfProtocolFixture protocol, String source) {
        Gen2Tag twoWords = Gen2Tag.of(OTHER_EPC).xpc("80801234");
        SimulatedReader reader = protocol.newReader(tag, twoWords).readContinuously(!source.equals("inventory"));
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?source=" + source);
        if (source.equals("push")) {
            CamelRfidExtension.awaitUntil(() -> {
                reader.push(tag, twoWords);
                return collector.tagIds().contains(OTHER_EPC);
            });
        }

        TagEvent event = collector.awaitFirst(SGTIN);

        assertThat(event.toMap())
                .containsEntry("pc", "3E00")
                .containsEntry("xpc", "0080")
                .containsKey("epc");
        assertThat(collector.awaitFirst(OTHER_EPC).xpc()).isEqualTo("80801234");
        assertThat(TagEvent.fromJson(event.toJson()).read()).isEqualTo(event.read());
        assertThatThrownBy(() -> TagEvent.fromJson(event.toJson().replace("\"0080\"", "\"80\"")))
                .hasMessageContaining("'xpc'");
    }

    @Test
    void presenceEventsIncludeTheXpc() {
        EventCollector collector =
                fixture.consume(fixture.serveTcp(UhfProtocolFixture.MM.newReader(tag)) + "?emit=presence");

        assertThat(collector.awaitFirst(SGTIN).toMap())
                .containsEntry("type", "arrived")
                .containsEntry("xpc", "0080");
    }

    @Test
    void theSimulatedDatabaseListsTheEpcWithoutTheXpc() {
        assertThat(new SohReader().store(tag).database()).containsExactly(SGTIN);
    }

    @ParameterizedTest
    @EnumSource(UhfProtocolFixture.class)
    void operationsFindTheTagByItsEpc(UhfProtocolFixture protocol) {
        OperationClient client =
                OperationClient.allowingAll(fixture, protocol.serve(fixture, protocol.newReader(neighbour, tag)));
        String data = UhfProtocolFixture.distinctWords(70);

        assertThat(client.call("write", "{'tagId':'%s','bank':'user','offset':1,'data':'%s'}", SGTIN, data))
                .containsEntry("verified", true);
        assertThat(client.call("read", "{'tagId':'%s','bank':'user','offset':1,'count':70}", SGTIN))
                .containsEntry("data", data);
        if (protocol == UhfProtocolFixture.MM) {
            client.call("lock", "{'tagId':'%s','areas':'user'}", SGTIN);
            assertThat(tag.lock(Gen2Tag.Area.USER)).isEqualTo(Gen2Tag.Lock.LOCKED);
        }
        assertThatThrownBy(() -> client.call(
                        "writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, UhfProtocolFixture.distinctWords(30)))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("29 words");
        assertThat(client.call("writeEpc", "{'tagId':'%s','epc':'ABCD1234'}", SGTIN))
                .containsEntry("verified", true);
        assertThat(tag.pc() + tag.id()).isEqualTo("1400ABCD1234");
        assertThat(client.call("kill", KILL, "ABCD1234")).containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"MM,0880", "MM,80801234", "MM,''", "SOH,0880", "SOH,80801234", "SOH,''"})
    void theXpcMayChangeBeforeAndAfterAWrite(UhfProtocolFixture protocol, String changed) {
        SimulatedReader reader = protocol.newReader(neighbour, tag);
        reader.onRequest(request -> {
            if (request.code() == protocol.readCode) {
                tag.xpc(reader.changes().isEmpty() ? changed : "0040");
            }
        });

        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("write", "{'tagId':'%s','bank':'user','offset':1,'data':'CAFE'}", SGTIN))
                .containsEntry("verified", true);
        assertThat(reader.changes()).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(UhfProtocolFixture.class)
    void twoTagsThatDifferOnlyInTheirXpcAreNotChanged(UhfProtocolFixture protocol) {
        SimulatedReader reader =
                protocol.newReader(tag, Gen2Tag.of(SGTIN).pcFlags(0x0400).xpc("0040"));

        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("kill", KILL, SGTIN))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("more than one tag");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aLongSohReadDoesNotContinueOnAnotherTagWithTheSameEpc() {
        SimulatedReader reader = UhfProtocolFixture.SOH.newReader(
                tag, Gen2Tag.of(SGTIN).pcFlags(0x0400).xpc("0040"));
        AtomicInteger reads = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == UhfProtocolFixture.SOH.readCode && reads.incrementAndGet() == 2) {
                reader.remove(tag);
            }
        });

        assertThatThrownBy(() -> OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("read", "{'tagId':'%s','bank':'user','offset':0,'count':70}", SGTIN))
                .isInstanceOf(TagNotFoundException.class);
    }

    @Test
    void anMmReaderThatIncludesTheXpcInItsMatchStillReachesTheTag() {
        MmReader reader = new MmReader().add(neighbour, tag);
        // Imitate a reader that finds the tag only if the host's EPC filter includes the XPC word. The simulator has no
        // such mode, so the test overwrites the filter before each read or kill. The new filter matches the tag only if
        // the host has sent a filter with the XPC word.
        reader.onRequest(request -> {
            if (request.code() == UhfProtocolFixture.MM.readCode || request.code() == UhfProtocolFixture.MM.killCode) {
                boolean withXpc = reader.requests(0x2D).stream()
                        .anyMatch(match -> match.data().equals("020E0080" + SGTIN));
                reader.setting(0x2C, withXpc ? "020C" + SGTIN : "0202FFFF");
            }
        });

        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("kill", KILL, SGTIN))
                .containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }
}
