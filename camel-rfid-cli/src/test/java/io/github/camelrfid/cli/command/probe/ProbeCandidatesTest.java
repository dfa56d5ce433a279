package io.github.camelrfid.cli.command.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.error.CliException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ProbeCandidatesTest {
    /** The test only lists the URIs, and connects to none of them. */
    @Test
    void aRandomAddressNeverAddsAnOptionToTheUris() {
        List<String> pieces = List.of(
                "tcp",
                "usb",
                "serial",
                "rfid:mm:",
                ":",
                "/",
                "1",
                ".",
                "-",
                "?",
                "&",
                "[",
                "]",
                " ",
                "\n",
                "04D8",
                "COM");
        Random random = new Random(19);
        for (int round = 0; round < 2000; round++) {
            String address = random.ints(random.nextInt(7), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                assertThat(new ProbeCandidates(address).all().get(0).uri())
                        .matches("rfid:mm:(tcp|serial|usb)(:[^?&]+)?");
            } catch (CliException e) {
                assertThat(e).hasMessageStartingWith("Give one address");
            }
        }
    }
}
