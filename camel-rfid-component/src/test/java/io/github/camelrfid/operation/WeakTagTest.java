package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A tag that misses a command or an inventory, or refuses in the middle of a write. */
@ParameterizedClass
@EnumSource(Uhf.class)
class WeakTagTest {
    private static final String WRITE = "{'tagId':'" + SGTIN + "','bank':'user','offset':1,'data':'%s'}";
    private static final String READ = "{'tagId':'" + SGTIN + "','bank':'epc','offset':2,'count':6}";
    private static final String SET_PASSWORD = "{'tagId':'" + SGTIN + "','newKillPassword':'1A2B3C4D'}";
    private static final String WRITE_EPC = "{'tagId':'" + SGTIN + "','epc':'" + OTHER + "'}";

    @RegisterExtension
    final Rig rig = new Rig();

    @Parameter
    Uhf family;

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword("87654321");
    private SimulatedReader reader;
    private Desk desk;

    @BeforeEach
    void connect() {
        reader = family.reader(tag);
        desk = Desk.open(rig, rig.tcp(reader));
    }

    private Fault noTag(int command) {
        return Fault.refuse(family == Uhf.MM ? 0x15 : 0x01).on(command);
    }

    private Fault tooLittlePower(int command) {
        return Fault.refuse(family == Uhf.MM ? 0xBB : 0x02).on(command);
    }

    private void missFirstInventoryAfterTheChange() {
        AtomicInteger rounds = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == family.inventory && !reader.changes().isEmpty()) {
                int round = rounds.incrementAndGet();
                if (round == 1) {
                    reader.remove(tag);
                } else if (round == 2) {
                    reader.add(tag);
                }
            }
        });
    }

    @Test
    void aReadIsTriedThreeTimes() {
        reader.inject(noTag(family.read).times(2));
        assertThat(desk.ask("read", READ)).containsEntry("data", SGTIN);

        reader.clearRequests();
        reader.inject(noTag(family.read).always());
        assertThatThrownBy(() -> desk.ask("read", READ)).isInstanceOf(TagNotFoundException.class);
        assertThat(reader.requests(family.read)).hasSize(3);
    }

    @Test
    void aReadBackIsRetriedAndTheChangeIsNot() {
        reader.inject(noTag(family.read));
        assertThat(desk.ask("write", WRITE, "CAFE")).containsEntry("verified", true);
        reader.inject(noTag(family.read));
        assertThat(desk.ask("setPassword", SET_PASSWORD)).containsEntry("verified", true);
        reader.inject(noTag(family.write));
        assertThatThrownBy(() -> desk.ask("write", WRITE, "F00D")).isInstanceOf(TagNotFoundException.class);

        assertThat(reader.requests(family.write)).hasSize(3);
    }

    @Test
    void oneMissedInventoryDoesNotVerifyAKill() {
        reader.inject(Fault.forgetWrite().on(family.kill));
        missFirstInventoryAfterTheChange();

        assertThatThrownBy(() -> desk.ask("kill", "{'tagId':'%s','killPassword':'87654321'}", SGTIN))
                .isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void oneMissedInventoryDoesNotVerifyAnEpcThatAnotherTagHas() {
        reader.add(Gen2Tag.of(OTHER)).inject(Fault.forgetWrite().on(family.writeEpc));
        missFirstInventoryAfterTheChange();

        assertThatThrownBy(() -> desk.ask("writeEpc", WRITE_EPC)).isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void oneMissedInventoryDoesNotFailANewEpc() {
        missFirstInventoryAfterTheChange();

        assertThat(desk.ask("writeEpc", WRITE_EPC)).containsEntry("verified", true);
    }

    @Test
    void aRefusedWriteSaysThatTheTagMayBePartlyChanged() {
        assertPartlyChanged(tooLittlePower(family.write), "write", WRITE.formatted("CAFEF00D"));
        assertPartlyChanged(tooLittlePower(family.write).after(1), "write", WRITE.formatted(Uhf.words(100)));
        assertPartlyChanged(tooLittlePower(family.write), "setPassword", SET_PASSWORD);
        assertPartlyChanged(tooLittlePower(family.writeEpc), "writeEpc", WRITE_EPC);
    }

    private void assertPartlyChanged(Fault fault, String operation, String arguments) {
        reader.inject(fault);
        assertThatThrownBy(() -> desk.ask(operation, arguments))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("may be partly changed");
    }
}
