package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
import io.github.camelrfid.testing.Sink.Verdict;
import io.github.camelrfid.testing.Without;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpoolRouteTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    private final MmReader reader = new MmReader().readContinuously(true);

    private String pushes() {
        return rig.tcp(reader) + "?source=push&spoolDirectory=" + folder;
    }

    private void push(int from, int to) {
        until(() -> reader.openLinks() == 1);
        reader.push(Rig.tags(from, to));
    }

    private void remove(Inbox route) throws Exception {
        rig.context().getRouteController().stopRoute(route.routeId());
        rig.context().removeRoute(route.routeId());
    }

    @Test
    void theBacklogOfADeadSinkComesAfterARestartWithTheReaderAwayAndTheSameIds() throws Exception {
        String uri = pushes();
        Sink dead = new Sink(Verdict.FAIL);
        Inbox first = rig.consume(uri, dead::endOf);
        push(0, 500);
        until(() -> Set.copyOf(dead.started()).size() == 500);
        remove(first);
        reader.powerOff();

        Inbox second = rig.consume(uri);
        assertThat(second.atLeast(500).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(dead.started().stream()
                        .map(RfidEvent::toJson)
                        .distinct()
                        .toList());
        assertThat(second.ids()).isEqualTo(Rig.epcs(0, 500));
    }

    @Test
    void readsAreTakenWhileASynchronousSinkHangs() {
        CompletableFuture<Void> sink = new CompletableFuture<>();
        SohReader soh = new SohReader().readContinuously(true).store(Rig.tags(0, 3000));
        Inbox inbox = rig.consume(
                rig.tcp(soh) + "?source=database&queueSize=10&spoolDirectory=" + folder,
                route -> route.process(exchange -> sink.get()));
        until(() -> soh.database().isEmpty());
        assertThat(inbox.events()).isEmpty();
        sink.complete(null);
        inbox.atLeast(3000);
        assertThat(inbox.ids()).isEqualTo(Rig.epcs(0, 3000));
    }

    @Test
    void behindThreadsAStepThatBlocksHoldsUpOnlyItsOwnTag() {
        CompletableFuture<Void> sink = new CompletableFuture<>();
        Inbox inbox = rig.consume(
                pushes(),
                route -> route.threads(8)
                        .process(exchange -> {
                            if (Sink.idOf(exchange.getIn().getBody(TagEvent.class))
                                    .equals(SGTIN)) {
                                sink.get();
                            }
                        })
                        .end());
        until(() -> reader.openLinks() == 1);
        for (int rssi = -80; rssi < -30; rssi++) {
            reader.push(Gen2Tag.of(SGTIN).rssiDbm(rssi), Gen2Tag.of(OTHER).rssiDbm(rssi));
        }
        inbox.atLeast(50);
        assertThat(inbox.ids()).containsOnly(OTHER);
        sink.complete(null);
        inbox.atLeast(100);
        assertThat(inbox.events(TagEvent.class).subList(50, 100))
                .extracting(TagEvent::rssiDbm)
                .isSorted();
    }

    @Test
    void aTagThatFailsKeepsItsOrderAndHoldsUpNoOther() {
        Sink sink = new Sink(event -> Sink.idOf(event).equals(SGTIN) ? Verdict.FAIL : Verdict.COMPLETE);
        rig.consume(pushes(), sink::endOf);
        until(() -> reader.openLinks() == 1);
        for (int rssi = -80; rssi < -30; rssi++) {
            reader.push(Gen2Tag.of(SGTIN).rssiDbm(rssi), Gen2Tag.of(OTHER).rssiDbm(rssi));
        }
        until(() -> sink.completed().size() == 50);
        sink.open();
        until(() -> sink.completed().size() == 100);
        assertThat(sink.completed().subList(50, 100))
                .extracting(event -> ((TagEvent) event).rssiDbm())
                .isSorted();
        assertThat(sink.completedIds().subList(50, 100)).containsOnly(SGTIN);
    }

    @Test
    void anEventThatWentToADeadLetterChannelIsDone() throws Exception {
        MockEndpoint dead = rig.context().getEndpoint("mock:dead", MockEndpoint.class);
        String uri = pushes();
        Inbox first = rig.consume(
                uri,
                route -> route.errorHandler(
                                new DeadLetterChannelBuilder("mock:dead").deadLetterHandleNewException(false))
                        .throwException(new IOException("poison")));
        push(0, 3);
        until(() -> dead.getReceivedCounter() == 3);
        remove(first);
        until(() -> reader.openLinks() == 0);

        Inbox second = rig.consume(uri);
        push(3, 4);
        second.first(Rig.epc(3));
        assertThat(second.events()).hasSize(1);
    }

    @Test
    void anEventStaysIfItsDeadLetterChannelFailsToo() {
        MockEndpoint dead = rig.context().getEndpoint("mock:dead", MockEndpoint.class);
        dead.whenExchangeReceived(1, exchange -> exchange.setException(new IOException("also down")));
        rig.consume(
                pushes(),
                route -> route.errorHandler(
                                new DeadLetterChannelBuilder("mock:dead").deadLetterHandleNewException(false))
                        .throwException(new IOException("poison")));
        push(0, 1);
        until(() -> dead.getReceivedCounter() == 2);
    }

    @Test
    void aFullSpoolHoldsATcpLinkBackAndLosesNothing() throws Exception {
        Sink sink = new Sink(Verdict.HOLD);
        rig.consume(pushes() + "&spoolMaxMegabytes=1&heartbeat=0&exceptionHandler=#reported", sink::endOf);
        MmFrames.awaitSetUp(reader);
        CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> reader.send(MmFrames.reads(0, 45_000)));
        until(() -> !rig.reported().isEmpty());
        sink.open();
        pushing.get();
        until(() -> sink.completed().size() == 45_000);
        assertThat(Set.copyOf(sink.completedIds())).hasSize(45_000);
        assertThat(rig.reported()).singleElement().asString().contains("is full");
    }

    @Test
    void roundsAndLinkEventsAreSpooled() throws Exception {
        String uri = rig.tcp(new SohReader().add(Gen2Tag.of(SGTIN))) + "?emit=rounds&linkEvents=true&spoolDirectory="
                + folder;
        Sink dead = new Sink(Verdict.FAIL);
        Inbox first = rig.consume(uri, dead::endOf);
        until(() -> Set.copyOf(dead.started()).size() == 2);
        remove(first);
        assertThat(rig.consume(uri).atLeast(2).subList(0, 2).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(dead.started().stream()
                        .map(RfidEvent::toJson)
                        .distinct()
                        .toList());
    }

    @Test
    void aForcedStopLeavesWhatWasInFlightInTheSpool() throws Exception {
        Sink hung = new Sink(Verdict.HOLD);
        Inbox route = rig.consume(pushes(), hung::endOf);
        push(0, 20);
        until(() -> hung.held() == 20);
        rig.context().getRouteController().stopRoute(route.routeId(), 100, TimeUnit.MILLISECONDS);
        hung.open();
        rig.context().getRouteController().startRoute(route.routeId());
        until(() -> hung.started().size() == 40);
        assertThat(hung.started().subList(20, 40)).isEqualTo(hung.started().subList(0, 20));
    }

    @Test
    void aConsumerThatFailsToStartLeavesTheDirectoryFree() {
        String link = rig.tcp(reader);
        rig.consume(link + "?source=push&readerAddress=1");
        assertThatThrownBy(() -> rig.consume(link + "?spoolDirectory=" + folder))
                .hasStackTraceContaining("readerAddress");
        rig.consume("rfid:mm:sim?spoolDirectory=" + folder).first(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({
        "spoolDirectory=,spoolDirectory is empty",
        "spoolMaxMegabytes=5,needs spoolDirectory",
        "spoolDirectory=@&spoolMaxMegabytes=0,at least 1",
        "spoolDirectory=@/file,a file is in the way",
        "spoolDirectory=@/file/below,may write"
    })
    void aWrongOptionIsNamed(String options, String words) throws IOException {
        Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> rig.consume("rfid:mm:sim?" + options.replace("@", folder.toString())))
                .hasStackTraceContaining(words);
    }

    @Test
    void withoutItsLibrariesTheComponentRunsAndTheSpoolNamesItsArtifact() throws Exception {
        assertThat(Without.jars("sqlite-jdbc|micrometer-\\w+", Application.class))
                .asString()
                .contains("needs the artifact org.xerial:sqlite-jdbc");
    }

    /** Reads without a spool, then tells why one fails. */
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
