package io.github.camelrfid.gateway;

import static io.github.camelrfid.gateway.testing.SiteFixture.ODD_NAME;
import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.http.GatewayStatus;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.TestCertificate;
import io.github.camelrfid.gateway.testing.WebhookServer;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class GatewayTest {
    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    private WebhookServer hook;

    @BeforeEach
    void startWebhook() throws IOException {
        hook = site.closeAfterTest(new WebhookServer());
    }

    private static List<String> story(WebhookServer hook) {
        return hook.accepted().stream()
                .map(event -> event.type() + " " + event.reader() + " " + ((TagEvent) event).zone())
                .toList();
    }

    @Test
    void theReadersFormOneGroupWhoseStateSurvivesARestartAndTheirNamesStayText() throws Exception {
        Gen2Tag tag = Gen2Tag.of(epc(1));
        Simulator.mm("a").clear().add(tag);
        Simulator.soh("b").clear();
        WebhookServer departures = site.closeAfterTest(new WebhookServer());
        site.environment.put("ZONE", "RAW({{x}})");
        String yaml = """
                defaults: {emit: presence, departAfter: 300ms, delay: 20}
                readers:
                  "%s": rfid:mm:sim:a
                  b: {uri: 'rfid:soh:sim:b', zone: '{{env:ZONE}}'}
                outputs: {all: '%s', departures: {uri: '%s', events: [departed]}}
                """.formatted(ODD_NAME, hook.url(), departures.url());
        try (Gateway first = site.start(yaml)) {
            awaitUntil(() -> hook.accepted().size() == 1);
        }
        Simulator.mm("a").clear();
        Simulator.soh("b").add(tag);

        site.start(yaml);
        awaitUntil(() -> hook.accepted().size() == 2);
        Simulator.soh("b").clear();

        awaitUntil(() -> hook.accepted().size() == 3 && !departures.accepted().isEmpty());
        assertThat(story(hook))
                .containsExactly("arrived " + ODD_NAME + " " + ODD_NAME, "moved b RAW({{x}})", "departed b RAW({{x}})");
        assertThat(story(departures)).containsExactly("departed b RAW({{x}})");
    }

    @Test
    void readersAndOutputsThatAreDownOrHangNeitherDelayNorDuplicateTheOthersEvents() throws Exception {
        int silent = site.closeAfterTest(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()))
                .getLocalPort();
        Simulator.mm("up").clear().add(Gen2Tag.of(epc(1)), Gen2Tag.of(epc(2)));
        Gateway gateway = site.start("""
                defaults: {emit: presence}
                readers: {down: 'rfid:mm:tcp:127.0.0.1:%d', up: 'rfid:mm:sim:up'}
                outputs:
                  broker: mqtt://127.0.0.1:%d/events
                  stock: jdbc:postgresql://127.0.0.1:%2$d/stock
                  stream: kafka://127.0.0.1:%2$d/tags
                  hanging: http://127.0.0.1:%2$d/hook
                  refusing: http://127.0.0.1:%1$d/hook
                  good: %s
                """.formatted(SiteFixture.freePort(), silent, hook.url()));

        awaitUntil(() -> hook.accepted().size() == 2);
        awaitUntil(() -> gateway.problems().toString().contains("The output refusing cannot deliver"));
        assertThat(gateway.outputs().subList(0, 5)).allMatch(output -> output.backlog() == 2);
        gateway.close();

        assertThat(hook.accepted()).hasSize(2);
        assertThat(Gateway.check(site.read("readers: {up: 'rfid:mm:sim:up'}")))
                .hasSize(5)
                .allMatch(warning -> warning.contains("undelivered events (2)"));
    }

    @Test
    void aFullBacklogReportsItsDropsAndTheOtherOutputsGoOn() throws Exception {
        MmReader reader = Simulator.mm("busy").clear();
        Gateway gateway = site.start("""
                readers: {busy: 'rfid:mm:sim:busy?source=push'}
                outputs:
                  dead: {uri: 'http://127.0.0.1:%d/hook', maxBacklogMegabytes: 1}
                  archive: file:events
                """.formatted(SiteFixture.freePort()));
        AtomicLong events = new AtomicLong();
        gateway.addEventListener(event -> events.incrementAndGet());
        Gen2Tag[] tags =
                IntStream.range(0, 2000).mapToObj(n -> Gen2Tag.of(epc(n))).toArray(Gen2Tag[]::new);

        site.awaitStatus(dead -> {
            reader.push(tags);
            return dead.dropped() > 0;
        });

        awaitUntil(() -> {
            GatewayStatus.OutputStatus dead = gateway.outputs().get(0);
            return gateway.outputs().get(1).delivered() == events.get()
                    && dead.backlog() + dead.dropped() == events.get();
        });
        assertThat(gateway.outputs().get(1).dropped()).isZero();
        assertThat(gateway.problems()).singleElement().asString().contains("dead");
    }

    @Test
    void theBacklogOfARenamedOutputIsReportedAndKept() throws Exception {
        hook.statusOfBody = body -> 503;
        try (Gateway first = site.startOutput(hook.url())) {
            site.send(SiteFixture.arrivals(3));
        }
        hook.statusOfBody = body -> 200;

        try (Gateway renamed = site.start("readers: {a: 'rfid:mm:sim:idle'}\noutputs: {erp: '" + hook.url() + "'}")) {
            assertThat(renamed.problems())
                    .singleElement()
                    .asString()
                    .contains(
                            "has no output 'out'",
                            "undelivered events (3)",
                            site.path("data/outputs/out").toString());
        }

        Gateway restored = site.startOutput(hook.url());
        awaitUntil(() -> hook.accepted().size() == 3);
        assertThat(restored.problems()).isEmpty();
    }

    @Test
    void aDamagedBacklogIsKeptAndReportedAndTheOutputGoesOnWithItsEventsSetAside() throws Exception {
        hook.statusOfBody = body -> 400;
        try (Gateway first = site.startOutput(hook.url())) {
            site.deliver(SiteFixture.arrivals(1));
        }
        String damage = "This is not a database. ".repeat(500);
        Files.writeString(site.path("data/outputs/out/spool.db"), damage);
        hook.statusOfBody = body -> 200;

        Gateway gateway = site.startOutput(hook.url());
        site.deliver(SiteFixture.arrivals(2));

        assertThat(hook.accepted()).hasSize(2);
        site.awaitStatus(status -> status.up() && status.rejected() == 1);
        File[] kept = site.path("data/outputs").toFile().listFiles((parent, name) -> !name.equals("out"));
        assertThat(kept).hasSize(1);
        assertThat(new File(kept[0], "spool.db")).hasContent(damage);
        assertThat(gateway.problems())
                .singleElement()
                .asString()
                .contains("out had a damaged backlog", kept[0].toString());
        FileUtil.removeDir(kept[0]);
        assertThat(gateway.problems()).isEmpty();
    }

    @Test
    void aSecondGatewayCannotUseTheDataDirectory() throws Exception {
        Gateway first = site.startOutput("file:events");

        assertThatThrownBy(() -> Gateway.start(first.site())).hasMessageContaining("Another gateway is using");

        site.deliver(SiteFixture.arrivals(1));
    }

    @Test
    void aReaderCanUseTls() throws Exception {
        TestCertificate certificate = TestCertificate.create(site.plainDirectory("tls"));
        TcpServer server =
                site.closeAfterTest(new MmReader().add(Gen2Tag.of(epc(1))).serveTls(certificate.sslContext()));

        site.start("readers: {a: {uri: '%s', %s}}\noutputs: {out: '%s'}"
                .formatted(server.uri(), certificate.setting(), hook.url()));

        awaitUntil(() -> !hook.accepted().isEmpty());
    }

    /**
     * Checks only the TLS handshake. The delivery of events is tested elsewhere, with a real Kafka broker without TLS.
     */
    @Test
    void kafkaConnectsWithTlsAndPresentsItsCertificate() throws Exception {
        TestCertificate certificate = TestCertificate.create(site.plainDirectory("tls"));
        SSLServerSocket broker = (SSLServerSocket) site.closeAfterTest(certificate
                .sslContext()
                .getServerSocketFactory()
                .createServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        broker.setNeedClientAuth(true);
        broker.setSoTimeout(60_000);
        site.startOutput("{uri: 'kafka://127.0.0.1:%d/tags', %s}", broker.getLocalPort(), certificate.setting());

        // The test need not send an event, because the Kafka output connects to the broker when it starts.
        try (SSLSocket connection = (SSLSocket) broker.accept()) {
            assertThat(connection.getInputStream().read()).isNotNegative();
            assertThat(connection.getSession().getPeerPrincipal().getName()).isEqualTo("CN=gateway");
        }
    }
}
