package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the polling consumer behind {@code pollEnrich} and {@code ConsumerTemplate}. */
@Tag("slow")
class PollEnrichTest {
    private static final long LONG_TIMEOUT_MILLIS = 60_000;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader();

    /**
     * Adds a route with {@code pollEnrich(uri)}. Each call of the returned supplier runs that route once, and returns
     * the polled event.
     */
    private Supplier<RfidEvent> enricher(String uri, long timeoutMillis) throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(), routes -> routes.from("direct:ask").pollEnrich(uri, timeoutMillis));
        ProducerTemplate template = fixture.closeAfterTest(fixture.context().createProducerTemplate());
        return () -> template.requestBody("direct:ask", "question", RfidEvent.class);
    }

    private static List<String> ids(RfidEvent event) {
        return (event instanceof TagRound round ? round.tags() : List.of((TagEvent) event))
                .stream().map(read -> read.tagId().toString()).toList();
    }

    @Test
    void eachMessageTriggersOneNewInventoryOverTheSameLink() throws Exception {
        Supplier<RfidEvent> enrich = enricher(fixture.serveTcp(reader) + "?emit=rounds", LONG_TIMEOUT_MILLIS);

        assertThat(ids(enrich.get())).isEmpty();
        reader.add(Gen2Tag.of(SGTIN));
        assertThat(ids(enrich.get())).containsExactly(SGTIN);
        reader.push(Gen2Tag.of(epc(1)));
        reader.clear();
        reader.add(Gen2Tag.of(OTHER_EPC));
        assertThat(ids(enrich.get())).containsExactly(OTHER_EPC);

        assertThat(reader.requests(0x20)).hasSize(3);
        assertThat(reader.totalLinks()).isEqualTo(1);
        fixture.context().stop();
        awaitUntil(() -> reader.openLinks() == 0);
    }

    @Test
    void theResultIsTheStrongestTagThatPassesTheFiltersAndHasItsHeaders() {
        reader.add(
                Gen2Tag.of(epc(1)).rssiDbm(-70),
                Gen2Tag.of(SGTIN).rssiDbm(-50),
                Gen2Tag.of(OTHER_EPC).rssiDbm(-30));

        Exchange read = fixture.closeAfterTest(fixture.context().createConsumerTemplate())
                .receive(fixture.serveTcp(reader) + "?ids=00*,30*", LONG_TIMEOUT_MILLIS);

        assertThat(read.getMessage().getHeader(RfidConstants.TAG_ID)).isEqualTo(SGTIN);
    }

    @ParameterizedTest
    @ValueSource(longs = {LONG_TIMEOUT_MILLIS, -1})
    void pollEnrichWaitsForATag(long timeoutMillis) throws Exception {
        Future<RfidEvent> answer = CompletableFuture.supplyAsync(enricher(fixture.serveTcp(reader), timeoutMillis));
        awaitUntil(() -> reader.requests(0x20).size() > 2);

        reader.add(Gen2Tag.of(SGTIN));

        assertThat(ids(answer.get())).containsExactly(SGTIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "silent", "off", "slow"})
    void theTimeoutAppliesInEveryReaderState(String state) throws Exception {
        Supplier<RfidEvent> enrich = enricher(fixture.serveTcp(reader) + "?timeout=10m&linkTimeout=10m", 300);
        switch (state) {
            case "silent" -> reader.silent(true);
            case "off" -> reader.powerOff();
            case "slow" -> reader.inject(Fault.delay(Duration.ofMinutes(9)).always());
            default -> {}
        }
        long start = System.nanoTime();

        assertThat(enrich.get()).isNull();
        assertThat(Duration.ofNanos(System.nanoTime() - start))
                .isBetween(Duration.ofMillis(300), Duration.ofMinutes(1));
    }

    @Test
    void theReplyToATimedOutCallIsNotReturnedToTheNextCall() {
        ConsumerTemplate template = fixture.closeAfterTest(fixture.context().createConsumerTemplate());
        String uri = fixture.serveTcp(reader) + "?emit=rounds&timeout=30s";
        template.receive(uri, LONG_TIMEOUT_MILLIS);
        reader.add(Gen2Tag.of(SGTIN)).inject(Fault.delay(Duration.ofSeconds(2)).on(0x20));
        awaitUntil(() -> template.receive(uri, 100) == null && reader.faultCount() == 1);
        reader.clear();

        assertThat(ids(template.receiveBody(uri, LONG_TIMEOUT_MILLIS, RfidEvent.class)))
                .isEmpty();
    }

    @Test
    void aZeroTimeoutTakesOneInventory() throws Exception {
        Supplier<RfidEvent> enrich = enricher(fixture.serveTcp(reader) + "?timeout=30s", 0);

        assertThat(enrich.get()).isNull();
        reader.add(Gen2Tag.of(SGTIN));
        assertThat(ids(enrich.get())).containsExactly(SGTIN);
        assertThat(reader.requests(0x20)).hasSize(2);
    }

    @Test
    void aZeroTimeoutStillWaitsForALongInventory() throws Exception {
        SohReader slow = new SohReader().add(Gen2Tag.of(SGTIN));
        String general = slow.section(0);
        slow.section(0, general.substring(0, 6) + "14" + general.substring(8)).realTime(true);

        assertThat(ids(enricher(fixture.serveTcp(slow) + "?timeout=1s", 0).get()))
                .containsExactly(SGTIN);
    }

    @Test
    void repeatAfterReturnsEachTagOnce() throws Exception {
        reader.add(Gen2Tag.of(SGTIN).rssiDbm(-40), Gen2Tag.of(OTHER_EPC).rssiDbm(-60));
        Supplier<RfidEvent> enrich = enricher(fixture.serveTcp(reader) + "?repeatAfter=1h&timeout=30s", 0);

        assertThat(ids(enrich.get())).containsExactly(SGTIN);
        assertThat(ids(enrich.get())).containsExactly(OTHER_EPC);
        assertThat(enrich.get()).isNull();
    }

    @Test
    void anOutageShorterThanTheTimeoutDoesNotFailTheCall() throws Exception {
        reader.add(Gen2Tag.of(SGTIN)).inject(Fault.disconnect().on(0x20).times(2));

        assertThat(ids(enricher(fixture.serveTcp(reader), LONG_TIMEOUT_MILLIS).get()))
                .containsExactly(SGTIN);
    }

    @Test
    void aRefusalFailsTheExchange() throws Exception {
        reader.inject(Fault.refuse(0x20).on(0x20).always());

        assertThatThrownBy(enricher(fixture.serveTcp(reader), LONG_TIMEOUT_MILLIS)::get)
                .hasRootCauseInstanceOf(RefusedException.class);
    }

    @Test
    void manyCallersShareTheLinkWithAConsumer() throws Exception {
        String uri = fixture.serveTcp(reader.add(Gen2Tag.of(SGTIN)));
        fixture.consume(uri + "?delay=1").awaitFirst(SGTIN);
        Supplier<RfidEvent> enrich = enricher(uri, LONG_TIMEOUT_MILLIS);

        List<CompletableFuture<RfidEvent>> answers = Stream.generate(() -> CompletableFuture.supplyAsync(enrich))
                .limit(20)
                .toList();

        assertThat(answers.stream().map(CompletableFuture::join))
                .doesNotContainNull()
                .doesNotHaveDuplicates();
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @Test
    void aStopEndsAWaitWithoutTimeout() {
        ConsumerTemplate template = fixture.context().createConsumerTemplate();
        String uri = fixture.serveTcp(reader);
        Future<Exchange> answer = CompletableFuture.supplyAsync(() -> template.receive(uri));
        awaitUntil(() -> !reader.requests(0x20).isEmpty());

        template.stop();

        assertThat(answer).succeedsWithin(Duration.ofMinutes(1)).isNull();
    }

    @Test
    void aReaderThatConnectsToTheHostIsSelectedByName() throws Exception {
        int port = CamelRfidExtension.freePort();
        fixture.closeAfterTest(reader.add(Gen2Tag.of(SGTIN)).dial(port, "127.0.0.2"));
        fixture.closeAfterTest(new MmReader().add(Gen2Tag.of(OTHER_EPC)).dial(port, "127.0.0.3"));

        RfidEvent read = enricher("rfid:mm:listen:127.0.0.1:" + port + "?readerName=127.0.0.2", LONG_TIMEOUT_MILLIS)
                .get();

        assertThat(ids(read)).containsExactly(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({"emit=presence,cannot track presence", "source=push,must be inventory with pollEnrich"})
    void presenceAndPushAreRejected(String option, String message) {
        assertThatThrownBy(() -> enricher("rfid:mm:sim?" + option, 100).get()).hasStackTraceContaining(message);
    }
}
