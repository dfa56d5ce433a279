package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import java.util.HexFormat;
import org.llrp.ltk.generated.LLRPMessageFactory;

/** Checks the messages that a simulated LLRP reader has received. */
final class LlrpRequestAssertions {
    static final int START_ROSPEC = 22;
    static final int ADD_ACCESSSPEC = 40;
    static final int DELETE_ACCESSSPEC = 41;
    static final int ENABLE_ACCESSSPEC = 42;

    private LlrpRequestAssertions() {}

    /** Asserts that the LLRP Toolkit parses every request, and encodes it to the same bytes again. */
    static void assertToolkitAgrees(SimulatedReader reader) {
        assertThat(reader.requests().stream()
                        .map(LlrpRequestAssertions::message)
                        .distinct())
                .allSatisfy(hex -> assertThat(LLRPMessageFactory.createLLRPMessage(
                                        HexFormat.of().parseHex(hex))
                                .encodeBinary())
                        .asHexString()
                        .isEqualTo(hex));
    }

    private static String message(Request request) {
        return "%04X%08X00000001%s"
                .formatted(
                        request.action() << 10 | request.code(),
                        10 + request.data().length() / 2,
                        request.data());
    }
}
