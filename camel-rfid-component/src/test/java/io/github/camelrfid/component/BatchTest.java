package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.epcs;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.BatchSink;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.MmFrames;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the options {@code batchSize} and {@code batchInterval} of {@code rfid:} consumers. */
@Tag("slow")
class BatchTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final BatchSink sink = new BatchSink();
    private final MmReader pushing = new MmReader().readContinuously(true);
    private final SohReader storing = new SohReader().readContinuously(true);

    private String spoolOption(boolean spooled) {
        return spooled ? "&spoolDirectory=" + folder : "";
    }

    private String consumePushed(String options, boolean spooled) throws Exception {
        String route = sink.consume(
                fixture.context(),
                fixture.serveTcp(pushing) + "?source=push&exceptionHandler=#reported&" + options
                        + spoolOption(spooled));
        MmFrames.awaitPushSetup(pushing);
        return route;
    }

    private String database(String options, boolean spooled) {
        return fixture.serveTcp(storing) + "?source=database&delay=20&" + options + spoolOption(spooled);
    }

    private long detail(String route, String name) {
        return fixture.healthDetail(route, name);
    }

    private static boolean hasTag(List<RfidEvent> batch, int tag) {
        return batch.stream().anyMatch(event -> ControllableSink.tagIdOf(event).equals(epc(tag)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIdleConsumerSendsAtOnceAndABusyConsumerFillsItsBatches(boolean spooled) throws Exception {
        sink.hold();
        String route = consumePushed("batchSize=100&maxInFlight=1", spooled);
        pushing.send(MmFrames.reads(0, 1));
        sink.awaitEvents(1);
        pushing.send(MmFrames.reads(1, 251));
        awaitUntil(() -> spooled ? detail(route, "spoolDepth") == 251 : detail(route, "queueDepth") == 250);

        sink.release();

        sink.awaitEvents(251);
        assertThat(sink.sizes()).containsExactly(1, 100, 100, 50);
        assertThat(sink.tagIds()).isEqualTo(epcs(0, 251));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIntervalHoldsBackOnlyABatchThatIsNotFullAndAStopLosesNothing(boolean spooled) throws Exception {
        String route = consumePushed("batchSize=10&batchInterval=1h", spooled);
        pushing.send(MmFrames.reads(0, 25));
        sink.awaitEvents(20);
        awaitUntil(() -> detail(route, spooled ? "spoolDepth" : "queueDepth") == 5);
        assertThat(sink.sizes()).containsExactly(10, 10);

        fixture.context().getRouteController().stopRoute(route);
        if (spooled) {
            sink.consume(fixture.context(), "rfid-spool:" + folder + "?batchSize=10");
        }

        sink.awaitEvents(25);
        assertThat(sink.tagIds()).isEqualTo(epcs(0, 25));
        assertThat(fixture.reportedFailures()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBatchThatIsNotFullIsSentAfterTheInterval(boolean spooled) throws Exception {
        consumePushed("batchSize=1000&batchInterval=200ms", spooled);
        for (int round = 1; round <= 2; round++) {
            long start = System.nanoTime();
            pushing.send(MmFrames.reads(0, 3));

            sink.awaitEvents(3 * round);
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(200));
        }
    }

    @Test
    void aFullQueueEndsTheInterval() throws Exception {
        consumePushed("batchSize=1000&batchInterval=1h&queueSize=10", false);

        pushing.send(MmFrames.reads(0, 10));

        sink.awaitEvents(10);
        assertThat(sink.sizes()).containsExactly(10);
    }

    @Test
    void theBatchesInFlightHoldAboutOneQueueOfEvents() throws Exception {
        sink.hold();
        String route = consumePushed("batchSize=10&batchInterval=1h&queueSize=40", false);

        pushing.send(MmFrames.reads(0, 70));

        awaitUntil(() -> detail(route, "queueDepth") == 30 && sink.attempts().size() == 4);
        sink.release();
        sink.awaitEvents(70);
        assertThat(sink.tagIds()).isEqualTo(epcs(0, 70));
    }

    @Test
    void aSpooledBatchHoldsManyEventsOfOneTag() throws Exception {
        consumePushed("batchSize=50&batchInterval=1h", true);

        for (int i = 0; i < 100; i++) {
            pushing.send(MmFrames.read(epc(7), 1, -20 - i % 60));
        }

        sink.awaitEvents(100);
        assertThat(sink.sizes()).containsExactly(50, 50);
        assertThat(sink.events())
                .extracting(event -> ((TagEvent) event).rssiDbm())
                .isEqualTo(IntStream.range(0, 100).mapToObj(i -> -20 - i % 60).toList());
    }

    @ParameterizedTest
    @CsvSource({"reads,read", "rounds,round", "presence,arrived"})
    void everyKindOfEventIsBatched(String emit, String type) throws Exception {
        SohReader reader = new SohReader();
        reader.add(tags(0, 2));

        sink.consume(
                fixture.context(), fixture.serveTcp(reader) + "?delay=10&batchSize=2&batchInterval=1h&emit=" + emit);

        sink.awaitEvents(2);
        assertThat(sink.attempts().get(0))
                .extracting(event -> event.type().toString())
                .containsExactly(type, type);
    }

    @Test
    void withASpoolABadEventBlocksOnlyItsTag() throws Exception {
        sink.failIf(batch -> hasTag(batch, 37));
        consumePushed("batchSize=100&batchInterval=100ms", true);
        pushing.send(MmFrames.reads(0, 100));
        pushing.send(MmFrames.reads(0, 100));

        sink.awaitEvents(198);
        assertThat(sink.tagIds()).hasSize(198).doesNotContain(epc(37));

        sink.failIf(batch -> false);
        sink.awaitEvents(200);
        assertThat(sink.events()).hasSize(200).doesNotHaveDuplicates();
    }

    @Test
    void withoutASpoolOnlyTheRecordsBeforeABadRecordLeaveTheDatabase() throws Exception {
        storing.store(tags(0, 40));
        sink.failIf(batch -> hasTag(batch, 25));
        sink.consume(fixture.context(), database("batchSize=100", false));

        awaitUntil(() -> storing.database().size() == 15);
        assertThat(sink.attempts().subList(0, 3)).extracting(List::size).containsExactly(40, 40, 20);
        assertThat(sink.tagIds()).isEqualTo(epcs(0, 25));

        sink.failIf(batch -> false);
        awaitUntil(() -> storing.database().isEmpty());
        assertThat(sink.tagIds()).isEqualTo(epcs(0, 40));
    }

    @Test
    void aPartOfASplitBatchHasTheHeadersOfASingleEvent() throws Exception {
        storing.store(tags(0, 3));
        List<Map<String, Object>> headers = new CopyOnWriteArrayList<>();
        List<Map<String, Object>> singleHeaders = new CopyOnWriteArrayList<>();
        List<Long> ages = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.from(database("batchSize=3", false))
                    .split(builder.body())
                    .process(exchange -> {
                        Message part = exchange.getMessage();
                        headers.add(Map.copyOf(part.getHeaders()));
                        ages.add(part.getMessageTimestamp()
                                - part.getBody(RfidEvent.class).time().toEpochMilli());
                    })
                    .to("rfid-spool:" + folder);
            builder.from("rfid-spool:" + folder)
                    .process(exchange ->
                            singleHeaders.add(Map.copyOf(exchange.getMessage().getHeaders())));
        });

        awaitUntil(() -> singleHeaders.size() == 3);
        assertThat(headers).isEqualTo(singleHeaders);
        assertThat(headers).extracting(part -> part.get(RfidConstants.TAG_ID)).isEqualTo(epcs(0, 3));
        assertThat(ages).containsOnly(0L);
    }

    @ParameterizedTest
    @CsvSource({"true,false", "false,false", "true,true"})
    void eachEventsChangeIsSentOnceHoweverARetryGroupsTheEvents(boolean spooled, boolean copiedList) throws Exception {
        RrhfReader door = new RrhfReader();
        String pulse = fixture.serveTcp(door) + "?operation=pulseOutput&arg.durationMillis=100&arg.pin=1";
        storing.store(tags(0, 4));
        sink.failIf(batch -> batch.size() > 1);
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            RouteDefinition route =
                    CamelRfidExtension.withoutIoErrorLogs(builder.from(database("batchSize=4", spooled)));
            if (copiedList) {
                route.setBody(exchange ->
                        new ArrayList<>((List<?>) exchange.getMessage().getBody()));
            }
            route.split(builder.body()).to(pulse).end().process(sink);
        });

        sink.awaitEvents(4);
        assertThat(sink.attempts().get(0)).hasSize(4);
        assertThat(door.relayPulses(1)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"true,it is a batch of events", "false,for a whole batch"})
    void aProducerRefusesAChangeForAWholeBatch(boolean keepBody, String reason) throws Exception {
        RrhfReader door = new RrhfReader();
        String pulse = fixture.serveTcp(door) + "?operation=pulseOutput&arg.durationMillis=100&arg.pin=1";
        storing.store(tags(0, 2));
        RouteBuilder.addRoutes(
                fixture.context(),
                builder -> builder.from(database("batchSize=4&exceptionHandler=#reported", false))
                        .setBody(exchange -> keepBody ? exchange.getMessage().getBody() : null)
                        .to(pulse));

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContainingAll(reason, "split(body())");
        assertThat(door.relayPulses(1)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "batchSize=0,batchSize must be at least 1",
        "batchSize=many,batchSize must be a whole number",
        "batchInterval=1s,batchInterval needs batchSize",
        "batchSize=5&batchInterval=-1,batchInterval must be between",
        "batchSize=5&batchInterval=48h,batchInterval must be between"
    })
    void invalidOptionsAreRefused(String options, String message) {
        for (String uri : List.of("rfid:mm:sim", "rfid-spool:" + folder)) {
            assertThatThrownBy(() ->
                            fixture.context().getEndpoint(uri + "?" + options).createConsumer(sink))
                    .hasStackTraceContaining(message);
        }
    }

    @Test
    void pollEnrichRefusesBatches() {
        assertThatThrownBy(() ->
                        fixture.context().getEndpoint("rfid:mm:sim?batchSize=5").createPollingConsumer())
                .hasMessageContainingAll("batchSize", "emit=rounds");
    }
}
