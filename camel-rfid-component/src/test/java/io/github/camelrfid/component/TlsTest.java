package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.apache.camel.support.jsse.KeyManagersParameters;
import org.apache.camel.support.jsse.KeyStoreParameters;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.apache.camel.support.jsse.TrustManagersParameters;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests TLS connections to a gateway in front of a reader. */
@Tag("slow")
class TlsTest {
    private static final String PASSWORD = "test-only";

    @TempDir
    static Path stores;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));

    @BeforeAll
    static void makeCertificates() throws Exception {
        Map<String, String> names =
                Map.of("gateway", "ip:127.0.0.1", "impostor", "ip:127.0.0.1", "elsewhere", "dns:elsewhere.invalid");
        for (Map.Entry<String, String> name : names.entrySet()) {
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-dname",
                            "CN=" + name.getKey(),
                            "-ext",
                            "san=" + name.getValue(),
                            "-storepass",
                            PASSWORD,
                            "-keystore",
                            stores.resolve(name.getKey()).toString())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
            assertThat(keytool.waitFor()).as(output).isZero();
        }
    }

    private static KeyStoreParameters store(String name) {
        KeyStoreParameters store = new KeyStoreParameters();
        store.setResource("file:" + stores.resolve(name));
        store.setPassword(PASSWORD);
        return store;
    }

    private SSLContext gateway(String certificate) throws Exception {
        KeyManagersParameters keys = new KeyManagersParameters();
        keys.setKeyStore(store(certificate));
        keys.setKeyPassword(PASSWORD);
        SSLContextParameters server = new SSLContextParameters();
        server.setKeyManagers(keys);
        return server.createSSLContext(fixture.context());
    }

    private EventCollector connect(String certificate, String trusted) throws Exception {
        return consume(
                fixture.closeAfterTest(reader.serveTls(gateway(certificate))).uri() + "?", trusted);
    }

    private static SSLContextParameters trusting(String trusted) {
        TrustManagersParameters trust = new TrustManagersParameters();
        trust.setKeyStore(store(trusted));
        SSLContextParameters client = new SSLContextParameters();
        client.setTrustManagers(trust);
        return client;
    }

    private EventCollector consume(String uri, String trusted) {
        fixture.context().getRegistry().bind("tls", trusting(trusted));
        return fixture.consume(uri + "sslContextParameters=#tls&linkEvents=true");
    }

    private void useGlobalParameters() {
        fixture.context().getComponent("rfid", RfidComponent.class).setUseGlobalSslContextParameters(true);
    }

    @Test
    void theGlobalParametersAreUsedOnlyOnRequestAndOnlyOverTcp() throws Exception {
        fixture.context().setSSLContextParameters(trusting("gateway"));
        fixture.consume(fixture.serveTcp(new MmReader().add(Gen2Tag.of(OTHER_EPC))))
                .awaitFirst(OTHER_EPC);

        useGlobalParameters();

        fixture.consume(fixture.closeAfterTest(reader.serveTls(gateway("gateway")))
                        .uri())
                .awaitFirst(SGTIN);
        assertThat(fixture.consume("rfid:mm:sim").awaitFirst(SGTIN)).isNotNull();
    }

    @Test
    void anLlrpReaderIsReadOverTls() throws Exception {
        LlrpReader llrp = new LlrpReader().add(Gen2Tag.of(SGTIN));

        EventCollector route = consume(
                fixture.closeAfterTest(llrp.serveTls(gateway("gateway"))).uri() + "?source=push&", "gateway");

        assertThat(route.awaitFirst(SGTIN).type()).isEqualTo(EventType.READ);
    }

    @Test
    void anEndpointsOwnParametersOverrideTheGlobalParameters() throws Exception {
        fixture.context().setSSLContextParameters(trusting("impostor"));
        useGlobalParameters();

        assertThat(connect("gateway", "gateway").awaitFirst(SGTIN)).isNotNull();
    }

    @Test
    void missingGlobalParametersAreRefusedInsteadOfConnectingWithoutTls() {
        useGlobalParameters();

        assertThatThrownBy(() -> fixture.consume(fixture.serveTcp(reader)))
                .hasStackTraceContaining("no global SSL context parameters");
        assertThat(reader.totalLinks()).isZero();
    }

    @Test
    void aGatewayWithATrustedCertificateIsReadAndReconnected() throws Exception {
        EventCollector collector = connect("gateway", "gateway");
        collector.awaitFirst(SGTIN);

        reader.disconnect();
        reader.add(Gen2Tag.of(OTHER_EPC));

        awaitUntil(() -> reader.totalLinks() == 2);
        collector.awaitFirst(OTHER_EPC);
    }

    @Test
    void aGatewayThatClosesTlsButNotItsSocketCountsAsDisconnected() throws Exception {
        ServerSocket port = fixture.closeAfterTest(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        EventCollector collector =
                consume("rfid:mm:tcp:127.0.0.1:" + port.getLocalPort() + "?source=push&timeout=1h&", "gateway");
        Socket plain = fixture.closeAfterTest(port.accept());
        SSLSocket tls = (SSLSocket)
                gateway("gateway").getSocketFactory().createSocket(plain, "127.0.0.1", plain.getPort(), false);
        tls.setUseClientMode(false);
        tls.startHandshake();

        tls.shutdownOutput();

        assertThat(plain.isOutputShutdown()).isFalse();
        assertThat(collector.awaitFirst(LinkEvent.class, any -> true).reason()).contains("closed the connection");
    }

    @ParameterizedTest
    @CsvSource({"impostor,gateway,certification path", "elsewhere,elsewhere,127.0.0.1"})
    void aCertificateThatIsUntrustedOrForAnotherHostGetsNoCommand(String certificate, String trusted, String cause)
            throws Exception {
        EventCollector collector = connect(certificate, trusted);

        assertThat(collector.awaitFirst(LinkEvent.class, any -> true).reason()).contains("TLS failed", cause);
        assertThat(reader.requests()).isEmpty();
    }
}
