package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tags that send XPC words between their PC and their EPC. */
class XpcTagTest {
    private static final String KILL = "{'tagId':'%s','killPassword':'87654321'}";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).pcFlags(0x0400).xpc("0080").killPassword("87654321");
    private final Gen2Tag neighbour = Gen2Tag.of(OTHER).rssiDbm(-30).killPassword("87654321");
    private final String neighbourBefore = Uhf.stateOf(neighbour);

    @AfterEach
    void theNeighbourIsUntouched() {
        assertThat(Uhf.stateOf(neighbour)).isEqualTo(neighbourBefore);
    }

    @ParameterizedTest
    @CsvSource({"MM,inventory", "MM,push", "SOH,inventory", "SOH,database"})
    void everySourceReportsTheWordsApartFromTheId(Uhf family, String source) {
        Gen2Tag twoWords = Gen2Tag.of(OTHER).xpc("80801234");
        SimulatedReader reader = family.reader(tag, twoWords).readContinuously(!source.equals("inventory"));
        Inbox inbox = rig.consume(rig.tcp(reader) + "?source=" + source);
        if (source.equals("push")) {
            Rig.until(() -> {
                reader.push(tag, twoWords);
                return inbox.ids().contains(OTHER);
            });
        }

        TagEvent event = inbox.first(SGTIN);

        assertThat(event.toMap())
                .containsEntry("pc", "3E00")
                .containsEntry("xpc", "0080")
                .containsKey("epc");
        assertThat(inbox.first(OTHER).xpc()).isEqualTo("80801234");
        assertThat(TagEvent.fromJson(event.toJson()).read()).isEqualTo(event.read());
        assertThatThrownBy(() -> TagEvent.fromJson(event.toJson().replace("\"0080\"", "\"80\"")))
                .hasMessageContaining("'xpc'");
    }

    @Test
    void presenceEventsCarryTheWordsToo() {
        Inbox inbox = rig.consume(rig.tcp(Uhf.MM.reader(tag)) + "?emit=presence");

        assertThat(inbox.first(SGTIN).toMap()).containsEntry("type", "arrived").containsEntry("xpc", "0080");
    }

    @Test
    void theSimulatedDatabaseListsTheEpc() {
        assertThat(new SohReader().store(tag).database()).containsExactly(SGTIN);
    }

    @ParameterizedTest
    @EnumSource(Uhf.class)
    void operationsFindTheTagByItsEpc(Uhf family) {
        Desk desk = Desk.open(rig, rig.tcp(family.reader(neighbour, tag)));
        String data = Uhf.words(70);

        assertThat(desk.ask("write", "{'tagId':'%s','bank':'user','offset':1,'data':'%s'}", SGTIN, data))
                .containsEntry("verified", true);
        assertThat(desk.ask("read", "{'tagId':'%s','bank':'user','offset':1,'count':70}", SGTIN))
                .containsEntry("data", data);
        if (family == Uhf.MM) {
            desk.ask("lock", "{'tagId':'%s','areas':'user'}", SGTIN);
            assertThat(tag.lock(Gen2Tag.Area.USER)).isEqualTo(Gen2Tag.Lock.LOCKED);
        }
        assertThatThrownBy(() -> desk.ask("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, Uhf.words(30)))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("29 words");
        assertThat(desk.ask("writeEpc", "{'tagId':'%s','epc':'ABCD1234'}", SGTIN))
                .containsEntry("verified", true);
        assertThat(tag.pc() + tag.id()).isEqualTo("1400ABCD1234");
        assertThat(desk.ask("kill", KILL, "ABCD1234")).containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"MM,0880", "MM,80801234", "MM,''", "SOH,0880", "SOH,80801234", "SOH,''"})
    void theWordsMayChangeBeforeAndAfterAWrite(Uhf family, String changed) {
        SimulatedReader reader = family.reader(neighbour, tag);
        reader.onRequest(request -> {
            if (request.code() == family.read) {
                tag.xpc(reader.changes().isEmpty() ? changed : "0040");
            }
        });

        assertThat(Desk.open(rig, rig.tcp(reader))
                        .ask("write", "{'tagId':'%s','bank':'user','offset':1,'data':'CAFE'}", SGTIN))
                .containsEntry("verified", true);
        assertThat(reader.changes()).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(Uhf.class)
    void twoTagsThatDifferOnlyInTheirXpcAreNotChanged(Uhf family) {
        SimulatedReader reader =
                family.reader(tag, Gen2Tag.of(SGTIN).pcFlags(0x0400).xpc("0040"));

        assertThatThrownBy(() -> Desk.open(rig, rig.tcp(reader)).ask("kill", KILL, SGTIN))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("more than one tag");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void anMmReaderThatMatchesOnTheSentWordsStillReachesTheTag() {
        MmReader reader = new MmReader().add(neighbour, tag);
        // The simulator matches on memory, so the test translates each match before a tag command.
        reader.onRequest(request -> {
            if (request.code() == Uhf.MM.read || request.code() == Uhf.MM.kill) {
                boolean withXpc = reader.requests(0x2D).stream()
                        .anyMatch(match -> match.data().equals("020E0080" + SGTIN));
                reader.setting(0x2C, withXpc ? "020C" + SGTIN : "0202FFFF");
            }
        });

        assertThat(Desk.open(rig, rig.tcp(reader)).ask("kill", KILL, SGTIN)).containsEntry("verified", true);
        assertThat(tag.isKilled()).isTrue();
    }
}
