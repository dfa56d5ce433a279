package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests operations on a tag with a weak signal, which misses a command or an inventory, or fails in the middle of a
 * write.
 */
@ParameterizedClass
@EnumSource(UhfProtocolFixture.class)
class WeakTagTest {
    private static final String WRITE = "{'tagId':'" + SGTIN + "','bank':'user','offset':1,'data':'%s'}";
    private static final String READ = "{'tagId':'" + SGTIN + "','bank':'epc','offset':2,'count':6}";
    private static final String SET_PASSWORD = "{'tagId':'" + SGTIN + "','newKillPassword':'1A2B3C4D'}";
    private static final String WRITE_EPC = "{'tagId':'" + SGTIN + "','epc':'" + OTHER_EPC + "'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Parameter
    UhfProtocolFixture protocol;

    private final Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword("87654321");
    private SimulatedReader reader;
    private OperationClient client;

    @BeforeEach
    void connect() {
        reader = protocol.newReader(tag);
        client = OperationClient.allowingAll(fixture, protocol.serve(fixture, reader));
    }

    /**
     * Skips the test for LLRP. An LLRP reader reports a tag's error in a separate message, and not as the status of its
     * reply. {@code LlrpAccessFaultTest} covers those errors.
     */
    private void assumeErrorsAreStatusCodes() {
        assumeTrue(protocol != UhfProtocolFixture.LLRP);
    }

    private Fault noTag(int command) {
        return Fault.refuse(protocol == UhfProtocolFixture.MM ? 0x15 : 0x01).on(command);
    }

    private Fault tooLittlePower(int command) {
        return Fault.refuse(protocol == UhfProtocolFixture.MM ? 0xBB : 0x02).on(command);
    }

    private void missFirstInventoryAfterTheChange() {
        // The tag is hidden when this counter reaches 1, so that it misses the inventory that verifies the write. On
        // llrp, an extra inventory comes first and executes the write, so the counter starts at -1.
        AtomicInteger rounds = new AtomicInteger(protocol == UhfProtocolFixture.LLRP ? -1 : 0);
        reader.onRequest(request -> {
            if (request.code() == protocol.inventoryCode && !reader.changes().isEmpty()) {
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
        assumeErrorsAreStatusCodes();
        reader.inject(noTag(protocol.readCode).times(2));
        assertThat(client.call("read", READ)).containsEntry("data", SGTIN);

        reader.clearRequests();
        reader.inject(noTag(protocol.readCode).always());
        assertThatThrownBy(() -> client.call("read", READ)).isInstanceOf(TagNotFoundException.class);
        assertThat(reader.requests(protocol.readCode)).hasSize(3);
    }

    @Test
    void aReadBackIsRetriedAndTheChangeIsNot() {
        assumeErrorsAreStatusCodes();
        reader.inject(noTag(protocol.readCode));
        assertThat(client.call("write", WRITE, "CAFE")).containsEntry("verified", true);
        reader.inject(noTag(protocol.readCode));
        assertThat(client.call("setPassword", SET_PASSWORD)).containsEntry("verified", true);
        reader.inject(noTag(protocol.writeCode));
        assertThatThrownBy(() -> client.call("write", WRITE, "F00D")).isInstanceOf(TagNotFoundException.class);

        assertThat(reader.requests(protocol.writeCode)).hasSize(3);
    }

    @Test
    void oneMissedInventoryDoesNotVerifyAKill() {
        reader.inject(Fault.forgetWrite().on(protocol.killCode));
        missFirstInventoryAfterTheChange();

        assertThatThrownBy(() -> client.call("kill", "{'tagId':'%s','killPassword':'87654321'}", SGTIN))
                .isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void oneMissedInventoryDoesNotVerifyAnEpcThatAnotherTagHas() {
        reader.add(Gen2Tag.of(OTHER_EPC)).inject(Fault.forgetWrite().on(protocol.writeEpcCode));
        missFirstInventoryAfterTheChange();

        assertThatThrownBy(() -> client.call("writeEpc", WRITE_EPC)).isInstanceOf(VerificationFailedException.class);
    }

    @Test
    void oneMissedInventoryDoesNotFailTheVerificationOfANewEpc() {
        missFirstInventoryAfterTheChange();

        assertThat(client.call("writeEpc", WRITE_EPC)).containsEntry("verified", true);
    }

    @Test
    void aRefusedWriteSaysThatTheTagMayBePartlyChanged() {
        assumeErrorsAreStatusCodes();
        assertPartlyChanged(tooLittlePower(protocol.writeCode), "write", WRITE.formatted("CAFEF00D"));
        assertPartlyChanged(
                tooLittlePower(protocol.writeCode).after(1),
                "write",
                WRITE.formatted(UhfProtocolFixture.distinctWords(100)));
        assertPartlyChanged(tooLittlePower(protocol.writeCode), "setPassword", SET_PASSWORD);
        assertPartlyChanged(tooLittlePower(protocol.writeEpcCode), "writeEpc", WRITE_EPC);
    }

    private void assertPartlyChanged(Fault fault, String operation, String arguments) {
        reader.inject(fault);
        assertThatThrownBy(() -> client.call(operation, arguments))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("may be partly changed");
    }
}
