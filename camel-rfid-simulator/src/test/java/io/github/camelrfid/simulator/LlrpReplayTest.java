package io.github.camelrfid.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the replay of an LLRP recording to a host whose message ids differ from the recorded ids. */
class LlrpReplayTest {
    private static final String GREETING = "043F000000200000000000F600160081000C0000000000000001010000060000";

    @TempDir
    Path folder;

    @Test
    void repliesGetTheHostsIdsAndAcknowledgementsAreIgnored() throws IOException {
        Replay replay = Replay.of(Files.writeString(folder.resolve("llrp.txt"), """
                # camel-rfid recording 1 llrp
                9.000 < %s
                9.001 > 041A 0000000A 00000001
                9.002 < 043E 0000000A 00000001
                9.003 > 0448 0000000A 00000001
                9.004 < 0424 00000012 00000001 011F0008 00000000
                9.005 > 0428 0000000E 00000002 ********
                9.006 < 0464 00000012 00000002 011F0008 00670000
                """.formatted(GREETING)));

        try (HexStringTestClient host = HexStringTestClient.attach(replay)) {
            assertThat(host.takeReceived()).isEqualTo(GREETING);
            assertThat(host.exchange("041A 0000000A 00000063"))
                    .isEqualTo("043E0000000A00000001" + "04240000001200000063011F000800000000");
            assertThat(host.exchange("0448 0000") + host.exchange("000A 00000001"))
                    .isEmpty();
        }
        try (HexStringTestClient host = HexStringTestClient.attach(replay)) {
            assertThat(host.takeReceived()).isEqualTo(GREETING);
            assertThat(host.exchange("0428 0000000E 00000007 12345678")).startsWith("04640000001200000007");
        }
        assertThat(replay.unansweredRequests()).isEmpty();
        assertThat(replay.unplayedLines()).isEmpty();
    }
}
