package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.OperationClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.ServiceStatus;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.LoggingExceptionHandler;
import org.apache.camel.support.service.ServiceSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that every read on an open link is delivered, spooled or reported as dropped while routes start and stop. */
@Tag("slow")
class ReadsDuringStartAndStopTest {
    private static final String PUSH = "?source=push&exceptionHandler=#reported";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().readContinuously(true);
    private final AtomicInteger sent = new AtomicInteger();
    private final ControllableSink sink = new ControllableSink(Action.HOLD);

    private long dropped() {
        return fixture.reportedFailures().stream()
                .filter(ReadsDroppedException.class::isInstance)
                .mapToLong(drop -> ((ReadsDroppedException) drop).count())
                .sum();
    }

    /** Leaves 3,000 reads waiting in the socket, which the component has stopped reading because of back pressure. */
    private void pauseWithBacklog(EventCollector route) {
        MmFrames.awaitPushSetup(reader);
        awaitUntil(() -> {
            reader.send(MmFrames.reads(sent.get(), sent.addAndGet(10)));
            return fixture.healthDetail(route, "holding") == 1;
        });
        reader.send(MmFrames.reads(sent.get(), sent.addAndGet(3000)));
    }

    @Test
    void aGracefulStopDeliversTheReadsInAPausedLink() throws Exception {
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + PUSH + "&queueSize=10&maxInFlight=1", sink::appendTo);
        pauseWithBacklog(route);

        CompletableFuture<Void> stop = fixture.stopGracefully(route);
        sink.completeAll();
        stop.get();

        assertThat(sink.completedTagIds()).isEqualTo(epcs(0, sent.get()));
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct:next", "seda:next?size=10000"})
    void stoppingTheContextDeliversTheReadsInAPausedLinkToADownstreamRoute(String next) throws Exception {
        EventCollector first = fixture.consume(
                fixture.serveTcp(reader) + PUSH + "&queueSize=10&maxInFlight=1",
                route -> route.process(sink).to(next));
        EventCollector second = fixture.consume(next);
        pauseWithBacklog(first);

        CompletableFuture<Void> stop =
                CompletableFuture.runAsync(fixture.context()::stop, task -> new Thread(task).start());
        awaitUntil(fixture.context()::isStopping);
        sink.completeAll();
        stop.get();

        assertThat(second.tagIds()).isEqualTo(epcs(0, sent.get()));
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @Test
    void aForcedStopReportsTheReadsInAPausedLink() throws Exception {
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + PUSH + "&queueSize=10&maxInFlight=1", sink::appendTo);
        pauseWithBacklog(route);

        fixture.context().getRouteController().stopRoute(route.routeId(), 500, TimeUnit.MILLISECONDS);

        awaitUntil(() -> dropped() + sink.started().size() == sent.get());
        assertThat(sink.started()).hasSize(1);
        sink.completeAll();
    }

    @Test
    void readsThatArriveDuringAStopAreSpooled(@TempDir Path spool) throws Exception {
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + PUSH + "&spoolDirectory=" + spool, sink::appendTo);
        MmFrames.awaitPushSetup(reader);
        reader.send(MmFrames.reads(0, 1));
        awaitUntil(() -> sink.heldCount() == 1);

        CompletableFuture<Void> stop = fixture.stopGracefully(route);
        reader.send(MmFrames.reads(1, 200));
        sink.completeAll();
        stop.get();
        fixture.context().getRouteController().startRoute(route.routeId());

        awaitUntil(() -> sink.completed().size() >= 200);
        assertThat(sink.completedTagIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 200));
    }

    @Test
    void eachConsumerReceivesTheReadsThatArrivedDuringCamelsStartup() throws Exception {
        String uri = fixture.serveTcp(reader);
        ControllableSink first = new ControllableSink(Action.COMPLETE);
        ControllableSink second = new ControllableSink(Action.COMPLETE);
        CamelContext context = fixture.closeAfterTest(new DefaultCamelContext());
        RouteBuilder.addRoutes(context, routes -> {
            routes.from(uri + "?source=push").process(first);
            routes.from(uri + "?source=push&queueSize=500").process(second);
            routes.from("direct:write").to(uri + "?operation=info").process(new SlowStart(() -> {
                awaitUntil(() -> reader.openLinks() == 1);
                reader.send(MmFrames.reads(0, 100));
                // Wait for a heartbeat request. The component sends a heartbeat only on an idle link, so by then it has
                // taken all reads from the socket.
                awaitUntil(() -> !reader.requests().isEmpty());
            }));
        });

        context.start();

        awaitUntil(() -> first.completed().size() >= 100 && second.completed().size() >= 100);
        assertThat(first.completedTagIds()).isEqualTo(epcs(0, 100)).isEqualTo(second.completedTagIds());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readsThatArrivedWhileOnlyAProducerUsedTheLinkAreDeliveredOrReported(boolean serial) {
        String uri = serial ? fixture.serveSerial(reader) : fixture.serveTcp(reader);
        OperationClient producer = OperationClient.allowingAll(fixture, uri);
        producer.call("info");
        reader.send(MmFrames.reads(0, 12_000));
        producer.call("info");

        EventCollector route = fixture.consume(uri + PUSH);

        awaitUntil(() -> route.tagIds().size() + dropped() == 12_000);
        assertThat(route.tagIds()).hasSizeBetween(5000, 10_000).isEqualTo(epcs((int) dropped(), 12_000));
    }

    @Test
    void readsAfterTheLastConsumerAreLoggedWhenTheLinkCloses() throws Exception {
        String uri = fixture.serveTcp(reader);
        OperationClient producer = OperationClient.allowingAll(fixture, uri);
        producer.call("info");
        fixture.stopGracefully(fixture.consume(uri + PUSH)).get();
        reader.send(MmFrames.reads(0, 7));
        producer.call("info");

        fixture.context().stop();

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("Dropped 7 events", "no route was consuming");
    }

    @Test
    void aSecondDatabaseRouteIsRefusedUntilTheFirstHasStopped() throws Exception {
        SohReader soh = new SohReader().readContinuously(true);
        String uri = fixture.serveTcp(soh) + "?source=database";
        EventCollector first = fixture.consume(uri + "&antennas=1");

        assertThatThrownBy(() -> fixture.consume(uri + "&antennas=2&readerName=other"))
                .hasStackTraceContaining("delete each other's records");
        soh.store(Gen2Tag.of(SGTIN).antenna(1));
        first.awaitFirst(SGTIN);
        fixture.stopGracefully(first).get();

        soh.store(Gen2Tag.of(OTHER_EPC));
        assertThat(fixture.consume(uri).awaitAtLeast(1)).hasSize(1);
        awaitUntil(() -> soh.database().isEmpty());
    }

    @Test
    void databaseRoutesShareAListeningPortOnlyIfEachNamesItsOwnReader() {
        String uri = "rfid:soh:listen:127.0.0.1:" + CamelRfidExtension.freePort() + "?source=database";
        fixture.consume(uri + "&readerName=127.0.0.2");
        fixture.consume(uri + "&readerName=127.0.0.3");

        assertThatThrownBy(() -> fixture.consume(uri)).hasStackTraceContaining("delete each other's records");
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aResumeRestartsAConsumerWhoseSuspendTimedOut(String source) throws Exception {
        reader.holdOffSeconds(0).add(Gen2Tag.of(SGTIN));
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + "?source=" + source, sink::appendTo);
        awaitUntil(() -> sink.heldCount() > 0);
        fixture.context().getRouteController().suspendRoute(route.routeId(), 500, TimeUnit.MILLISECONDS);
        awaitUntil(() -> reader.openLinks() == 0);
        sink.completeAll();

        fixture.context().getRouteController().resumeRoute(route.routeId());
        reader.add(Gen2Tag.of(OTHER_EPC));

        route.awaitFirst(OTHER_EPC);
        assertThat(fixture.context().getRouteController().getRouteStatus(route.routeId()))
                .isEqualTo(ServiceStatus.Started);
    }

    @Test
    void aSkippedPollSendsNoEmptyMessage() {
        MmReader polled = new MmReader().add(Gen2Tag.of(SGTIN));
        Queue<Object> bodies = new ConcurrentLinkedQueue<>();
        EventCollector route = fixture.consume(
                fixture.serveTcp(polled) + "?sendEmptyMessageWhenIdle=true&queueSize=1&maxInFlight=1&delay=5",
                steps -> steps.process(exchange ->
                                bodies.add(String.valueOf(exchange.getMessage().getBody())))
                        .filter(exchange -> exchange.getMessage().getBody() != null)
                        .process(sink)
                        .end()
                        .stop());
        awaitUntil(() -> fixture.healthDetail(route, "holding") == 1);

        CamelRfidExtension.await().during(Duration.ofMillis(500)).until(() -> bodies.size() == 1);
        polled.clear();
        sink.completeAll();

        awaitUntil(() -> bodies.contains("null"));
    }

    @Test
    void aBlockedExceptionHandlerIsCalledOnceAndTheDropsAreStillLogged() {
        CountDownLatch release = new CountDownLatch(1);
        Queue<Long> counts = new ConcurrentLinkedQueue<>();
        fixture.context().getRegistry().bind("blocked", new LoggingExceptionHandler(fixture.context(), getClass()) {
            @Override
            public void handleException(Throwable failure) {
                counts.add(((ReadsDroppedException) failure).count());
                awaitUntil(() -> release.getCount() == 0);
            }
        });
        EventCollector route = fixture.consume(
                fixture.serveSerial(reader) + "?source=push&queueSize=1&maxInFlight=1&exceptionHandler=#blocked",
                sink::appendTo);
        MmFrames.awaitPushSetup(reader);
        reader.send(MmFrames.reads(0, 10_100));

        awaitUntil(() -> {
            reader.send(MmFrames.reads(0, 1));
            return fixture.logs().containing("Dropped").size() >= 3;
        });
        assertThat(counts).hasSize(1);

        release.countDown();
        awaitUntil(() -> counts.stream().mapToLong(Long::longValue).sum() == fixture.healthDetail(route, "dropped"));
        sink.completeAll();
    }

    @Test
    void aForcedStopLogsItsDropsAlthoughErrorsAreBridgedToTheRoute() {
        EventCollector route = fixture.consume(
                fixture.serveTcp(reader) + "?source=push&maxInFlight=1&bridgeErrorHandler=true", sink::appendTo);
        MmFrames.awaitPushSetup(reader);
        reader.send(MmFrames.reads(0, 10));
        awaitUntil(() -> sink.heldCount() == 1 && fixture.healthDetail(route, "queueDepth") == 9);

        fixture.context().getShutdownStrategy().setTimeout(1);
        fixture.context().stop();

        awaitUntil(() -> !fixture.logs().containing("WARN Dropped 9 events").isEmpty());
    }

    /** A step that starts slowly, like a message broker's client. */
    private static final class SlowStart extends ServiceSupport implements Processor {
        private final Runnable whileStarting;

        SlowStart(Runnable whileStarting) {
            this.whileStarting = whileStarting;
        }

        @Override
        protected void doStart() {
            whileStarting.run();
        }

        @Override
        public void process(Exchange exchange) {}
    }
}
