package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.LlrpToolkitClient.message;
import static io.github.camelrfid.simulator.LlrpToolkitClient.parameter;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.llrp.ltk.generated.messages.GET_ACCESSSPECS_RESPONSE;
import org.llrp.ltk.types.LLRPParameter;

/** Tests AccessSpecs: which tags they target, how long they live, and their result codes. */
@Tag("slow")
class LlrpAccessTest extends LlrpTestSupport {
    private static final String WRITE_BEEF = parameter(342, "0001 00000000 C0 0000 0002 BEEF F00D");

    /** Returns a spec that runs once, on a tag with exactly the given 96-bit EPC. */
    private static String accessSpec(String epc, String... operations) {
        String target = parameter(339, "60 0010 0070 F800", "FF".repeat(12), "0070 3000", epc);
        return parameter(
                207,
                ID_1,
                "0000 01 00",
                ALL,
                parameter(208, "01 0001"),
                parameter(209, parameter(338, target), String.join("", operations)));
    }

    /** Runs operations on the tag with the EPC {@code NEAR}, and returns the fields of each result in hex. */
    private List<String> access(LlrpToolkitClient client, String... operations) throws IOException {
        client.call(40, accessSpec(NEAR, operations));
        client.call(42, ID_1);
        return inventory(client, aiSpec(ONE_ROUND), AT_END).get(0).getAccessCommandOpSpecResultList().stream()
                .map(result -> HexStringTestClient.HEX
                        .formatHex(((LLRPParameter) result).encodeBinary().toByteArray())
                        .substring(8))
                .toList();
    }

    @Test
    void operationsRunInOrderUntilOneFails() throws IOException {
        String read = parameter(341, "0002 00000000 C0 0001 0001");
        String readPastTheEnd = parameter(341, "0003 00000000 C0 0100 0001");

        assertThat(access(connect(), WRITE_BEEF, read, readPastTheEnd, read))
                .containsExactly("0000010002", "0000020001F00D", "0100030000");
        assertThat(far.memory(Bank.USER, 0, 1)).isEqualTo("0000");
        assertThat(reader.accessSpecIds()).isEmpty();
        assertThat(reader.changes()).extracting(Request::code).containsExactly(40);
    }

    @Test
    void aSpecOutlivesItsConnectionAndRunsOnceWhenItsTagAppears() throws IOException {
        reader.clear().readContinuously(true);
        LlrpToolkitClient client = connect();
        client.call(40, accessSpec(NEAR, WRITE_BEEF));
        client.call(42, ID_1);
        assertThat(client.query(GET_ACCESSSPECS_RESPONSE.class, 44)
                        .getAccessSpecList()
                        .get(0)
                        .getCurrentState()
                        .intValue())
                .isEqualTo(1);
        hangUp(client);

        Gen2Tag longer = Gen2Tag.of(NEAR + "0001");
        Gen2Tag twin = Gen2Tag.of(NEAR);
        reader.add(longer).add(near).add(twin);
        assertThat(Stream.of(longer, near, twin).map(tag -> tag.memory(Bank.USER, 0, 1)))
                .containsExactly("0000", "BEEF", "0000");
        assertThat(reader.tagChanges()).isEqualTo(1);
        assertThat(connect().status(41, ID_1)).isEqualTo("51/101");
    }

    @Test
    void aLeftoverSpecBlocksItsIdUntilARestart() throws IOException {
        reader.execute(message(40, 1, accessSpec(NEAR, WRITE_BEEF)));
        assertThat(connect().status(40, accessSpec(FAR, WRITE_BEEF))).isEqualTo("50/101");
        reader.powerOff();
        reader.powerOn();
        assertThat(reader.accessSpecIds()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"00, LOCKED", "01, LOCKED_FOR_EVER", "02, OPEN_FOR_EVER", "03, OPEN"})
    void eachPrivilegeSetsItsLockState(String privilege, Lock expected) throws IOException {
        near.accessPassword("12345678").lock(Area.USER, expected == Lock.LOCKED ? Lock.OPEN : Lock.LOCKED);
        assertThat(access(connect(), parameter(344, "0001 12345678", parameter(345, privilege, "04"))))
                .containsExactly("000001");
        assertThat(near.lock(Area.USER)).isEqualTo(expected);
        assertThat(near.lock(Area.EPC)).isEqualTo(Lock.OPEN);
    }

    @ParameterizedTest
    @CsvSource({
        "false, 342, 00000000 40 0002 0001 BEEF, 02",
        "false, 347, 12345678 C0 0100 0001 BEEF, 01",
        "false, 342, 0BADC0DE C0 0000 0001 BEEF, 05",
        "true, 342, 0BADC0DE C0 0000 0001 BEEF, 04",
        "false, 343, 00000000, 01",
        "false, 343, 0BADC0DE, 04",
        "true, 343, 0BADC0DE, 03",
        "true, 343, 87654321, 00"
    })
    void resultCodesDependOnTheOperationAndTheMake(boolean impinj, int type, String fields, String code)
            throws IOException {
        near.accessPassword("12345678").killPassword("87654321").lock(Area.EPC, Lock.LOCKED);
        LlrpToolkitClient client = impinj ? connectTo(LlrpReader.Variant.IMPINJ) : connect();
        assertThat(access(client, parameter(type, "0001", fields)))
                .singleElement()
                .asString()
                .startsWith(code);
        assertThat(near.isKilled()).isEqualTo(code.equals("00"));
    }

    @Test
    void faultsActWhenTheSpecRuns() throws IOException {
        LlrpToolkitClient client = connect();
        reader.inject(Fault.forgetWrite());
        assertThat(access(client, WRITE_BEEF)).containsExactly("0000010002");
        assertThat(near.memory(Bank.USER, 0, 2)).isEqualTo("00000000");

        reader.inject(Fault.tagLeaves());
        assertThat(access(client, WRITE_BEEF)).containsExactly("0500010001");
        assertThat(near.memory(Bank.USER, 0, 2)).isEqualTo("BEEF0000");
        assertThat(reader.tags()).containsExactly(far);
    }

    @Test
    void anImpinjReaderLimitsTheSizeOfOperations() throws IOException {
        LlrpToolkitClient client = connectTo(LlrpReader.Variant.IMPINJ);
        String blockWrite = parameter(347, "0001 00000000 C0 0000 0020", "0000".repeat(32));
        for (String operations : List.of(
                parameter(341, "0001 00000000 C0 0000 0000"),
                parameter(341, "0001 00000000 C0 0000 003D"),
                parameter(342, "0001 00000000 C0 0000 0021", "0000".repeat(33)),
                blockWrite.repeat(3),
                WRITE_BEEF.repeat(9))) {
            assertThat(client.status(40, accessSpec(NEAR, operations))).isEqualTo("50/101");
        }
        client.call(40, accessSpec(NEAR, blockWrite.repeat(2)));
    }
}
