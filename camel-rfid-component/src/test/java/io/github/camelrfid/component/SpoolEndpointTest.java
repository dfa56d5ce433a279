package io.github.camelrfid.component;

import static io.github.camelrfid.internal.spool.SpoolFixture.numberOf;
import static io.github.camelrfid.internal.spool.SpoolFixture.read;
import static io.github.camelrfid.internal.spool.SpoolFixture.tagOf;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.camel.monitoring.BacklogStatus;
import io.github.camelrfid.internal.camel.spool.SharedSpools;
import io.github.camelrfid.testing.BatchSink;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.AsyncProcessor;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.apache.camel.spi.RouteController;
import org.apache.camel.support.AsyncProcessorConverterHelper;
import org.apache.camel.support.DefaultExchange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests the component {@code rfid-spool}. */
@Tag("slow")
class SpoolEndpointTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final BatchSink sink = new BatchSink();
    private ProducerTemplate template;

    @BeforeEach
    void createTemplate() {
        template = fixture.closeAfterTest(fixture.context().createProducerTemplate());
    }

    private String uri(String name) {
        return "rfid-spool:" + folder.resolve(name);
    }

    private BacklogStatus status(String name) {
        return SharedSpools.of(fixture.context()).status(folder.resolve(name)).orElseThrow();
    }

    private HealthCheck.Result health(String route) {
        return ((HealthCheckAware) fixture.context().getRoute(route).getConsumer())
                .getHealthCheck()
                .call();
    }

    private void routeTo(String... uris) throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(),
                builder -> builder.from("direct:in").routeId("in").to(uris));
    }

    private static List<RfidEvent> reads(int from, int to, int tags) {
        return IntStream.range(from, to)
                .<RfidEvent>mapToObj(n -> read(n % tags, n))
                .toList();
    }

    private static Map<Integer, List<Integer>> numbersByTag(List<RfidEvent> events) {
        return events.stream()
                .collect(Collectors.groupingBy(
                        event -> tagOf(event), Collectors.mapping(event -> numberOf(event), Collectors.toList())));
    }

    @Test
    void aDeadOutputNeitherDelaysNorDuplicatesTheEventsOfAnother() throws Exception {
        BatchSink dead = new BatchSink().failIf(batch -> true);
        String deadRoute = dead.consume(fixture.context(), uri("dead") + "?batchSize=50");
        sink.consume(fixture.context(), uri("alive") + "?batchSize=50");
        routeTo(uri("dead"), uri("alive"));
        List<RfidEvent> events = reads(0, 300, 3);

        for (int from = 0; from < 300; from += 100) {
            template.sendBody("direct:in", events.subList(from, from + 100));
        }

        awaitUntil(() -> status("alive").depth() == 0 && status("dead").failures() > 2);
        assertThat(sink.events()).isEqualTo(events);
        assertThat(status("alive").delivered()).isEqualTo(300);
        assertThat(health(deadRoute).getState()).isEqualTo(HealthCheck.State.UP);
        assertThat(health(deadRoute).getDetails())
                .containsEntry("rfid.backlogDepth", 300L)
                .containsEntry("rfid.failing", true)
                .containsEntry("rfid.lastError", "the sink is down");

        dead.failIf(batch -> false);
        awaitUntil(() -> status("dead").depth() == 0);
        assertThat(numbersByTag(dead.events())).isEqualTo(numbersByTag(events));
        assertThat(status("dead").failing()).isFalse();
        assertThat(sink.events()).hasSize(300);
    }

    @Test
    void aFullSpoolReportsItsDropsAndTheNextSpoolGetsEveryEventInOrder() throws Exception {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        fixture.context().getRegistry().bind("meters", meters);
        sink.hold();
        String route = sink.consume(fixture.context(), uri("small") + "?batchSize=500&exceptionHandler=#reported");
        routeTo(uri("small") + "?spoolMaxMegabytes=1", uri("large"));
        AsyncProcessor input = AsyncProcessorConverterHelper.convert(
                fixture.context().getRoute("in").getProcessor());
        List<RfidEvent> events = reads(0, 30_000, 10);
        AtomicInteger succeeded = new AtomicInteger();

        for (int from = 0; from < events.size(); from += 100) {
            Exchange exchange = new DefaultExchange(fixture.context());
            exchange.getMessage().setBody(events.subList(from, from + 100));
            input.process(exchange, sync -> succeeded.addAndGet(exchange.isFailed() ? 0 : 1));
        }

        awaitUntil(() -> succeeded.get() == 300);
        BacklogStatus small = status("small");
        assertThat(small.dropped()).isPositive().isEqualTo(30_000 - small.depth());
        assertThat(health(route).getMessage()).get().asString().contains("is full");
        assertThat(meters.get("camel.rfid.backlog.dropped")
                        .tag("directory", folder.resolve("small").toString())
                        .functionCounter()
                        .count())
                .isEqualTo((double) small.dropped());
        awaitUntil(() -> fixture.reportedFailures().stream()
                        .mapToLong(failure -> failure instanceof ReadsDroppedException drops ? drops.count() : 0)
                        .sum()
                == small.dropped());
        BatchSink large = new BatchSink();
        large.consume(fixture.context(), uri("large") + "?batchSize=500");
        large.awaitEvents(30_000);
        assertThat(large.events()).isEqualTo(events);

        sink.release();
        awaitUntil(() -> status("small").depth() == 0 && status("small").fault() == null);
        RfidEvent later = read(1, 30_000);
        template.sendBody("direct:in", later);
        awaitUntil(() -> sink.events().contains(later));
    }

    @Test
    void eventsWaitWhileTheConsumerIsStoppedOrSuspendedAndSurviveARestart() throws Exception {
        RouteController routes = fixture.context().getRouteController();
        routeTo(uri("a b"));
        List<RfidEvent> events = reads(0, 4, 1);
        template.sendBody("direct:in", events.get(0));
        routes.stopRoute("in");
        assertThat(SharedSpools.of(fixture.context()).status(folder.resolve("a b")))
                .isEmpty();
        routes.startRoute("in");
        String route = sink.consume(fixture.context(), uri("a b") + "?batchSize=10");
        sink.awaitEvents(1);

        routes.stopRoute(route);
        template.sendBody("direct:in", events.get(1).toJson());
        routes.startRoute(route);
        sink.awaitEvents(2);
        routes.suspendRoute(route);
        template.sendBody("direct:in", List.of(events.get(2).toMap(), events.get(3)));
        template.sendBody("direct:in", List.of());
        assertThat(sink.events()).hasSize(2);
        routes.resumeRoute(route);

        awaitUntil(() -> status("a b").depth() == 0);
        assertThat(sink.events()).isEqualTo(events);
    }

    @Test
    void aRouteCanAskForADelayDuringWhichNothingIsDelivered() throws Exception {
        routeTo(uri("erp"));
        template.sendBody("direct:in", reads(0, 200, 200));
        List<Long> times = new CopyOnWriteArrayList<>();
        sink.failIf(batch -> times.add(System.nanoTime()) && times.size() <= 3);

        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.onException(IOException.class)
                    .logExhausted(false)
                    .setProperty(RfidConstants.RETRY_AFTER, builder.constant(Duration.ofMillis(300)));
            builder.from(uri("erp") + "?batchSize=50").process(sink);
        });

        sink.awaitEvents(200);
        assertThat(sink.attempts()).hasSize(7).allMatch(batch -> batch.size() == 50);
        for (int i = 0; i < 3; i++) {
            assertThat(Duration.ofNanos(times.get(i + 1) - times.get(i)))
                    .isGreaterThanOrEqualTo(Duration.ofMillis(300));
        }
    }

    @Test
    void aDirectoryNameIsDecodedOnce() throws Exception {
        Path directory = folder.resolve("100%25 a+b#");
        Endpoint endpoint = fixture.context()
                .getComponent("rfid-spool")
                .createEndpoint("rfid-spool:" + directory.toUri().getRawPath(), Map.of());

        template.sendBody(endpoint, read(1, 1));

        assertThat(directory.resolve("spool.db")).exists();
    }

    @Test
    void theLastErrorContainsNoPassword() throws Exception {
        routeTo(uri("erp"));
        fixture.consume(
                uri("erp"),
                route -> CamelRfidExtension.withoutIoErrorLogs(route)
                        .throwException(
                                new IOException("Cannot reach https://me:hunter2@erp.example/x?password=hunter2")));

        template.sendBody("direct:in", read(1, 1));

        awaitUntil(() -> status("erp").failing());
        assertThat(status("erp").lastError()).contains("erp.example").doesNotContain("hunter2");
    }

    @Test
    void aBodyThatIsNoStorableEventFailsOnlyItsOwnExchange() throws Exception {
        routeTo(uri("erp"));
        RfidEvent good = read(1, 1);
        String foreignId = good.toJson().replace(good.eventId(), "42");

        for (Object body : List.of("hello", 7, List.of(good, "{}"), foreignId)) {
            assertThatThrownBy(() -> template.sendBody("direct:in", body))
                    .hasStackTraceContaining("The body must be an RFID event or a list of events");
        }

        template.sendBody("direct:in", good);
        assertThat(status("erp").depth()).isEqualTo(1);
    }

    @Test
    void conflictingEndpointsAreRefused() throws Exception {
        routeTo(uri("erp"));
        sink.consume(fixture.context(), uri("erp") + "?batchSize=5");

        assertThatThrownBy(() -> fixture.consume(uri("erp"))).hasStackTraceContaining("already has a consumer");
        assertThatThrownBy(() -> template.sendBody(uri("erp") + "?spoolMaxMegabytes=5", read(1, 1)))
                .hasStackTraceContaining("spoolMaxMegabytes=1024");
        assertThatThrownBy(() -> fixture.context().getEndpoint(uri("erp") + "?batchSise=5"))
                .hasStackTraceContaining("batchSize");
        assertThatThrownBy(() -> fixture.context().getEndpoint(uri("erp")).createPollingConsumer())
                .hasMessageContaining("could be lost");

        template.sendBody("direct:in", read(1, 1));
        sink.awaitEvents(1);
    }
}
