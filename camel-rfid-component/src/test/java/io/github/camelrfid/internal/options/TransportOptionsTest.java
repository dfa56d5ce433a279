package io.github.camelrfid.internal.options;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.protocol.llrp.LlrpProtocol;
import java.io.IOException;
import java.time.Duration;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the addresses that result from a URI, without connecting to them. */
class TransportOptionsTest {
    @ParameterizedTest
    @CsvSource({"dock, false, tcp:dock:5084", "dock, true, tcp:dock:5085", "dock:5084, true, tcp:dock:5084"})
    void llrpHasItsOwnDefaultPortForTls(String address, boolean tls, String link) throws IOException {
        TransportOptions options = new TransportOptions(
                tls ? new SSLContextParameters() : null, null, null, 8, 1, "none", "true", true, null, null, 1);

        try (DefaultCamelContext context = new DefaultCamelContext()) {
            EndpointPath path = new EndpointPath(new LlrpProtocol(), Transport.TCP, address);
            assertThat(options.toTarget(path, Duration.ofSeconds(1), context).key())
                    .isEqualTo(link);
        }
    }
}
