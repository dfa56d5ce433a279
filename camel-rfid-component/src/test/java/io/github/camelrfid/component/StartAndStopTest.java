package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.epcs;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
import io.github.camelrfid.testing.Sink.Verdict;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a reader sends on a live link is delivered, spooled or reported, also while routes start and stop. */
class StartAndStopTest {
    private static final String PUSH = "?source=push&exceptionHandler=#reported";

    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader = new MmReader().readContinuously(true);
    private final AtomicInteger sent = new AtomicInteger();
    private final Sink sink = new Sink(Verdict.HOLD);

    private long dropped() {
        return rig.reported().stream()
                .filter(ReadsDroppedException.class::isInstance)
                .mapToLong(drop -> ((ReadsDroppedException) drop).count())
                .sum();
    }

    /** Leaves 3,000 reads in the socket of a paused link. */
    private void pauseWithBacklog(Inbox route) {
        MmFrames.awaitSetUp(reader);
        until(() -> {
            reader.send(MmFrames.reads(sent.get(), sent.addAndGet(10)));
            return rig.measure(route, "holding") == 1;
        });
        reader.send(MmFrames.reads(sent.get(), sent.addAndGet(3000)));
    }

    @Test
    void aGracefulStopDeliversTheReadsInAPausedLink() throws Exception {
        Inbox route = rig.consume(rig.tcp(reader) + PUSH + "&queueSize=10&maxInFlight=1", sink::endOf);
        pauseWithBacklog(route);

        CompletableFuture<Void> stop = rig.stopGracefully(route);
        sink.open();
        stop.get();

        assertThat(sink.completedIds()).isEqualTo(epcs(0, sent.get()));
        assertThat(rig.reported()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct:next", "seda:next?size=10000"})
    void aStopOfTheContextDeliversThemToTheRouteThatTheyContinueIn(String next) throws Exception {
        Inbox first = rig.consume(
                rig.tcp(reader) + PUSH + "&queueSize=10&maxInFlight=1",
                route -> route.process(sink).to(next));
        Inbox second = rig.consume(next);
        pauseWithBacklog(first);

        CompletableFuture<Void> stop =
                CompletableFuture.runAsync(rig.context()::stop, task -> new Thread(task).start());
        until(rig.context()::isStopping);
        sink.open();
        stop.get();

        assertThat(second.ids()).isEqualTo(epcs(0, sent.get()));
        assertThat(rig.logs().problems()).isEmpty();
    }

    @Test
    void aForcedStopReportsTheReadsInAPausedLink() throws Exception {
        Inbox route = rig.consume(rig.tcp(reader) + PUSH + "&queueSize=10&maxInFlight=1", sink::endOf);
        pauseWithBacklog(route);

        rig.context().getRouteController().stopRoute(route.routeId(), 500, TimeUnit.MILLISECONDS);

        until(() -> dropped() + sink.started().size() == sent.get());
        assertThat(sink.started()).hasSize(1);
        sink.open();
    }

    @Test
    void readsThatArriveDuringAStopAreSpooled(@TempDir Path spool) throws Exception {
        Inbox route = rig.consume(rig.tcp(reader) + PUSH + "&spoolDirectory=" + spool, sink::endOf);
        MmFrames.awaitSetUp(reader);
        reader.send(MmFrames.reads(0, 1));
        until(() -> sink.held() == 1);

        CompletableFuture<Void> stop = rig.stopGracefully(route);
        reader.send(MmFrames.reads(1, 200));
        sink.open();
        stop.get();
        rig.context().getRouteController().startRoute(route.routeId());

        until(() -> sink.completed().size() >= 200);
        assertThat(sink.completedIds()).containsExactlyInAnyOrderElementsOf(epcs(0, 200));
    }

    @Test
    void eachConsumerGetsWhatArrivedWhileCamelWasStillStarting() throws Exception {
        String uri = rig.tcp(reader);
        Sink first = new Sink(Verdict.COMPLETE);
        Sink second = new Sink(Verdict.COMPLETE);
        CamelContext context = rig.own(new DefaultCamelContext());
        RouteBuilder.addRoutes(context, routes -> {
            routes.from(uri + "?source=push").process(first);
            routes.from(uri + "?source=push&queueSize=500").process(second);
            routes.from("direct:write").to(uri + "?operation=info").process(new SlowStart(() -> {
                until(() -> reader.openLinks() == 1);
                reader.send(MmFrames.reads(0, 100));
                // The probe of a quiet link shows that the reads before it have been taken from the socket.
                until(() -> !reader.requests().isEmpty());
            }));
        });

        context.start();

        until(() -> first.completed().size() >= 100 && second.completed().size() >= 100);
        assertThat(first.completedIds()).isEqualTo(epcs(0, 100)).isEqualTo(second.completedIds());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRouteGetsOrIsToldOfWhatArrivedWhileOnlyAProducerHeldTheLink(boolean serial) {
        String uri = serial ? rig.serial(reader) : rig.tcp(reader);
        Desk producer = Desk.open(rig, uri);
        producer.ask("info");
        reader.send(MmFrames.reads(0, 12_000));
        producer.ask("info");

        Inbox route = rig.consume(uri + PUSH);

        until(() -> route.ids().size() + dropped() == 12_000);
        assertThat(route.ids()).hasSizeBetween(5000, 10_000).isEqualTo(epcs((int) dropped(), 12_000));
    }

    @Test
    void readsAfterTheLastConsumerAreLoggedWhenTheLinkCloses() throws Exception {
        String uri = rig.tcp(reader);
        Desk producer = Desk.open(rig, uri);
        producer.ask("info");
        rig.stopGracefully(rig.consume(uri + PUSH)).get();
        reader.send(MmFrames.reads(0, 7));
        producer.ask("info");

        rig.context().stop();

        assertThat(rig.logs().problems())
                .singleElement()
                .asString()
                .contains("Dropped 7 events", "no route was consuming");
    }

    @Test
    void aSecondDatabaseRouteIsRefusedUntilTheFirstHasStopped() throws Exception {
        SohReader soh = new SohReader().readContinuously(true);
        String uri = rig.tcp(soh) + "?source=database";
        Inbox first = rig.consume(uri + "&antennas=1");

        assertThatThrownBy(() -> rig.consume(uri + "&antennas=2&readerName=other"))
                .hasStackTraceContaining("delete each other's records");
        soh.store(Gen2Tag.of(SGTIN).antenna(1));
        first.first(SGTIN);
        rig.stopGracefully(first).get();

        soh.store(Gen2Tag.of(OTHER));
        assertThat(rig.consume(uri).atLeast(1)).hasSize(1);
        until(() -> soh.database().isEmpty());
    }

    @Test
    void databaseRoutesShareAListeningPortOnlyIfEachNamesItsOwnReader() {
        String uri = "rfid:soh:listen:127.0.0.1:" + Rig.freePort() + "?source=database";
        rig.consume(uri + "&readerName=127.0.0.2");
        rig.consume(uri + "&readerName=127.0.0.3");

        assertThatThrownBy(() -> rig.consume(uri)).hasStackTraceContaining("delete each other's records");
    }

    @ParameterizedTest
    @ValueSource(strings = {"push", "inventory"})
    void aResumeRestartsAConsumerWhoseSuspendTimedOut(String source) throws Exception {
        reader.holdOffSeconds(0).add(Gen2Tag.of(SGTIN));
        Inbox route = rig.consume(rig.tcp(reader) + "?source=" + source, sink::endOf);
        until(() -> sink.held() > 0);
        rig.context().getRouteController().suspendRoute(route.routeId(), 500, TimeUnit.MILLISECONDS);
        until(() -> reader.openLinks() == 0);
        sink.open();

        rig.context().getRouteController().resumeRoute(route.routeId());
        reader.add(Gen2Tag.of(OTHER));

        route.first(OTHER);
        assertThat(rig.context().getRouteController().getRouteStatus(route.routeId()))
                .isEqualTo(ServiceStatus.Started);
    }

    @Test
    void aSkippedPollSendsNoEmptyMessage() {
        MmReader polled = new MmReader().add(Gen2Tag.of(SGTIN));
        Queue<Object> bodies = new ConcurrentLinkedQueue<>();
        Inbox route = rig.consume(
                rig.tcp(polled) + "?sendEmptyMessageWhenIdle=true&queueSize=1&maxInFlight=1&delay=5",
                steps -> steps.process(exchange ->
                                bodies.add(String.valueOf(exchange.getMessage().getBody())))
                        .filter(exchange -> exchange.getMessage().getBody() != null)
                        .process(sink)
                        .end()
                        .stop());
        until(() -> rig.measure(route, "holding") == 1);

        Rig.patiently().during(Duration.ofMillis(500)).until(() -> bodies.size() == 1);
        polled.clear();
        sink.open();

        until(() -> bodies.contains("null"));
    }

    @Test
    void aBlockedExceptionHandlerIsCalledOnceAndTheDropsAreStillLogged() {
        CountDownLatch release = new CountDownLatch(1);
        Queue<Long> counts = new ConcurrentLinkedQueue<>();
        rig.context().getRegistry().bind("blocked", new LoggingExceptionHandler(rig.context(), getClass()) {
            @Override
            public void handleException(Throwable failure) {
                counts.add(((ReadsDroppedException) failure).count());
                until(() -> release.getCount() == 0);
            }
        });
        Inbox route = rig.consume(
                rig.serial(reader) + "?source=push&queueSize=1&maxInFlight=1&exceptionHandler=#blocked", sink::endOf);
        MmFrames.awaitSetUp(reader);
        reader.send(MmFrames.reads(0, 10_100));

        until(() -> {
            reader.send(MmFrames.reads(0, 1));
            return rig.logs().containing("Dropped").size() >= 3;
        });
        assertThat(counts).hasSize(1);

        release.countDown();
        until(() -> counts.stream().mapToLong(Long::longValue).sum() == rig.measure(route, "dropped"));
        sink.open();
    }

    @Test
    void aForcedStopLogsItsDropsAlthoughErrorsAreBridgedToTheRoute() {
        Inbox route = rig.consume(rig.tcp(reader) + "?source=push&maxInFlight=1&bridgeErrorHandler=true", sink::endOf);
        MmFrames.awaitSetUp(reader);
        reader.send(MmFrames.reads(0, 10));
        until(() -> sink.held() == 1 && rig.measure(route, "queueDepth") == 9);

        rig.context().getShutdownStrategy().setTimeout(1);
        rig.context().stop();

        until(() -> !rig.logs().containing("WARN Dropped 9 events").isEmpty());
    }

    /** A step whose start takes a while, as a broker's client does. */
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
