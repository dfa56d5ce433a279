package io.github.camelrfid.gateway.output;

import static io.github.camelrfid.gateway.testing.SiteFixture.arrivals;
import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.http.GatewayStatus.OutputStatus;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.TestCertificate;
import io.github.camelrfid.gateway.testing.WebhookServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class WebhookOutputTest {
    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    private WebhookServer hook;

    @BeforeEach
    void startWebhook() throws IOException {
        hook = site.closeAfterTest(new WebhookServer());
    }

    @Test
    void aBatchIsPostedAsAnArrayWithItsLengthTypeAndCredentials() throws Exception {
        site.environment.put("KEY", "a&b +c");
        site.startOutput(
                "{uri: '%s/a%%2Fb?httpMethod=GET&code={{env:KEY}}', token: t0ken, headers: {X-Site: '${a} #b'}}",
                hook.url());
        List<TagEvent> events = arrivals(3);

        site.deliver(events);

        WebhookServer.Request request = hook.requests.get(0);
        assertThat(request.target()).isEqualTo("POST /hook/a%2Fb?httpMethod=GET&code=a%26b%20%2Bc");
        assertThat(request.body()).isEqualTo(events.toString().replace(", ", ","));
        assertThat(request.headers().get("Content-Length"))
                .containsExactly("" + request.body().length());
        assertThat(request.headers().get("Content-Type")).containsExactly("application/json");
        assertThat(request.headers().get("Authorization")).containsExactly("Bearer t0ken");
        assertThat(request.headers().get("X-Site")).containsExactly("${a} #b");
        assertThat(site.awaitStatus(status -> status.delivered() == 3).target()).isEqualTo(hook.url() + "/a%2Fb");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            batchSize: 1                        | application/json                   | {"eventId":          | 2
            format: cloudevents                 | application/cloudevents-batch+json | [{"specversion":     | 1
            format: CloudEvents, batchSize: 1   | application/cloudevents+json       | {"specversion":      | 2
            format: epcis, bizStep: receiving   | application/ld+json                | {"@context":         | 1
            """)
    void theFormatDecidesTheBodyAndItsType(String settings, String type, String start, int requests) throws Exception {
        site.startOutput("{uri: '%s', %s}", hook.url(), settings);

        site.deliver(arrivals(2));

        assertThat(hook.requests).hasSize(requests).allSatisfy(request -> {
            assertThat(request.headers().get("Content-Type")).containsExactly(type);
            assertThat(request.body()).startsWith(start);
            assertThat(request.body().contains("\"bizStep\":\"receiving\"")).isEqualTo(settings.contains("bizStep"));
        });
    }

    @Test
    void onlyRefusedEventsAreSetAsideAndAReplayDeliversThemWhileTheGatewayRuns() throws Exception {
        Map<String, Integer> refusals = new ConcurrentHashMap<>(Map.of(epc(1), 400, epc(4), 413, epc(7), 422));
        hook.statusOfBody = body -> refusals.keySet().stream()
                .filter(body::contains)
                .map(refusals::get)
                .findFirst()
                .orElse(202);
        hook.replyBody = "No such\nitem for s3cret-token";
        Gateway gateway = site.startOutput("{uri: '%s', token: s3cret-token}", hook.url());
        List<TagEvent> events = arrivals(9);

        site.deliver(events);

        assertThat(site.awaitStatus(status -> status.rejected() == 3).up()).isTrue();
        assertThat(gateway.outputs().get(0).delivered()).isEqualTo(6);
        assertThat(hook.accepted()).map(events::indexOf).containsExactly(0, 2, 3, 5, 6, 8);
        try (RefusedEventReplayer setAside = new RefusedEventReplayer(gateway.site(), "out", Clock.systemUTC())) {
            List<RefusedEventStore.Entry> entries = new ArrayList<>();
            setAside.list(entries::add, false);
            assertThat(entries).map(entry -> events.indexOf(entry.event())).containsExactly(1, 4, 7);
            assertThat(entries.get(0).reason()).isEqualTo("HTTP 400 (No such item for xxxxxx)");

            refusals.remove(epc(1));
            refusals.put(epc(4), 503);
            assertThat(setAside.replay())
                    .isEqualTo(new RefusedEventReplayer.ReplayResult(
                            1, 2, "The webhook answered HTTP 503 (No such item for xxxxxx)"));
            refusals.remove(epc(4));
            assertThat(setAside.replay().remaining()).isEqualTo(1);
            assertThat(hook.accepted()).map(events::indexOf).endsWith(8, 1, 4);
            site.awaitStatus(status -> status.rejected() == 1);

            setAside.list(entries::add, true);
            site.awaitStatus(status -> status.rejected() == 0);
        }
    }

    @Test
    void aWebhookThatLimitsTheSizeAndTheRateOfRequestsGetsEachEventOnce() throws Exception {
        hook.statusOfBody = body -> hook.requests.size() % 5 == 4 ? 429 : body.contains("},{") ? 413 : 200;
        site.startOutput(hook.url());
        List<TagEvent> events = arrivals(4);

        site.deliver(events);

        assertThat(hook.accepted()).isEqualTo(events);
        assertThat(hook.requests).anyMatch(request -> request.status() == 429);
        assertThat(site.awaitStatus(OutputStatus::up).delivered()).isEqualTo(4);
    }

    @Test
    void theErrorNamesADamagedFileOfEventsSetAside() throws Exception {
        Path file = Files.createDirectories(site.path("data/outputs/out")).resolve("set-aside.db");
        Files.writeString(file, "This is not a database. ".repeat(500));

        site.startOutput(hook.url());

        assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains(file.toString(), "move it away");
        Files.delete(file);
        site.awaitStatus(OutputStatus::up);
    }

    @Test
    void atTheLimitOfEventsSetAsideARefusedEventStaysInTheBacklog() throws Exception {
        hook.statusOfBody = body -> 400;
        site.startOutput(hook.url());
        site.deliver(arrivals(1));
        SiteFixture.query(
                "jdbc:sqlite:" + site.path("data/outputs/out/set-aside.db").toUri(),
                "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < "
                        + RefusedEventStore.MAX_EVENTS
                        + ") INSERT INTO set_aside (event_id, event, reason, refused_at) SELECT i, '', '', '' FROM n");

        site.send(arrivals(1));

        OutputStatus status = site.awaitStatus(each -> !each.up() && each.rejected() == RefusedEventStore.MAX_EVENTS);
        assertThat(status.backlog()).isEqualTo(1);
        assertThat(status.lastError()).contains("rfid replay");
    }

    @Test
    void everyOtherStatusIsRetriedAndARedirectIsNotFollowed() throws Exception {
        Queue<Integer> statuses = new ConcurrentLinkedQueue<>(List.of(302, 401, 404, 500));
        hook.statusOfBody = body -> requireNonNullElse(statuses.poll(), 200);
        hook.replyHeaders.put("Location", hook.url() + "/elsewhere");
        hook.replyBody = "x".repeat(100_000);
        site.startOutput(hook.url().replace("//", "//erp:p%%40ss+@"));
        List<TagEvent> events = arrivals(4);

        site.deliver(events);

        assertThat(hook.accepted()).isEqualTo(events);
        assertThat(hook.requests).hasSize(5).allSatisfy(request -> {
            assertThat(request.target()).isEqualTo("POST /hook");
            assertThat(request.headers().get("Authorization"))
                    .containsExactly("Basic " + Base64.getEncoder().encodeToString("erp:p@ss+".getBytes(UTF_8)));
        });
        OutputStatus status = site.awaitStatus(OutputStatus::up);
        assertThat(status.lastError()).contains("HTTP 500").hasSizeLessThan(300);
        assertThat(status.rejected()).isZero();
    }

    @Test
    void retryAfterDelaysTheNextRequest() throws Exception {
        hook.statusOfBody = body -> hook.requests.isEmpty() ? 429 : 200;
        hook.replyHeaders.put("Retry-After", "1");
        site.startOutput(hook.url());

        site.send(arrivals(1));
        awaitUntil(() -> hook.requests.size() == 2);

        assertThat(Duration.ofNanos(
                        hook.requests.get(1).nanoTime() - hook.requests.get(0).nanoTime()))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void tlsChecksTheServerAndPresentsTheClientCertificate() throws Exception {
        TestCertificate certificate = TestCertificate.create(site.plainDirectory("tls"));
        WebhookServer secure = site.closeAfterTest(WebhookServer.secure(certificate.sslContext()));
        List<TagEvent> events = arrivals(1);
        try (Gateway distrusting = site.startOutput(secure.url())) {
            site.send(events);
            assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains("certification path");
        }

        site.startOutput("{uri: '%s', %s}", secure.url(), certificate.setting());

        awaitUntil(() -> secure.accepted().equals(events));
    }
}
