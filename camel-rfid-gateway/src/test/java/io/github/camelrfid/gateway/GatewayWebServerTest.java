package io.github.camelrfid.gateway;

import static io.github.camelrfid.gateway.testing.SiteFixture.awaitValue;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.WebhookServer;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Checks what the HTTP API says about a running gateway. */
@Tag("slow")
class GatewayWebServerTest {
    @RegisterExtension
    final SiteFixture fixture = new SiteFixture();

    private final HttpClient client = HttpClient.newHttpClient();
    private Gateway gateway;

    @Test
    void theApiFollowsAReaderAndAnOutputThroughAnOutageAndShowsNoSecret() throws Exception {
        TcpServer reader = fixture.closeAfterTest(
                new MmReader().add(Gen2Tag.of(epc(1)).rssiDbm(-48)).serveTcp());
        WebhookServer webhook = fixture.closeAfterTest(new WebhookServer());
        fixture.environment.put("KEY", "hook-secret");
        gateway = fixture.start("""
                defaults: {emit: presence, linkEvents: true}
                readers: {dock: '%s?zone=bay&accessPassword=1A2B3C4D'}
                outputs: {erp: '%s?key={{env:KEY}}'}
                """.formatted(reader.uri(), webhook.url()));

        awaitBody("health/ready", "\"UP\"");
        awaitBody("api/tags?zone=bay&q=(21)1", "\"rssiDbm\":-48");
        assertThat(awaitBody("api/tags/" + epc(1), "\"type\":\"arrived\"")).contains("\"rssiDbm\":[-48");
        assertThat(get("api/status").body()).contains("{\"name\":\"bay\",\"tags\":1}");
        assertThat(get("api/readers").body())
                .contains("\"link\":\"mm:tcp:127.0.0.1:", "\"state\":\"up\"")
                .doesNotContain("\"reads\":0,");
        assertThat(awaitBody("metrics", "camel_rfid_output_delivered_total{output=\"erp\"} 2.0"))
                .contains("reader=\"dock\"", "jvm_memory_used_bytes");

        webhook.replyBody = "The key hook-secret has expired";
        webhook.statusOfBody = body -> 503;
        reader.close();

        assertThat(awaitBody("health/ready", "The output erp cannot deliver")).contains("dock", "is unavailable");
        assertThat(get("health/ready").statusCode()).isEqualTo(503);
        assertThat(get("health/live").statusCode()).isEqualTo(200);
        awaitBody("api/readers", "\"state\":\"down\"");
        assertThat(get("api/outputs").body())
                .contains("\"state\":\"down\"", "503")
                .doesNotContain("\"backlog\":0");
        assertThat(get("metrics").body()).contains("camel_rfid_output_up{output=\"erp\"} 0.0");
        for (String path : List.of("health/ready", "metrics", "api/status", "api/readers", "api/outputs")) {
            assertThat(get(path).body()).doesNotContain("1A2B3C4D", "hook-secret");
        }
    }

    @Test
    void aPortInUseStopsTheStartAndReleasesTheDataDirectory() throws Exception {
        String readers = "readers: {dock: 'rfid:mm:sim'}";
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Path file = Files.writeString(
                    fixture.path("site.yaml"), readers + "\nhttp: {port: " + taken.getLocalPort() + "}");

            assertThatThrownBy(() -> Gateway.start(SiteFile.read(file)))
                    .hasMessageContaining("the port is already in use");
        }
        gateway = fixture.start(readers);

        awaitBody("health/ready", "\"UP\"");
    }

    private String awaitBody(String path, String text) {
        return awaitValue(() -> get(path).body(), body -> body.contains(text));
    }

    private HttpResponse<String> get(String path) throws Exception {
        return client.send(
                HttpRequest.newBuilder(URI.create(gateway.url() + path)).build(), HttpResponse.BodyHandlers.ofString());
    }
}
