package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.ReducedClassPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.DeadLetterChannelBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests routes with {@code spoolDirectory}. */
@Tag("slow")
class SpoolRouteTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final MmReader reader = new MmReader().readContinuously(true);

    private String pushUri() {
        return fixture.serveTcp(reader) + "?source=push&spoolDirectory=" + folder;
    }

    private void push(int from, int to) {
        awaitUntil(() -> reader.openLinks() == 1);
        reader.push(CamelRfidExtension.tags(from, to));
    }

    private void remove(EventCollector route) throws Exception {
        fixture.context().getRouteController().stopRoute(route.routeId());
        fixture.context().removeRoute(route.routeId());
    }

    @Test
    void theBacklogIsDeliveredWithTheSameEventIdsAfterARestartWhileTheReaderIsOffline() throws Exception {
        String uri = pushUri();
        ControllableSink dead = new ControllableSink(Action.FAIL);
        EventCollector first = fixture.consume(uri, dead::appendTo);
        push(0, 500);
        awaitUntil(() -> Set.copyOf(dead.started()).size() == 500);
        remove(first);
        reader.powerOff();

        EventCollector second = fixture.consume(uri);
        assertThat(second.awaitAtLeast(500).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(dead.started().stream()
                        .map(RfidEvent::toJson)
                        .distinct()
                        .toList());
        assertThat(second.tagIds()).isEqualTo(CamelRfidExtension.epcs(0, 500));
    }

    @Test
    void readsAreSpooledWhileASynchronousSinkHangs() {
        CompletableFuture<Void> sink = new CompletableFuture<>();
        SohReader soh = new SohReader().readContinuously(true).store(CamelRfidExtension.tags(0, 3000));
        EventCollector collector = fixture.consume(
                fixture.serveTcp(soh) + "?source=database&queueSize=10&spoolDirectory=" + folder,
                route -> route.process(exchange -> sink.get()));
        awaitUntil(() -> soh.database().isEmpty());
        assertThat(collector.events()).isEmpty();
        sink.complete(null);
        collector.awaitAtLeast(3000);
        assertThat(collector.tagIds()).isEqualTo(CamelRfidExtension.epcs(0, 3000));
    }

    @Test
    void aBlockingStepAfterThreadsDelaysOnlyItsOwnTag() {
        CompletableFuture<Void> sink = new CompletableFuture<>();
        EventCollector collector = fixture.consume(
                pushUri(),
                route -> route.threads(8)
                        .process(exchange -> {
                            if (ControllableSink.tagIdOf(exchange.getIn().getBody(TagEvent.class))
                                    .equals(SGTIN)) {
                                sink.get();
                            }
                        })
                        .end());
        awaitUntil(() -> reader.openLinks() == 1);
        for (int rssi = -80; rssi < -30; rssi++) {
            reader.push(Gen2Tag.of(SGTIN).rssiDbm(rssi), Gen2Tag.of(OTHER_EPC).rssiDbm(rssi));
        }
        collector.awaitAtLeast(50);
        assertThat(collector.tagIds()).containsOnly(OTHER_EPC);
        sink.complete(null);
        collector.awaitAtLeast(100);
        assertThat(collector.events(TagEvent.class).subList(50, 100))
                .extracting(TagEvent::rssiDbm)
                .isSorted();
    }

    @Test
    void aFailingTagKeepsItsOrderAndDoesNotDelayOtherTags() {
        ControllableSink sink = new ControllableSink(
                event -> ControllableSink.tagIdOf(event).equals(SGTIN) ? Action.FAIL : Action.COMPLETE);
        fixture.consume(pushUri(), sink::appendTo);
        awaitUntil(() -> reader.openLinks() == 1);
        for (int rssi = -80; rssi < -30; rssi++) {
            reader.push(Gen2Tag.of(SGTIN).rssiDbm(rssi), Gen2Tag.of(OTHER_EPC).rssiDbm(rssi));
        }
        awaitUntil(() -> sink.completed().size() == 50);
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 100);
        assertThat(sink.completed().subList(50, 100))
                .extracting(event -> ((TagEvent) event).rssiDbm())
                .isSorted();
        assertThat(sink.completedTagIds().subList(50, 100)).containsOnly(SGTIN);
    }

    @Test
    void anEventThatWentToADeadLetterChannelIsDone() throws Exception {
        MockEndpoint dead = fixture.context().getEndpoint("mock:dead", MockEndpoint.class);
        String uri = pushUri();
        EventCollector first = fixture.consume(
                uri,
                route -> route.errorHandler(
                                new DeadLetterChannelBuilder("mock:dead").deadLetterHandleNewException(false))
                        .throwException(new IOException("poison")));
        push(0, 3);
        awaitUntil(() -> dead.getReceivedCounter() == 3);
        remove(first);
        awaitUntil(() -> reader.openLinks() == 0);

        EventCollector second = fixture.consume(uri);
        push(3, 4);
        second.awaitFirst(CamelRfidExtension.epc(3));
        assertThat(second.events()).hasSize(1);
    }

    @Test
    void anEventStaysIfItsDeadLetterChannelFailsToo() {
        MockEndpoint dead = fixture.context().getEndpoint("mock:dead", MockEndpoint.class);
        dead.whenExchangeReceived(1, exchange -> exchange.setException(new IOException("also down")));
        fixture.consume(
                pushUri(),
                route -> route.errorHandler(
                                new DeadLetterChannelBuilder("mock:dead").deadLetterHandleNewException(false))
                        .throwException(new IOException("poison")));
        push(0, 1);
        awaitUntil(() -> dead.getReceivedCounter() == 2);
    }

    @Test
    void aFullSpoolPausesATcpLinkAndLosesNothing() throws Exception {
        ControllableSink sink = new ControllableSink(Action.HOLD);
        fixture.consume(pushUri() + "&spoolMaxMegabytes=1&heartbeat=0&exceptionHandler=#reported", sink::appendTo);
        MmFrames.awaitPushSetup(reader);
        CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> reader.send(MmFrames.reads(0, 45_000)));
        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        sink.completeAll();
        pushing.get();
        awaitUntil(() -> sink.completed().size() == 45_000);
        assertThat(Set.copyOf(sink.completedTagIds())).hasSize(45_000);
        assertThat(fixture.reportedFailures()).singleElement().asString().contains("is full");
    }

    @Test
    void roundsAndLinkEventsAreSpooled() throws Exception {
        String uri = fixture.serveTcp(new SohReader().add(Gen2Tag.of(SGTIN)))
                + "?emit=rounds&linkEvents=true&spoolDirectory=" + folder;
        ControllableSink dead = new ControllableSink(Action.FAIL);
        EventCollector first = fixture.consume(uri, dead::appendTo);
        awaitUntil(() -> Set.copyOf(dead.started()).size() == 2);
        remove(first);
        assertThat(fixture.consume(uri).awaitAtLeast(2).subList(0, 2).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(dead.started().stream()
                        .map(RfidEvent::toJson)
                        .distinct()
                        .toList());
    }

    @Test
    void aForcedStopLeavesInFlightEventsInTheSpool() throws Exception {
        ControllableSink hung = new ControllableSink(Action.HOLD);
        EventCollector route = fixture.consume(pushUri(), hung::appendTo);
        push(0, 20);
        awaitUntil(() -> hung.heldCount() == 20);
        fixture.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        hung.completeAll();
        fixture.context().getRouteController().startRoute(route.routeId());
        awaitUntil(() -> hung.started().size() == 40);
        assertThat(hung.started().subList(20, 40)).isEqualTo(hung.started().subList(0, 20));
    }

    @Test
    void aConsumerThatFailsToStartLeavesTheDirectoryFree() {
        String link = fixture.serveTcp(reader);
        fixture.consume(link + "?source=push&readerAddress=1");
        assertThatThrownBy(() -> fixture.consume(link + "?spoolDirectory=" + folder))
                .hasStackTraceContaining("readerAddress");
        fixture.consume("rfid:mm:sim?spoolDirectory=" + folder).awaitFirst(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({
        "spoolDirectory=,spoolDirectory is empty",
        "spoolMaxMegabytes=5,needs spoolDirectory",
        "spoolDirectory=@&spoolMaxMegabytes=0,at least 1",
        "spoolDirectory=@/file,a file is in the way",
        "spoolDirectory=@/file/below,may write"
    })
    void anInvalidOptionIsRejectedWithTheReason(String options, String words) throws IOException {
        Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> fixture.consume("rfid:mm:sim?" + options.replace("@", folder.toString())))
                .hasStackTraceContaining(words);
    }

    @Test
    void theComponentRunsWithoutOptionalLibrariesAndTheSpoolNamesTheMissingArtifact() throws Exception {
        assertThat(ReducedClassPath.runWithout("sqlite-jdbc|micrometer-\\w+", Application.class))
                .asString()
                .contains("needs the artifact org.xerial:sqlite-jdbc");
    }

    /**
     * An application that runs without the SQLite driver. It checks that reading works without a spool. It then tries
     * to create a consumer with a spool, and returns the resulting error message.
     */
    public static final class Application implements Callable<String> {
        @Override
        public String call() throws Exception {
            try (CamelContext context = new DefaultCamelContext()) {
                CountDownLatch read = new CountDownLatch(1);
                RouteBuilder.addRoutes(
                        context, routes -> routes.from("rfid:mm:sim").process(exchange -> read.countDown()));
                context.start();
                read.await();
                return catchThrowable(() -> context.getEndpoint("rfid:mm:sim?spoolDirectory=spool")
                                .createConsumer(exchange -> {}))
                        .getMessage();
            }
        }
    }
}
