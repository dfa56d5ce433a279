package io.github.camelrfid.component;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests how {@code updateFirmware} distinguishes a binary image from a JSON request. */
class UpdateFirmwareMessageBodyTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final SohReader reader = new SohReader();

    private static byte[] randomBytesStartingWith(String start) {
        byte[] bytes = new byte[3000];
        new Random(1).nextBytes(bytes);
        System.arraycopy(start.getBytes(UTF_8), 0, bytes, 0, start.length());
        return bytes;
    }

    @Test
    void anImageMayBeginLikeJson() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        for (byte[] image : List.of(
                randomBytesStartingWith("{\""),
                randomBytesStartingWith("{}"),
                randomBytesStartingWith(" \n{ \""),
                randomBytesStartingWith("{\"version\":\"2.1\"}\n"),
                ":020000040800F2\n:00000001FF\n".getBytes(UTF_8))) {
            client.send("updateFirmware", image);

            assertThat(reader.firmwareImage()).isEqualTo(image);
        }
    }

    @Test
    void aMalformedJsonRequestIsNeverFlashedAsAnImage() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        String truncated = "{\"data\":\"00112233";
        for (byte[] request : List.of(
                truncated.getBytes(UTF_8),
                truncated.getBytes(UTF_16),
                Arrays.copyOf(truncated.getBytes(UTF_16LE), 13),
                Arrays.copyOf("{\"da".getBytes(UTF_8), 4096),
                (" ".repeat(100) + truncated).getBytes(UTF_8),
                randomBytesStartingWith(truncated),
                "{".getBytes(UTF_8),
                "{\"d\u00E4ta\":\"0011\"}".getBytes(ISO_8859_1),
                "\"data\":\"0011\"}".getBytes(UTF_8),
                "[{\"data\":\"0011\"}]".getBytes(UTF_8),
                "{'data':'0011'}".getBytes(UTF_8),
                "{data:0011}".getBytes(UTF_8))) {
            assertThatThrownBy(() -> client.send("updateFirmware", request), Arrays.toString(request))
                    .isInstanceOf(InvalidRequestException.class);
        }
        assertThat(reader.changes()).isEmpty();
    }
}
